//! Puts a changed payload of the same length into its file, and leaves every other byte alone.

use std::io::{Read, Write};
use std::path::Path;

use flate2::{Compression, write::GzEncoder};
use ihex::Record;

use super::collector::Limits;
use super::gzip::{self, Gunzip};
use super::source::{Source, read_error, too_large};
use super::text::Encoding;
use super::{Bitstream, BitstreamFormat, BitstreamInfo, MAX_PAYLOAD, bit, read, read_limited};
use crate::host::{Error, Result};

/// A file without its gzip.
pub(super) struct Original {
    bytes: Vec<u8>,
    gzip_layers: usize,
    info: BitstreamInfo,
}

impl Original {
    /// The file, and the payload in it.
    pub fn read(path: &Path) -> Result<(Self, Vec<u8>)> {
        Self::new(read_limited(path, MAX_PAYLOAD as u64)?).map_err(|error| error.in_file(path))
    }

    pub fn new(mut bytes: Vec<u8>) -> Result<(Self, Vec<u8>)> {
        let Bitstream { payload, info } = parse(&bytes)?;
        let mut gzip_layers = 0;
        while gzip::detect(&bytes) {
            let (mut inner, limit) = (Vec::new(), MAX_PAYLOAD as u64);
            Gunzip::new(&bytes[..]).take(limit + 1).read_to_end(&mut inner).map_err(read_error)?;
            if inner.len() > MAX_PAYLOAD {
                return Err(too_large("the file", limit));
            }
            (bytes, gzip_layers) = (inner, gzip_layers + 1);
        }
        Ok((Self { bytes, gzip_layers, info }, payload))
    }

    pub fn with_payload(&self, payload: &[u8]) -> Result<Vec<u8>> {
        let mut stored = payload.to_vec();
        self.info.byte_order.inspect(|order| order.apply(&mut stored));
        let mut file = self.bytes.clone();
        match self.info.format {
            BitstreamFormat::Bin | BitstreamFormat::Raw => file.clone_from(&stored),
            BitstreamFormat::Bit => {
                let start = bit::header_bytes(&file)?;
                file[start..][..stored.len()].copy_from_slice(&stored);
            }
            BitstreamFormat::Rbt => edit_text(&mut file, |text| rbt(text, &stored)),
            BitstreamFormat::Mcs => edit_text(&mut file, |text| mcs(text, &stored)),
        }
        if parse(&file)?.payload != payload {
            return Err(Error::input(
                "the changes do not fit this file's lines; give a .bit or .bin",
            ));
        }
        for _ in 0..self.gzip_layers {
            let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
            file = encoder.write_all(&file).and_then(|()| encoder.finish()).map_err(read_error)?;
        }
        Ok(file)
    }
}

fn parse(file: &[u8]) -> Result<Bitstream> {
    read::by_content(&mut Source::from_bytes(file), Limits::DEFAULT)
}

/// Shows the text as ASCII, with a space for any other character, and stores what was changed.
fn edit_text(file: &mut [u8], edit: impl FnOnce(&mut [u8])) {
    let (size, low) = match Encoding::detect(file) {
        Encoding::Utf8 => (1, 0),
        Encoding::Utf16Le => (2, 0),
        Encoding::Utf16Be => (2, 1),
    };
    let ascii = |unit: &[u8]| match unit[low] {
        byte @ (b'\r' | b'\n' | b'!'..=b'~') if size == 1 || unit[1 - low] == 0 => byte,
        _ => b' ',
    };
    let mut text: Vec<u8> = file.chunks_exact(size).map(ascii).collect();
    edit(&mut text);
    for (unit, byte) in file.chunks_exact_mut(size).zip(text).filter(|(_, byte)| *byte > b' ') {
        unit[low] = byte;
    }
}

/// The lines, trimmed.
fn lines(text: &mut [u8]) -> impl Iterator<Item = &mut [u8]> {
    text.split_mut(|byte| matches!(byte, b'\r' | b'\n')).map(|line| {
        let (start, length) = (line.len() - line.trim_ascii_start().len(), line.trim_ascii().len());
        &mut line[start..][..length]
    })
}

fn rbt(text: &mut [u8], payload: &[u8]) {
    let data = lines(text).filter(|line| line.iter().all(|digit| matches!(digit, b'0' | b'1')));
    let bits = payload.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1));
    data.flatten().zip(bits).for_each(|(digit, bit)| *digit = b'0' + bit);
}

fn mcs(text: &mut [u8], image: &[u8]) {
    let (mut base, mut records, mut lower_case) = (0, Vec::new(), false);
    for line in lines(text) {
        match Record::from_record_string(&String::from_utf8_lossy(line)) {
            Ok(Record::Data { offset, value }) if !value.is_empty() => {
                lower_case |= line.iter().any(u8::is_ascii_lowercase);
                records.push((base + usize::from(offset), offset, value, line));
            }
            Ok(Record::ExtendedSegmentAddress(segment)) => base = usize::from(segment) << 4,
            Ok(Record::ExtendedLinearAddress(upper)) => base = usize::from(upper) << 16,
            _ => {}
        }
    }
    let lowest = records.iter().map(|record| record.0).min().unwrap_or(0);
    for (address, offset, old, line) in records {
        let new = image.get(address - lowest..).and_then(|rest| rest.get(..old.len()));
        let Some(new) = new.filter(|new| **new != old) else { continue };
        if let Ok(record) = (Record::Data { offset, value: new.to_vec() }).to_record_string() {
            let record = if lower_case { record.to_ascii_lowercase() } else { record };
            line.iter_mut().zip(record.bytes()).for_each(|(old, new)| *old = new);
        }
    }
}

//! Recognises a file by its first bytes and hands it to that format's reader.

use std::io::{BufRead, BufReader, Cursor, Read};

use super::collector::{Collector, Limits};
use super::gzip::{self, Gunzip};
use super::source::{Source, read_error};
use super::text::{self, Encoding, Lines};
use super::{Bitstream, BitstreamFormat, BitstreamInfo, ByteOrder, bit, mcs, rbt};
use crate::host::{Error, Result};

/// How much of a file decides its format.
const HEAD_BYTES: u64 = 8192;
const BUFFER_BYTES: usize = 1 << 17;
/// A web server may gzip a `.gz` again. The bound stops a file that expands to itself.
const MAX_GZIP_LAYERS: usize = 2;

pub(super) fn by_content(source: &mut Source, limits: Limits) -> Result<Bitstream> {
    let mut collector = Collector::new(limits);
    let (mut info, mut payload) = pass(source, &mut collector)?;
    if payload.is_none() {
        // That pass only counted. The payload is now known to fit, so read it again.
        collector.reserve(collector.count())?;
        (info, payload) = pass(source, &mut collector)?;
    }
    let mut payload = payload.ok_or_else(|| Error::input("the file changed as it was read"))?;

    if let Some((order, offset)) = ByteOrder::detect(&payload) {
        order.apply(&mut payload);
        info.byte_order = Some(order);
        info.sync_offset = Some(offset as u64);
        if info.format == BitstreamFormat::Raw {
            info.format = BitstreamFormat::Bin;
        }
    }
    Bitstream::new(payload, info)
}

/// Reads the file once. There is no payload if it outgrew the collector.
fn pass(source: &mut Source, out: &mut Collector) -> Result<(BitstreamInfo, Option<Vec<u8>>)> {
    let size = source.size();
    let (mut head, mut reader) = peek(source.reader().map_err(read_error)?)?;
    let mut layers = 0;
    while gzip::detect(&head) {
        layers += 1;
        if layers > MAX_GZIP_LAYERS {
            return Err(Error::input("the file is gzipped more than twice; gunzip it first"));
        }
        (head, reader) = peek(Gunzip::new(reader))?;
    }
    let gzip = layers > 0;
    let encoding = Encoding::detect(&head);
    let first_lines = text::first_lines(&head, encoding);

    let (info, payload) = if bit::detect(&head) {
        (bit::read(reader, (!gzip).then_some(size), out)?, out.take())
    } else if rbt::detect(&first_lines) {
        (rbt::read(Lines::new(reader, encoding), out)?, out.take())
    } else if mcs::detect(&first_lines) {
        (BitstreamInfo::new(BitstreamFormat::Mcs), mcs::read(Lines::new(reader, encoding), out)?)
    } else if is_lfs_pointer(&first_lines) {
        return Err(Error::input(
            "this is a Git LFS pointer, not the file itself; run `git lfs pull` to fetch it",
        ));
    } else {
        if !gzip {
            out.reserve(size)?;
        }
        out.push_all(reader)?;
        (BitstreamInfo::new(BitstreamFormat::Raw), out.take())
    };
    Ok((BitstreamInfo { gzip, ..info }, payload))
}

/// The first bytes, and a reader that still starts with them.
fn peek<'a>(mut reader: impl Read + 'a) -> Result<(Vec<u8>, Box<dyn BufRead + 'a>)> {
    let mut head = Vec::new();
    reader.by_ref().take(HEAD_BYTES).read_to_end(&mut head).map_err(read_error)?;
    let whole = Cursor::new(head.clone()).chain(reader);
    Ok((head, Box::new(BufReader::with_capacity(BUFFER_BYTES, whole))))
}

fn is_lfs_pointer(lines: &[String]) -> bool {
    lines.first().is_some_and(|line| line.starts_with("version https://git-lfs."))
}

//! Xilinx `.bit`: a magic number, tagged text fields, then the payload with its length.

use std::io::{self, BufRead, Read};

use super::collector::Collector;
use super::info::non_blank;
use super::source::read_error;
use super::{BitstreamFormat, BitstreamInfo};
use crate::host::{Error, Result};

const MAGIC: [u8; 13] = [0, 9, 0x0F, 0xF0, 0x0F, 0xF0, 0x0F, 0xF0, 0x0F, 0xF0, 0, 0, 1];
const PAYLOAD_TAG: u8 = b'e';

/// What flash dumps, serial transfers and editors add to the end of a file.
const PADDING: [u8; 5] = [0x00, 0xFF, 0x1A, b'\r', b'\n'];
const MAX_PADDING: u64 = 256 << 20;

/// A file that ends inside the magic number counts too, so that it is reported as cut short.
pub(super) fn detect(head: &[u8]) -> bool {
    head.starts_with(&MAGIC) || (head.len() >= 4 && MAGIC.starts_with(head))
}

/// `file_size` is given when it is known without reading.
pub(super) fn read(
    mut reader: impl BufRead,
    file_size: Option<u64>,
    out: &mut Collector,
) -> Result<BitstreamInfo> {
    let (info, length) = header(&mut reader)?;
    if let Some(file_size) = file_size {
        out.reserve(length.min(file_size))?;
    }
    out.check(length)?;
    out.push_all(reader.by_ref().take(length))?;
    if out.count() < length {
        return Err(Error::input(format!(
            "the .bit file is cut short (truncated): its header gives {length} bytes of payload, \
             but only {} follow",
            out.count()
        )));
    }
    // Anything but padding is a second image that would be lost, or a sign of changed line ends.
    for (count, byte) in (0..).zip(reader.bytes()) {
        if !PADDING.contains(&byte.map_err(read_error)?) || count == MAX_PADDING {
            return Err(Error::input(format!(
                "other data follows the {length} bytes of payload that the .bit header gives; \
                 --raw takes the whole file as it is"
            )));
        }
    }
    Ok(info)
}

/// Where the payload starts.
pub(super) fn header_bytes(file: &[u8]) -> Result<usize> {
    let mut rest = file;
    header(&mut rest)?;
    Ok(file.len() - rest.len())
}

/// The header's fields and the payload's length.
fn header(reader: &mut impl Read) -> Result<(BitstreamInfo, u64)> {
    let mut info = BitstreamInfo::new(BitstreamFormat::Bit);
    let (mut date, mut time) = (String::new(), String::new());
    let mut seen = Vec::new();
    array::<{ MAGIC.len() }>(reader)?;
    loop {
        let [tag] = array(reader)?;
        if tag == PAYLOAD_TAG {
            info.date = non_blank(&format!("{date} {time}"));
            return Ok((info, u32::from_be_bytes(array(reader)?).into()));
        }
        if !(b'a'..PAYLOAD_TAG).contains(&tag) || seen.contains(&tag) {
            return Err(Error::input(format!(
                "the .bit header is damaged: unexpected field tag 0x{tag:02X}"
            )));
        }
        seen.push(tag);
        let mut field = vec![0; u16::from_be_bytes(array(reader)?).into()];
        fill(reader, &mut field)?;
        let field = String::from_utf8_lossy(&field);
        let field = field.trim_end_matches('\0');
        match tag {
            b'a' => info.set_design(field),
            b'b' => info.part = non_blank(field),
            b'c' => date = field.to_owned(),
            _ => time = field.to_owned(),
        }
    }
}

fn array<const N: usize>(reader: &mut impl Read) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    fill(reader, &mut bytes)?;
    Ok(bytes)
}

fn fill(reader: &mut impl Read, bytes: &mut [u8]) -> Result<()> {
    reader.read_exact(bytes).map_err(|cause| match cause.kind() {
        io::ErrorKind::UnexpectedEof => {
            Error::input("the .bit file is cut short (truncated) inside its header")
        }
        _ => read_error(cause),
    })
}

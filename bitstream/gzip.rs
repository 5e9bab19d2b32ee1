//! Removes gzip as `gunzip` does: every member in turn, then any zero padding.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

/// The magic number, the deflate method, and flags with no reserved bit set.
pub(super) fn detect(head: &[u8]) -> bool {
    matches!(head, [0x1F, 0x8B, 8, 0..0x20, ..])
}

/// `flate2`'s own multi-member decoder rejects the padding that block devices and `dd` add.
pub(super) struct Gunzip<R> {
    member: Option<GzDecoder<R>>,
}

impl<R: BufRead> Gunzip<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { member: Some(GzDecoder::new(reader)) }
    }
}

impl<R: BufRead> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer).map_err(explain)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(member) = self.member.take() {
                self.member = next_member(member.into_inner())?;
            }
        }
        Ok(0)
    }
}

fn next_member<R: BufRead>(mut rest: R) -> io::Result<Option<GzDecoder<R>>> {
    if rest.fill_buf()?.first() == Some(&0x1F) {
        return Ok(Some(GzDecoder::new(rest)));
    }
    for byte in rest.bytes() {
        if byte? != 0 {
            return Err(io::Error::other(
                "other data follows the gzip data; --raw takes the whole file as it is",
            ));
        }
    }
    Ok(None)
}

fn explain(cause: io::Error) -> io::Error {
    match cause.kind() {
        io::ErrorKind::UnexpectedEof => io::Error::other("the gzip data is cut short (truncated)"),
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            io::Error::other(format!("the gzip data is damaged: {cause}"))
        }
        _ => cause,
    }
}

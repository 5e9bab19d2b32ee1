//! Bitstream files: recognises each format by its content and gives the payload inside.
//!
//! The payload is what the FPGA's configuration port takes, with the file header, text encoding
//! and gzip removed. Every form of one design has the same payload.

mod bit;
mod collector;
pub(crate) mod device;
mod gzip;
mod info;
mod mcs;
mod order;
pub(crate) mod packets;
mod rbt;
mod read;
pub(crate) mod relocation;
mod rewrite;
mod source;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

use crate::host::Result;
use collector::Limits;
pub(crate) use info::{BitstreamFormat, BitstreamInfo};
pub(crate) use order::ByteOrder;
use source::Source;
pub(crate) use source::read_limited;

/// The largest payload that recogen takes, in bytes.
pub(crate) const MAX_PAYLOAD: usize = 1 << 30;

/// A payload of 1 byte to 1 GiB, and what its file said about it.
#[derive(Clone)]
pub struct Bitstream {
    payload: Vec<u8>,
    info: BitstreamInfo,
}

impl Bitstream {
    /// Reads a Xilinx `.bit`, `.bin`, `.rbt` or `.mcs`, gzipped or not, whatever its name.
    ///
    /// Xilinx data is put in the standard byte order. Any other file is taken as plain bytes.
    /// A file that is damaged, empty or over the limit is an error that names the cause.
    pub fn read(path: &Path) -> Result<Self> {
        let mut source = Source::open(path, MAX_PAYLOAD as u64)?;
        read::by_content(&mut source, Limits::DEFAULT).map_err(|error| error.in_file(path))
    }

    /// Takes any file as it is: headers, gzip and byte order are all left alone.
    pub fn read_raw(path: &Path) -> Result<Self> {
        let payload = read_limited(path, MAX_PAYLOAD as u64)?;
        Self::new(payload, BitstreamInfo::new(BitstreamFormat::Raw))
            .map_err(|error| error.in_file(path))
    }

    /// The bytes that the configuration port takes.
    pub fn payload(&self) -> &[u8] {
        &self.payload
    }

    /// The payload, without a copy.
    pub fn into_payload(self) -> Vec<u8> {
        self.payload
    }

    /// The file's format and header fields.
    pub(crate) fn info(&self) -> &BitstreamInfo {
        &self.info
    }

    fn new(payload: Vec<u8>, info: BitstreamInfo) -> Result<Self> {
        if payload.is_empty() {
            return Err(info.empty_error());
        }
        Ok(Self { info: BitstreamInfo { payload_bytes: payload.len() as u64, ..info }, payload })
    }
}

impl std::fmt::Debug for Bitstream {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Bitstream").field("info", &self.info).finish_non_exhaustive()
    }
}

//! Compressors and reference decompressors, with no knowledge of Verilog.

pub(crate) mod checked;
pub(crate) mod lzss;
pub(crate) mod samples;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use fastrand::Rng;
use strum::{EnumString, VariantNames};

use crate::bitstream::MAX_PAYLOAD;
use crate::host::{Error, Result};
use crate::spec::Resolved;

/// A coding with its parameters fixed. Its streams are bare: [`checked`] adds the header.
pub(crate) trait Codec: Send + Sync {
    fn kind(&self) -> Kind;

    /// The parameters as the header stores them; [`Kind::codec`] reads them back.
    fn parameters(&self) -> Vec<u8>;

    /// The parameters as spec keys.
    fn keys(&self) -> Resolved;

    /// Bytes in one beat of the compressed stream.
    fn beat_bytes(&self) -> usize;

    /// Bytes in one word of the payload.
    fn word_bytes(&self) -> usize;

    /// Appends the stream of `words`, which is one or more whole words.
    fn encode(&self, words: &[u8], stream: &mut Vec<u8>);

    /// The reference decoder. It fails as soon as the output would pass `limit` bytes.
    fn decode(&self, stream: &[u8], limit: usize) -> Result<Vec<u8>>;

    /// A valid stream that holds every kind of code, even those that `encode` seldom picks.
    fn every_code(&self, rng: &mut Rng) -> Vec<u8>;

    /// The most cycles that a core may take over a valid stream when neither port stalls.
    fn cycle_limit(&self, stream: &[u8], words: usize) -> u64;
}

/// The codecs, with the numbers that stand for them in a header.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::FromRepr, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[repr(u8)]
pub(crate) enum Kind {
    Lzss = 1,
}

impl Kind {
    /// The codec that these header bytes describe, if they are valid. Padding may follow them.
    fn codec(self, parameters: &[u8]) -> Option<Box<dyn Codec>> {
        match self {
            Self::Lzss => Some(Box::new(lzss::Lzss::from_parameters(parameters)?)),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Framing {
    Checked,
    Bare,
}

/// A codec in a framing: all that decides the bytes of a compressed file.
#[derive(Clone, Copy)]
pub(crate) struct Format<'a> {
    pub codec: &'a dyn Codec,
    pub framing: Framing,
}

impl Format<'_> {
    pub fn compress(self, payload: &[u8]) -> Result<Vec<u8>> {
        let word = self.codec.word_bytes();
        if payload.is_empty() {
            return Err(Error::input("the payload is empty"));
        }
        if payload.len() > MAX_PAYLOAD {
            return Err(Error::input("the payload is over the limit of 1 GiB"));
        }
        if self.framing == Framing::Bare && !payload.len().is_multiple_of(word) {
            return Err(Error::input(format!(
                "a bare stream holds whole {}-bit words, and the payload has {} bytes; \
                 pad it, or use framing = \"checked\"",
                word * 8,
                payload.len(),
            )));
        }
        let mut file = self.header(payload);
        self.codec.encode(&whole_words(payload, word), &mut file);
        Ok(file)
    }

    pub fn decompress(self, file: &[u8]) -> Result<Vec<u8>> {
        match self.framing {
            Framing::Checked => {
                let file = checked::File::parse(file)?;
                file.expect_codec(self.codec)?;
                file.payload()
            }
            // A bare stream can start with any bytes, so only a whole valid header counts.
            Framing::Bare if checked::File::parse(file).is_ok() => Err(Error::input(
                "this file has checked framing, and the spec says framing = \"bare\"",
            )),
            Framing::Bare if file.is_empty() => Err(Error::input("the file is empty")),
            Framing::Bare => self.codec.decode(file, MAX_PAYLOAD),
        }
    }

    /// The most cycles that a core may take over a valid file when neither port stalls.
    pub fn cycle_limit(self, file: &[u8], words: usize) -> u64 {
        /// The checked framing's set-up, output register and CRC comparison.
        const CHECKS: usize = 3;
        let header = self.header(&[0]).len();
        let framing = if header > 0 { header / self.codec.beat_bytes() + CHECKS } else { 0 };
        framing as u64 + self.codec.cycle_limit(&file[header..], words)
    }

    /// What stands before the stream of this payload.
    pub fn header(self, payload: &[u8]) -> Vec<u8> {
        match self.framing {
            Framing::Checked => checked::header(self.codec, payload),
            Framing::Bare => Vec::new(),
        }
    }
}

fn whole_words(payload: &[u8], word_bytes: usize) -> Cow<'_, [u8]> {
    match payload.len().next_multiple_of(word_bytes) - payload.len() {
        0 => Cow::Borrowed(payload),
        missing => Cow::Owned([payload, &vec![0; missing]].concat()),
    }
}

/// The error of a reference decoder.
fn damaged(what: &str) -> Error {
    Error::input(format!("the compressed stream is damaged: {what}"))
}

/// The number of bits that tell `count` things apart.
pub(crate) fn index_bits(count: u32) -> u32 {
    count.next_power_of_two().trailing_zeros()
}

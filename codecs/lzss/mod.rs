//! LZSS with word-aligned codes, after Koch, Beckhoff and Teich. See `docs/lzss.md`.

mod decode;
mod lengths;
mod parse;
#[cfg(test)]
pub(super) mod tests;
mod write;

use fastrand::Rng;

use super::{Codec, Kind, Output, WIDTHS, index_bits, keys, parameter_bytes};
use crate::host::Result;
use crate::spec::Resolved;
pub(crate) use lengths::fitted_lengths;
use write::Writer;

pub(crate) const MIN_WINDOW: u32 = 16;
pub(crate) const MAX_WINDOW: u32 = 4096;
pub(crate) const MAX_LENGTH: u32 = 16_384;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Lzss {
    width: u32,
    window: u32,
    lengths: Lengths,
}

/// The lengths that a copy can have, in words.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Lengths {
    /// These, in rising order.
    Table(Vec<u32>),
    /// Every length from 1 to this one.
    UpTo(u32),
}

impl Lengths {
    /// What suits bitstreams in the bits that the offset leaves free.
    pub fn suited_to(width: u32, window: u32) -> Self {
        let offset_bits = index_bits(window);
        let code_bits = if width >= offset_bits + 2 { width } else { 2 * width };
        match code_bits - offset_bits {
            2 => Self::Table(vec![2, 3, 7, 48]),
            3 => Self::Table(vec![2, 3, 4, 5, 7, 12, 32, 128]),
            4..=6 => Self::Table(vec![2, 3, 4, 5, 6, 7, 8, 9, 11, 14, 18, 24, 40, 64, 192, 1024]),
            bits => Self::UpTo(1 << bits.min(12)),
        }
    }

    pub fn count(&self) -> u32 {
        match self {
            Self::Table(table) => table.len() as u32,
            Self::UpTo(longest) => *longest,
        }
    }

    pub fn longest(&self) -> u32 {
        self.get(self.count() - 1).unwrap_or(0)
    }

    /// The length that a code's index stands for.
    fn get(&self, index: u32) -> Option<u32> {
        match self {
            Self::Table(table) => table.get(index as usize).copied(),
            Self::UpTo(longest) => (index < *longest).then_some(index + 1),
        }
    }

    fn is_valid(&self) -> bool {
        match self {
            Self::Table(table) => {
                (2..=64).contains(&table.len())
                    && table.is_sorted_by(|a, b| a < b)
                    && table.iter().all(|length| (1..=MAX_LENGTH).contains(length))
            }
            Self::UpTo(longest) => (2..=MAX_LENGTH).contains(longest),
        }
    }
}

/// Why parameters make no codec.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Invalid {
    OutOfRange,
    /// A copy would take more than two words; only this many lengths fit.
    TooManyLengths(u32),
}

impl Lzss {
    pub fn new(width: u32, window: u32, lengths: Lengths) -> Result<Self, Invalid> {
        let window_fits = window.is_power_of_two() && (MIN_WINDOW..=MAX_WINDOW).contains(&window);
        if !(WIDTHS.contains(&width) && window_fits && lengths.is_valid()) {
            return Err(Invalid::OutOfRange);
        }
        let codec = Self { width, window, lengths };
        if codec.copy_words() > 2 {
            return Err(Invalid::TooManyLengths(1 << (2 * width - codec.offset_bits())));
        }
        Ok(codec)
    }

    pub fn from_parameters(bytes: &[u8]) -> Option<Self> {
        let mut fields =
            bytes.as_chunks().0.iter().map(|&pair| u32::from(u16::from_le_bytes(pair)));
        let [width, window, entries] = [fields.next()?, fields.next()?, fields.next()?];
        let lengths = match entries {
            0 => Lengths::UpTo(fields.next()?),
            _ => Lengths::Table(fields.take(entries as usize).collect()),
        };
        Self::new(width, window, lengths).ok()
    }

    pub fn width(&self) -> u32 {
        self.width
    }

    pub fn window(&self) -> u32 {
        self.window
    }

    pub fn lengths(&self) -> &Lengths {
        &self.lengths
    }

    pub fn offset_bits(&self) -> u32 {
        index_bits(self.window)
    }

    pub fn index_bits(&self) -> u32 {
        index_bits(self.lengths.count())
    }

    fn literal_bits(&self) -> u64 {
        u64::from(1 + self.width)
    }

    fn copy_bits(&self) -> u64 {
        u64::from(1 + self.width * self.copy_words())
    }

    /// The words that one copy takes in the stream: one or two.
    pub fn copy_words(&self) -> u32 {
        (self.offset_bits() + self.index_bits()).div_ceil(self.width)
    }
}

impl Codec for Lzss {
    fn kind(&self) -> Kind {
        Kind::Lzss
    }

    fn parameters(&self) -> Vec<u8> {
        let lengths = match &self.lengths {
            Lengths::Table(table) => [&[table.len() as u32], &table[..]].concat(),
            Lengths::UpTo(longest) => vec![0, *longest],
        };
        parameter_bytes([self.width, self.window].into_iter().chain(lengths))
    }

    fn keys(&self) -> Resolved {
        let lengths = match &self.lengths {
            Lengths::Table(table) => ("lengths", table.clone().into()),
            Lengths::UpTo(longest) => ("max_length", (*longest).into()),
        };
        keys([("width", self.width.into()), ("window", self.window.into()), lengths])
    }

    fn beat_bytes(&self) -> usize {
        self.word_bytes()
    }

    fn word_bytes(&self) -> usize {
        self.width as usize / 8
    }

    fn encode(&self, words: &[u8], stream: &mut Vec<u8>) {
        let writer = &mut Writer::new(self, stream);
        match self.width {
            8 => parse::encode::<1>(self, words.as_chunks().0, writer),
            16 => parse::encode::<2>(self, words.as_chunks().0, writer),
            _ => parse::encode::<4>(self, words.as_chunks().0, writer),
        }
    }

    fn read(&self, stream: &[u8], output: &mut Output) -> Result<()> {
        decode::decode(self, stream, output)
    }

    fn every_code(&self, rng: &mut Rng) -> Vec<u8> {
        write::every_code(self, rng)
    }

    fn latency(&self) -> u32 {
        2
    }
}

//! Canonical Huffman codes of limited length on bytes. See `docs/huffman.md`.

mod lengths;
mod table;
#[cfg(test)]
pub(super) mod tests;

use std::borrow::Cow;
use std::ops::RangeInclusive;

use fastrand::Rng;

use super::{Codec, Kind, Output, WIDTHS, damaged, fields, keys, packed, parameter_bytes};
use crate::host::Result;
use crate::spec::Resolved;
pub(super) use lengths::lengths;
pub(crate) use table::Table;

pub(crate) const SHORTEST: RangeInclusive<u32> = 1..=7;
/// With 16 bits at most, no data grows to more than twice its size.
pub(crate) const LONGEST: RangeInclusive<u32> = 9..=16;

/// The lengths that a code may have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Limits {
    pub shortest: u32,
    pub longest: u32,
}

impl Limits {
    pub fn range(self) -> RangeInclusive<u32> {
        self.shortest..=self.longest
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Huffman {
    pub input_width: u32,
    pub limits: Limits,
    /// Without this, each stream starts with its own table.
    pub fixed: Option<Table>,
}

pub(crate) fn counts<'a>(bytes: impl IntoIterator<Item = &'a u8>) -> [u64; 256] {
    let mut counts = [0; 256];
    bytes.into_iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    counts
}

/// A table that suits these payloads, and has a code for every byte.
pub(crate) fn trained(payloads: &[Vec<u8>], limits: Limits) -> Table {
    Table::best_for(&counts(payloads.iter().flatten()).map(|count| count + 1), limits)
}

impl Huffman {
    pub(super) fn from_parameters(bytes: &[u8]) -> Option<Self> {
        let [input_width, shortest, longest, is_fixed] = fields(bytes)?;
        let sound = WIDTHS.contains(&input_width) && SHORTEST.contains(&shortest);
        let limits =
            (sound && LONGEST.contains(&longest)).then_some(Limits { shortest, longest })?;
        if is_fixed == 0 {
            return Some(Self { input_width, limits, fixed: None });
        }
        let mut rest = bytes[8..].iter().copied();
        let table = Table::read(limits, || rest.next().ok_or_else(|| damaged("no table"))).ok()?;
        let codes_all = table.codes().iter().all(|code| code.length > 0);
        codes_all.then_some(Self { input_width, limits, fixed: Some(table) })
    }

    /// `counts` is asked only if the table travels in the stream.
    fn write(&self, counts: impl FnOnce() -> [u64; 256], bytes: &[u8], stream: &mut Vec<u8>) {
        let mut writer = packed::Writer::new(stream, self.beat_bytes());
        let codes = self.fixed.as_ref().map(Table::codes).unwrap_or_else(|| {
            let table = Table::best_for(&counts(), self.limits);
            table.bytes().for_each(|byte| writer.put(byte.into(), 8));
            table.codes()
        });
        for &byte in bytes {
            let code = codes[usize::from(byte)];
            writer.put(code.bits, code.length);
        }
        writer.finish();
    }
}

impl Codec for Huffman {
    fn kind(&self) -> Kind {
        Kind::Huffman
    }

    fn parameters(&self) -> Vec<u8> {
        let Limits { shortest, longest } = self.limits;
        let mut bytes =
            parameter_bytes([self.input_width, shortest, longest, self.fixed.is_some().into()]);
        bytes.extend(self.fixed.iter().flat_map(Table::bytes));
        bytes
    }

    fn keys(&self) -> Resolved {
        keys([
            ("input_width", self.input_width.into()),
            ("min_length", self.limits.shortest.into()),
            ("max_length", self.limits.longest.into()),
            ("trained", self.fixed.is_some().into()),
        ])
    }

    fn beat_bytes(&self) -> usize {
        self.input_width as usize / 8
    }

    fn word_bytes(&self) -> usize {
        1
    }

    fn encode(&self, words: &[u8], stream: &mut Vec<u8>) {
        self.write(|| counts(words), words, stream);
    }

    fn read(&self, stream: &[u8], output: &mut Output) -> Result<()> {
        let mut reader = packed::Reader::new(stream, self.beat_bytes(), self.limits.longest)?;
        let table = match &self.fixed {
            Some(table) => Cow::Borrowed(table),
            None => Cow::Owned(Table::read(self.limits, || {
                let byte = reader.get(8)?;
                output.step(reader.step(1));
                Ok(byte as u8)
            })?),
        };
        loop {
            output.word(table.decode(|bits| reader.get(bits))?.into())?;
            output.step(reader.step(1));
            if reader.is_empty() {
                return Ok(());
            }
        }
    }

    /// Counts that fall off as a power of the rank use every length.
    fn every_code(&self, rng: &mut Rng) -> Vec<u8> {
        let mut ranks: [u64; 256] = std::array::from_fn(|rank| rank as u64 + 1);
        rng.shuffle(&mut ranks);
        let mut bytes: Vec<u8> = (0..=u8::MAX).cycle().take(1024).collect();
        rng.shuffle(&mut bytes);
        let mut stream = Vec::new();
        self.write(|| ranks.map(|rank| (1 << 32) / (rank * rank)), &bytes, &mut stream);
        stream
    }

    fn latency(&self) -> u32 {
        3
    }
}

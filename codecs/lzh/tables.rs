//! The three code tables, as a stream of nibbles and as a decoder's look-up tables.

use super::{CODE_BITS, TABLES};
use crate::codecs::huffman::{Limits, lengths};
use crate::codecs::{Output, Step, damaged};
use crate::host::Result;

const ENTRIES: usize = 1 << CODE_BITS;
const LONGER: u8 = 0;
const SKIP: u8 = 15;
const SKIPPED: u8 = 14;

/// For each table, each symbol's count or length.
pub(super) type PerSymbol<T> = [[T; 256]; TABLES];

/// For each value of the next bits, the symbol whose code they start with, and its length.
pub(super) struct Tables(Vec<(u8, u8)>);

pub(super) fn best_lengths(counts: &PerSymbol<u64>) -> PerSymbol<u32> {
    counts.each_ref().map(|counts| lengths(counts, Limits { shortest: 1, longest: CODE_BITS }))
}

/// The whole beats that describe complete codes with these lengths.
pub(super) fn describe(lengths: &PerSymbol<u32>) -> Vec<u8> {
    let (mut nibbles, mut symbol) = (Vec::new(), 0_u8);
    for lengths in lengths {
        for length in 1..=lengths.iter().copied().max().unwrap_or(0) {
            nibbles.extend((length > 1).then_some(LONGER));
            let (start, mut passed) = (symbol, 0);
            for offset in 1..=256_u32 {
                let next = start.wrapping_add(offset as u8);
                if lengths[usize::from(next)] == length {
                    let gap = offset - passed - 1;
                    nibbles.extend(std::iter::repeat_n(SKIP, gap as usize / usize::from(SKIPPED)));
                    nibbles.push((gap % u32::from(SKIPPED)) as u8 + 1);
                    (symbol, passed) = (next, offset);
                }
            }
        }
    }
    nibbles.resize(nibbles.len().next_multiple_of(8), 0);
    nibbles.chunks(2).map(|pair| pair[1] << 4 | pair[0]).collect()
}

impl Tables {
    /// Reads the tables off the front of a stream.
    pub fn read(stream: &mut &[u8], output: &mut Output) -> Result<Self> {
        let mut entries = Vec::with_capacity(TABLES * ENTRIES);
        let (mut symbol, mut length, mut at) = (0_u8, 1, 0);
        while entries.len() < TABLES * ENTRIES {
            let byte =
                stream.get(at / 2).ok_or_else(|| damaged("it is cut short in its tables"))?;
            let mut cycles = 1;
            match byte >> (at % 2 * 4) & 0xF {
                LONGER if length == CODE_BITS => return Err(damaged("a code is too long")),
                LONGER => length += 1,
                SKIP => symbol = symbol.wrapping_add(SKIPPED),
                gap => {
                    symbol = symbol.wrapping_add(gap);
                    cycles = ENTRIES >> length;
                    entries.extend(std::iter::repeat_n((symbol, length as u8), cycles));
                    length = if entries.len() % ENTRIES == 0 { 1 } else { length };
                }
            }
            output.step(Step { ahead: 0, direct: at % 8 == 0, cycles: cycles as u32 });
            at += 1;
        }
        let rest = stream.get(at.div_ceil(8) * 4..);
        *stream = rest.ok_or_else(|| damaged("it is cut short in its tables"))?;
        Ok(Self(entries))
    }

    #[inline]
    pub fn look_up(&self, table: usize, bits: u32) -> (u8, u32) {
        let (symbol, length) = self.0[table * ENTRIES + bits as usize];
        (symbol, length.into())
    }

    /// Each symbol's code and its length.
    pub fn codes(&self) -> PerSymbol<(u64, u32)> {
        let mut codes = [[(0, 0); 256]; TABLES];
        for (index, &(symbol, length)) in self.0.iter().enumerate() {
            let code = (index % ENTRIES) >> (CODE_BITS - u32::from(length));
            codes[index / ENTRIES][usize::from(symbol)] = (code as u64, length.into());
        }
        codes
    }
}

//! A canonical code on bytes, in the form in which a decoder holds it.
//!
//! Of the prefixes of one length, the lowest are open, and go on into longer codes. The others are
//! codes. A complete code on 256 symbols never has more than 128 open prefixes of one length, so a
//! decoder needs only bytes, however long the codes are.

use super::Limits;
use super::lengths::lengths;
use crate::codecs::damaged;
use crate::host::Result;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Table {
    levels: Vec<Level>,
    /// In the order of their codes, shortest first.
    symbols: Vec<u8>,
}

/// The prefixes of one length.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Level {
    pub length: u32,
    pub open: u32,
    pub codes: u32,
    /// Where the symbols of this length start.
    first: u32,
}

impl Level {
    /// What is added to a code's low byte to give its symbol's place.
    pub fn offset(self) -> u8 {
        self.first.wrapping_sub(self.open) as u8
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Code {
    pub bits: u32,
    pub length: u32,
}

impl Table {
    /// The table that codes symbols with these counts in the fewest bits.
    pub fn best_for(counts: &[u64; 256], limits: Limits) -> Self {
        let lengths = lengths(counts, limits);
        let (mut levels, mut symbols) = (Vec::new(), Vec::new());
        let mut prefixes = 1 << limits.shortest;
        for length in limits.range() {
            let first = symbols.len() as u32;
            symbols.extend((0..=u8::MAX).filter(|&it| lengths[usize::from(it)] == length));
            let codes = symbols.len() as u32 - first;
            levels.push(Level { length, open: prefixes - codes, codes, first });
            prefixes = 2 * (prefixes - codes);
        }
        Self { levels, symbols }
    }

    /// The open prefixes of each length, then the symbols.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.levels.iter().map(|level| level.open as u8).chain(self.symbols.iter().copied())
    }

    pub fn read(limits: Limits, mut byte: impl FnMut() -> Result<u8>) -> Result<Self> {
        let no_code = || damaged("its table is no complete code");
        let (mut levels, mut first) = (Vec::new(), 0);
        let mut prefixes: u32 = 1 << limits.shortest;
        for length in limits.range() {
            let open = byte()?.into();
            let codes = prefixes.checked_sub(open).ok_or_else(no_code)?;
            levels.push(Level { length, open, codes, first });
            (prefixes, first) = (2 * open, first + codes);
        }
        if prefixes > 0 || first > 256 {
            return Err(no_code());
        }
        Ok(Self { levels, symbols: (0..first).map(|_| byte()).collect::<Result<_>>()? })
    }

    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    pub fn symbols(&self) -> &[u8] {
        &self.symbols
    }

    /// Each symbol's code, of length 0 if it has none.
    pub fn codes(&self) -> [Code; 256] {
        let mut codes = [Code::default(); 256];
        for &Level { length, open, codes: count, first } in &self.levels {
            for n in 0..count {
                codes[usize::from(self.symbols[(first + n) as usize])] =
                    Code { bits: open + n, length };
            }
        }
        codes
    }

    /// Reads one code, asking for so many more bits at a time.
    #[inline]
    pub fn decode(&self, mut bits: impl FnMut(u32) -> Result<u32>) -> Result<u8> {
        let (mut prefix, mut length) = (0, 0);
        for level in &self.levels {
            prefix = prefix << (level.length - length) | bits(level.length - length)?;
            length = level.length;
            if prefix >= level.open {
                return Ok(self.symbols[(level.first + prefix - level.open) as usize]);
            }
        }
        unreachable!("no prefix of the longest length is open")
    }
}

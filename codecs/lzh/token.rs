//! What each control symbol means.

/// The farthest that a copy can reach with this many bits in its symbol, and its low byte.
pub(crate) const COPY_BITS: u32 = 7;
/// Runs have every length up to this, and its multiples up to [`LONGEST_RUN`].
pub(super) const RUN_STEP: u32 = 32;
pub(super) const LONGEST_RUN: u32 = 512;
/// Stands before the last token. Its place is that of a run which has another symbol.
pub(crate) const END: u8 = 0x20;

/// Where the bytes that no lane gives come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Base {
    Zero = 0,
    /// The window, at the distance of the last copy.
    Window = 1,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    /// One word, with a byte from each lane in the mask.
    Bytes {
        base: Base,
        mask: u8,
    },
    Run {
        base: Base,
        words: u32,
    },
    /// The first byte lane gives the low byte of the distance less one.
    Copy {
        high: u32,
        words: u32,
    },
}

impl Token {
    /// A copy's symbol has `length_bits` for its length, and the rest for `high`.
    #[inline]
    pub fn of(symbol: u8, length_bits: u32) -> Self {
        let base = |bit: u8| if symbol >> bit & 1 == 1 { Base::Window } else { Base::Zero };
        let field = |bits: u32| u32::from(symbol) % (1 << bits);
        match symbol {
            0x00..0x20 => Self::Bytes { base: base(4), mask: symbol & 0xF },
            0x20..0x40 => Self::Run { base: base(4), words: (field(4) + 1) * RUN_STEP },
            0x40..0x80 => Self::Run { base: base(5), words: field(5) + 1 },
            _ => {
                Self::Copy { high: field(COPY_BITS) >> length_bits, words: field(length_bits) + 1 }
            }
        }
    }

    #[inline]
    pub fn symbol(self, length_bits: u32) -> u8 {
        (match self {
            Self::Bytes { base, mask } => (base as u32) << 4 | u32::from(mask),
            Self::Run { base, words: words @ ..=RUN_STEP } => {
                0x40 | (base as u32) << 5 | (words - 1)
            }
            Self::Run { base, words } => 0x20 | (base as u32) << 4 | (words / RUN_STEP - 1),
            Self::Copy { high, words } => 0x80 | high << length_bits | (words - 1),
        }) as u8
    }

    #[inline]
    pub fn words(self) -> u32 {
        match self {
            Self::Bytes { .. } => 1,
            Self::Run { words, .. } | Self::Copy { words, .. } => words,
        }
    }

    /// The byte lanes that it reads, and from which table.
    #[inline]
    pub fn reads(self) -> (impl Iterator<Item = usize> + Clone, usize) {
        let (mask, table) = match self {
            Self::Bytes { mask, .. } => (mask, super::LITERALS),
            Self::Run { .. } => (0, super::LITERALS),
            Self::Copy { .. } => (1, super::DISTANCES),
        };
        ((0..4).filter(move |lane| mask >> lane & 1 == 1), table)
    }
}

/// A token as the parser leaves it: its symbol, and for a copy the low byte of its distance.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Choice {
    pub symbol: u8,
    pub low: u8,
}

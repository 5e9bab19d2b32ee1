//! Run-length codes on words and on bits. See `docs/rle.md`.

mod bits;
mod flag;
#[cfg(test)]
pub(super) mod tests;

use fastrand::Rng;

use super::{Codec, Kind, Output, WIDTHS, fields, keys, parameter_bytes};
use crate::host::Result;
use crate::spec::Resolved;
pub(crate) use bits::{BitCode, Token};
pub(crate) use flag::count_bits;

pub(crate) const MIN_GROUP: u32 = 2;
pub(crate) const MAX_GROUP: u32 = 256;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rle {
    /// Runs of equal words of this width.
    Flag {
        width: u32,
    },
    Bits(BitCode),
}

pub(crate) fn is_group(group: u32) -> bool {
    group.is_power_of_two() && (MIN_GROUP..=MAX_GROUP).contains(&group)
}

impl Rle {
    pub(super) fn from_parameters(bytes: &[u8]) -> Option<Self> {
        match fields(bytes)? {
            [0, width] if WIDTHS.contains(&width) => Some(Self::Flag { width }),
            [1, _] => Some(Self::Bits(BitCode::Toggle)),
            [2, group] if is_group(group) => Some(Self::Bits(BitCode::Golomb { group })),
            _ => None,
        }
    }
}

impl Codec for Rle {
    fn kind(&self) -> Kind {
        Kind::Rle
    }

    fn parameters(&self) -> Vec<u8> {
        parameter_bytes(match *self {
            Self::Flag { width } => [0, width],
            Self::Bits(BitCode::Toggle) => [1, 0],
            Self::Bits(BitCode::Golomb { group }) => [2, group],
        })
    }

    fn keys(&self) -> Resolved {
        match *self {
            Self::Flag { width } => keys([("code", "flag".into()), ("width", width.into())]),
            Self::Bits(BitCode::Toggle) => keys([("code", "toggle".into())]),
            Self::Bits(BitCode::Golomb { group }) => {
                keys([("code", "golomb".into()), ("group", group.into())])
            }
        }
    }

    fn beat_bytes(&self) -> usize {
        self.word_bytes()
    }

    fn word_bytes(&self) -> usize {
        if let Self::Flag { width } = self { *width as usize / 8 } else { 1 }
    }

    fn encode(&self, words: &[u8], stream: &mut Vec<u8>) {
        match *self {
            Self::Flag { width } => flag::encode(width, words, stream),
            Self::Bits(code) => code.encode(words, stream),
        }
    }

    fn read(&self, stream: &[u8], output: &mut Output) -> Result<()> {
        match *self {
            Self::Flag { width } => flag::decode(width, stream, output),
            Self::Bits(code) => code.decode(stream, output),
        }
    }

    fn every_code(&self, rng: &mut Rng) -> Vec<u8> {
        let payload = match *self {
            Self::Flag { width } => flag::every_run(width, rng),
            Self::Bits(code) => code.every_run(rng),
        };
        let mut stream = Vec::new();
        self.encode(&payload, &mut stream);
        stream
    }

    fn latency(&self) -> u32 {
        2
    }
}

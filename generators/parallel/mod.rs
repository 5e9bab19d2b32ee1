//! The `parallel` core: Huffman or bitmask lanes behind a splitter.

mod rtl;

use strum::{EnumString, VariantNames};

use super::decompressor::{Decoder, Ports, refuse_idle};
use super::{Cost, FromSpec, Rtl, Target};
use crate::codecs::Codec;
use crate::codecs::huffman::LONGEST;
use crate::codecs::parallel::{self, LaneCodec, Parallel};
use crate::codecs::splitter::Rule;
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};

const LANES: Key = Key {
    name: "lanes",
    about: "Decoders side by side; both ports are as wide as their words together",
    allowed: Allowed::OneOf(parallel::LANES),
    default: Fallback::Number(4),
};
const CODEC: Key = Key::choice("codec", Choice::VARIANTS, "The decoder in each lane");
const RULE: Key = Key::choice(
    "rule",
    Rule::VARIANTS,
    "`beats` deals whole beats, and is small; `slots` is the paper's, for 2 or 4 lanes",
);
const BLOCK_WORDS: Key = Key {
    name: "block_words",
    about: "Cuts the stream into blocks of this many words, at any of which decoding can start",
    allowed: Allowed::Range(*parallel::BLOCK_WORDS.start(), *parallel::BLOCK_WORDS.end()),
    default: Fallback::Derived("no blocks"),
};
const MAX_LENGTH: Key = Key::range(
    "max_length",
    *LONGEST.start(),
    *LONGEST.end(),
    11,
    "The longest code of a Huffman lane",
);
const LANE_WIDTH: Key = Key {
    name: "lane_width",
    about: "Bits in the word of a bitmask lane",
    allowed: Allowed::OneOf(parallel::LANE_WIDTHS),
    default: Fallback::Derived("16, but 8 with eight lanes"),
};
const ENTRIES: Key = Key {
    name: "entries",
    about: "Words in the dictionary of a bitmask lane",
    allowed: Allowed::PowerOfTwo(*parallel::ENTRIES.start(), *parallel::ENTRIES.end()),
    default: Fallback::Number(16),
};

#[derive(PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "lowercase")]
enum Choice {
    Huffman,
    Bitmask,
}

pub(crate) struct ParallelDecoder {
    codec: Parallel,
    target: Target,
}

impl FromSpec for ParallelDecoder {
    const NAME: &'static str = "parallel";
    const SUMMARY: &'static str = "Huffman or bitmask decoders side by side, fed from one stream";

    fn keys() -> Vec<&'static Key> {
        vec![&LANES, &CODEC, &RULE, &BLOCK_WORDS, &MAX_LENGTH, &LANE_WIDTH, &ENTRIES]
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        let (lanes, is_huffman) =
            (spec.number(&LANES)?, spec.choice::<Choice>(&CODEC)? == Choice::Huffman);
        let rule = spec.choice(&RULE)?;
        if rule == Rule::Slots && lanes > 4 {
            return Err(spec.refuse(&RULE, "the paper's algorithms are for 2 and 4 lanes"));
        }
        refuse_idle(spec, &MAX_LENGTH, is_huffman, "codec = \"huffman\"")?;
        for key in [&LANE_WIDTH, &ENTRIES] {
            refuse_idle(spec, key, !is_huffman, "codec = \"bitmask\"")?;
        }
        let lane = if is_huffman {
            LaneCodec::huffman(spec.number(&MAX_LENGTH)?)
        } else {
            let width = spec.number_or(&LANE_WIDTH, 16.min(parallel::WIDEST / lanes))?;
            if lanes * width > parallel::WIDEST {
                return Err(spec.refuse(&LANE_WIDTH, "a port has at most 64 bits"));
            }
            LaneCodec::bitmask(width, spec.number(&ENTRIES)?)
        };
        let block_words = spec.optional_number(&BLOCK_WORDS)?;
        Ok(Self { codec: Parallel { lanes, lane, rule, block_words }, target })
    }
}

impl Decoder for ParallelDecoder {
    fn codec(&self) -> &dyn Codec {
        &self.codec
    }

    fn generate(&self, ports: Ports, rtl: &mut Rtl) -> Result<()> {
        rtl::generate(&self.codec, ports, rtl)
    }

    fn data_sheet(&self) -> Result<String> {
        rtl::data_sheet(&self.codec)
    }

    fn cost(&self) -> Cost {
        rtl::cost(&self.codec, self.target)
    }
}

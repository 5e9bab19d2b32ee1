//! The `huffman` core: its keys, and an aligner in front of one lane.

mod lane;

use askama::Template;

use super::decompressor::lane::behind_aligner;
use super::decompressor::{Decoder, Ports, training};
use super::parts::Aligner;
use super::{Cost, FromSpec, Rtl, Target, render};
use crate::codecs::huffman::{self, Huffman, LONGEST, Limits, SHORTEST};
use crate::codecs::{Codec, WIDTHS};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};
pub(super) use lane::Lane;

const INPUT_WIDTH: Key = Key {
    name: "input_width",
    about: "Bits in the input port; the output is bytes",
    allowed: Allowed::OneOf(WIDTHS),
    default: Fallback::Number(16),
};
const MIN_LENGTH: Key = Key::range(
    "min_length",
    *SHORTEST.start(),
    *SHORTEST.end(),
    1,
    "The shortest code; a longer one gives larger files that need a more even memory rate",
);
const MAX_LENGTH: Key = Key::range(
    "max_length",
    *LONGEST.start(),
    *LONGEST.end(),
    11,
    "The longest code, which bounds the growth of any data",
);
const TRAIN: Key = training::key("Bitstreams that fix the table at generation");

pub(crate) struct HuffmanDecoder {
    codec: Huffman,
    target: Target,
}

#[derive(Template)]
#[template(path = "huffman/sheet.md")]
struct Sheet<'a> {
    codec: &'a Huffman,
}

impl FromSpec for HuffmanDecoder {
    const NAME: &'static str = "huffman";
    const SUMMARY: &'static str = "Huffman bitstream decompressor, a byte a clock";

    fn keys() -> Vec<&'static Key> {
        vec![&INPUT_WIDTH, &MIN_LENGTH, &MAX_LENGTH, &TRAIN]
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        let input_width = spec.number(&INPUT_WIDTH)?;
        let limits =
            Limits { shortest: spec.number(&MIN_LENGTH)?, longest: spec.number(&MAX_LENGTH)? };
        let fixed = training::read(spec, &TRAIN)?.map(|files| huffman::trained(&files, limits));
        Ok(Self { codec: Huffman { input_width, limits, fixed }, target })
    }
}

impl HuffmanDecoder {
    fn aligner(&self) -> Aligner {
        Aligner { beat: self.codec.input_width, longest: self.codec.limits.longest }
    }

    fn lane(&self) -> Lane<'_> {
        Lane { limits: self.codec.limits, fixed: self.codec.fixed.as_ref() }
    }
}

impl Decoder for HuffmanDecoder {
    fn codec(&self) -> &dyn Codec {
        &self.codec
    }

    fn generate(&self, ports: Ports, rtl: &mut Rtl) -> Result<()> {
        behind_aligner(ports, self.aligner(), rtl, |name, rtl| self.lane().add_to(name, rtl))
    }

    fn data_sheet(&self) -> Result<String> {
        render(&Sheet { codec: &self.codec })
    }

    fn cost(&self) -> Cost {
        self.aligner().cost(self.target) + self.lane().cost(self.target)
    }
}

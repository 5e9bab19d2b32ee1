//! The `rle` core: its keys, and what they cost.

mod rtl;

use strum::{EnumString, VariantNames};

use super::decompressor::{Decoder, Ports, refuse_idle};
use super::{Cost, FromSpec, Rtl, Target};
use crate::codecs::rle::{self, BitCode, Rle};
use crate::codecs::{Codec, WIDTHS};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};

const CODE: Key = Key::choice(
    "code",
    Code::VARIANTS,
    "`flag` codes runs of words; `toggle` and `golomb` code runs of bits, a bit a clock",
);
const WIDTH: Key = Key {
    name: "width",
    about: "Bits in a word, and in both ports; only `flag` can be wider than 8",
    allowed: Allowed::OneOf(WIDTHS),
    default: Fallback::Number(8),
};
const GROUP: Key = Key {
    name: "group",
    about: "Golomb's m: the zeros that one bit of a prefix stands for",
    allowed: Allowed::PowerOfTwo(rle::MIN_GROUP, rle::MAX_GROUP),
    default: Fallback::Number(8),
};

#[derive(Clone, Copy, PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "lowercase")]
enum Code {
    Flag,
    Toggle,
    Golomb,
}

pub(crate) struct RleDecoder {
    codec: Rle,
    target: Target,
}

impl FromSpec for RleDecoder {
    const NAME: &'static str = "rle";
    const SUMMARY: &'static str = "Run-length bitstream decompressor, on words or on bits";

    fn keys() -> Vec<&'static Key> {
        vec![&CODE, &WIDTH, &GROUP]
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        let (code, width) = (spec.choice(&CODE)?, spec.number(&WIDTH)?);
        if code != Code::Flag && width != 8 {
            return Err(spec.refuse(&WIDTH, "only code = \"flag\" can be wider than 8 bits"));
        }
        refuse_idle(spec, &GROUP, code == Code::Golomb, "code = \"golomb\"")?;
        let codec = match code {
            Code::Flag => Rle::Flag { width },
            Code::Toggle => Rle::Bits(BitCode::Toggle),
            Code::Golomb => Rle::Bits(BitCode::Golomb { group: spec.number(&GROUP)? }),
        };
        Ok(Self { codec, target })
    }
}

impl Decoder for RleDecoder {
    fn codec(&self) -> &dyn Codec {
        &self.codec
    }

    fn generate(&self, ports: Ports, rtl: &mut Rtl) -> Result<()> {
        rtl::generate(self.codec, ports, rtl)
    }

    fn data_sheet(&self) -> Result<String> {
        rtl::data_sheet(self.codec)
    }

    /// Fitted to Yosys's counts.
    fn cost(&self) -> Cost {
        let target = self.target;
        match self.codec {
            Rle::Flag { width } => {
                let counter = rle::count_bits(width);
                let luts = 17 + target.mux_luts(width) + target.tree_luts(2 * counter);
                Cost { luts, ffs: 7 + width.ilog2() + 3 * width + counter, brams: 0 }
            }
            Rle::Bits(code) => {
                let (counter, tokens) = (rtl::counter(code).width, code.tokens().concat().len());
                let decoding = tokens as u32 * if target.lut_inputs() == 4 { 3 } else { 2 };
                let luts = 14 + decoding + target.tree_luts(2 * counter);
                rtl::aligner(code).cost(target) + Cost { luts, ffs: 25 + 2 * counter, brams: 0 }
            }
        }
    }
}

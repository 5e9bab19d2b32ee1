//! The `lzss` core: its keys, and what they cost.

mod rtl;

use strum::{EnumString, VariantNames};

use super::decompressor::{Decoder, Ports};
use super::parts::ShiftRegister;
use super::verilog::Bits;
use super::{Cost, FromSpec, Rtl, Target};
use crate::codecs::lzss::{self, Invalid, Lengths, Lzss};
use crate::codecs::{Codec, WIDTHS};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};

const WIDTH: Key = Key {
    name: "width",
    about: "Bits in a word, and in both ports",
    allowed: Allowed::OneOf(WIDTHS),
    default: Fallback::Number(8),
};
const WINDOW: Key = Key {
    name: "window",
    about: "How many words back a copy can reach",
    allowed: Allowed::PowerOfTwo(lzss::MIN_WINDOW, lzss::MAX_WINDOW),
    default: Fallback::Number(32),
};
const LENGTHS: Key = Key {
    name: "lengths",
    about: "The lengths that a copy can have, in words",
    allowed: Allowed::Described("a rising list of 2 to 64 numbers from 1 to 16384"),
    default: Fallback::Derived("chosen for the width and window"),
};
const MAX_LENGTH: Key = Key {
    name: "max_length",
    about: "Allows every length up to this one, in place of `lengths`",
    allowed: Allowed::Range(2, lzss::MAX_LENGTH),
    default: Fallback::Derived("used where a code has 7 bits or more for the length"),
};
const STORAGE: Key = Key {
    name: "storage",
    about: "Where the window is kept: shift registers (SRLs) or RAM",
    allowed: Allowed::Choice(Storage::VARIANTS),
    default: Fallback::Derived("shift up to 128 words, but not on ice40 or ecp5; else ram"),
};

/// Beyond this a window of SRLs takes more LUTs than the rest of the core.
const LARGEST_SHIFTED: u32 = 128;

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, VariantNames, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
enum Storage {
    Shift,
    Ram,
}

pub(crate) struct LzssDecoder {
    codec: Lzss,
    storage: Storage,
    target: Target,
}

impl FromSpec for LzssDecoder {
    const NAME: &'static str = "lzss";
    const SUMMARY: &'static str = "LZSS bitstream decompressor, a word a clock";

    fn keys() -> Vec<&'static Key> {
        vec![&WIDTH, &WINDOW, &LENGTHS, &MAX_LENGTH, &STORAGE]
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        let (width, window) = (spec.number(&WIDTH)?, spec.number(&WINDOW)?);
        let lengths = match (spec.numbers(&LENGTHS)?, spec.optional_number(&MAX_LENGTH)?) {
            (Some(_), Some(_)) => {
                return Err(spec.refuse(&MAX_LENGTH, "give this or `lengths`, not both"));
            }
            (Some(table), None) => Lengths::Table(table),
            (None, Some(longest)) => Lengths::UpTo(longest),
            (None, None) => Lengths::suited_to(width, window),
        };
        let key = match &lengths {
            Lengths::Table(table) => {
                spec.record(&LENGTHS, table.clone());
                &LENGTHS
            }
            Lengths::UpTo(longest) => {
                spec.record(&MAX_LENGTH, *longest);
                &MAX_LENGTH
            }
        };
        let codec = Lzss::new(width, window, lengths).map_err(|invalid| match invalid {
            Invalid::OutOfRange => spec.refuse_value(key),
            Invalid::TooManyLengths(most) => spec.refuse(
                key,
                &format!(
                    "a copy has room for {most} lengths with width = {width} and window = {window}"
                ),
            ),
        })?;
        let has_srls = target.counted_on().srl_depth().is_some();
        let suited =
            if has_srls && window <= LARGEST_SHIFTED { Storage::Shift } else { Storage::Ram };
        Ok(Self { codec, storage: spec.choice_or(&STORAGE, suited.into())?, target })
    }
}

impl LzssDecoder {
    fn shift_register(&self) -> ShiftRegister {
        ShiftRegister { width: self.codec.width(), depth: self.codec.window() }
    }

    fn in_block_ram(&self) -> bool {
        self.storage == Storage::Ram
            && (self.codec.window() > LARGEST_SHIFTED || self.target == Target::Ice40)
    }

    /// Counts the words of a copy.
    fn counter(&self) -> Bits {
        Bits::holding(self.codec.lengths().longest() - 1)
    }
}

impl Decoder for LzssDecoder {
    fn codec(&self) -> &dyn Codec {
        &self.codec
    }

    fn generate(&self, ports: Ports, rtl: &mut Rtl) -> Result<()> {
        rtl::generate(self, ports, rtl)
    }

    fn data_sheet(&self) -> Result<String> {
        rtl::data_sheet(self)
    }

    fn cost(&self) -> Cost {
        let Self { codec, target, .. } = self;
        let (width, offset, counter) = (codec.width(), codec.offset_bits(), self.counter().width);
        let length = match codec.lengths() {
            Lengths::Table(_) => {
                target.tree_luts(2 * counter)
                    + counter * target.mux_luts(codec.lengths().count()) / 6
            }
            Lengths::UpTo(_) => target.tree_luts(2 * counter),
        };
        let control = Cost {
            luts: 14 + 3 * codec.copy_words() + target.mux_luts(width) + length + width,
            ffs: 6 + width.ilog2() + counter + width * (1 + 2 * codec.copy_words()),
            brams: 0,
        };
        let window = match self.storage {
            Storage::Shift => self.shift_register().cost(*target),
            Storage::Ram if self.in_block_ram() => Cost {
                luts: width + offset + 5,
                ffs: offset + 1,
                brams: target.brams(codec.window(), width),
            },
            Storage::Ram => {
                let bits_a_lut = if target.lut_inputs() == 4 { 8 } else { 48 };
                let luts = width + offset + 5 + (width * codec.window()).div_ceil(bits_a_lut);
                Cost { luts, ffs: width + offset + 1, brams: 0 }
            }
        };
        control + window
    }
}

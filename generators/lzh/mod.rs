//! The `lzh` core: gzip's size at a word a clock.

use askama::Template;

use super::decompressor::{Decoder, Ports};
use super::parts::Splitter;
use super::verilog::Bits;
use super::{Cost, FromSpec, Rtl, Target, render};
use crate::codecs::Codec;
use crate::codecs::lzh::{CODE_BITS, END, Lzh, SHAPE, WINDOWS};
use crate::host::Result;
use crate::spec::{Allowed, Fallback, Key, Reader};

const WINDOW: Key = Key {
    name: "window",
    about: "The 32-bit words that a copy can reach back",
    allowed: Allowed::PowerOfTwo(*WINDOWS.start(), *WINDOWS.end()),
    default: Fallback::Number(1024),
};

pub(crate) struct LzhDecoder {
    codec: Lzh,
    target: Target,
}

#[derive(Template)]
#[template(path = "lzh/decoder.v")]
struct Top {
    ports: Ports,
    name: String,
    splitter: Splitter,
    stored: Bits,
    high: Bits,
}

#[derive(Template)]
#[template(path = "lzh/tables.v")]
struct Tables {
    name: String,
    one_hot: bool,
    stored: Bits,
}

#[derive(Template)]
#[template(path = "lzh/lane.v")]
struct Lane {
    name: String,
    two_tables: bool,
    one_hot: bool,
    /// A code's length as the table holds it, and that with the symbol.
    stored: Bits,
    entry: Bits,
    address: Bits,
    last_entry: u32,
}

#[derive(Template)]
#[template(path = "lzh/tokens.v")]
struct Tokens {
    name: String,
    end: String,
    /// A distance's bits above its low byte.
    high: Bits,
    /// Where those and the length lie in a copy's symbol.
    high_bits: Bits,
    length: Bits,
    length_padding: u32,
}

#[derive(Template)]
#[template(path = "lzh/words.v")]
struct Words {
    name: String,
    high: Bits,
    address: Bits,
    last_word: u32,
    bytes: [Bits; 4],
}

#[derive(Template)]
#[template(path = "lzh/sheet.md")]
struct Sheet {
    window: u32,
}

impl FromSpec for LzhDecoder {
    const NAME: &'static str = "lzh";
    const SUMMARY: &'static str =
        "LZ77 and Huffman bitstream decompressor: gzip's size at 32 bits a clock";

    fn keys() -> Vec<&'static Key> {
        vec![&WINDOW]
    }

    fn read(spec: &mut Reader, target: Target) -> Result<Self> {
        Ok(Self { codec: Lzh { window: spec.number(&WINDOW)? }, target })
    }
}

impl LzhDecoder {
    /// With 4-input LUTs, a shifter with a binary amount would be too deep for the lanes' loop.
    fn is_one_hot(&self) -> bool {
        self.target.lut_inputs() == 4
    }

    fn stored_length(&self) -> Bits {
        if self.is_one_hot() { Bits::new(CODE_BITS) } else { Bits::holding(CODE_BITS) }
    }

    fn entry(&self) -> Bits {
        Bits::new(8 + self.stored_length().width)
    }
}

impl Decoder for LzhDecoder {
    fn codec(&self) -> &dyn Codec {
        &self.codec
    }

    fn generate(&self, ports: Ports, rtl: &mut Rtl) -> Result<()> {
        const RUN_BITS: u32 = 9;
        let (last_word, length) = (self.codec.window - 1, Bits::new(self.codec.length_bits()));
        let (address, splitter) = (Bits::holding(last_word), Splitter(SHAPE));
        let high = Bits::new(address.width - 8);
        splitter.add_to(rtl)?;
        let (one_hot, stored, entry) = (self.is_one_hot(), self.stored_length(), self.entry());
        rtl.add(&Tables { name: rtl.name(), one_hot, stored })?;
        for (name, two_tables) in [("lane", false), ("lane_twice", true)] {
            let address = Bits::new(CODE_BITS + u32::from(two_tables));
            let (name, last_entry) = (format!("{}__{name}", rtl.name()), (1 << address.width) - 1);
            rtl.add(&Lane { name, two_tables, one_hot, stored, entry, address, last_entry })?;
        }
        rtl.add(&Tokens {
            name: rtl.name(),
            end: Bits::new(8).hex(END.into()),
            high,
            high_bits: Bits::at(length.width, high.width),
            length,
            length_padding: RUN_BITS - length.width,
        })?;
        let bytes = [0, 8, 16, 24].map(|lsb| Bits::at(lsb, 8));
        rtl.add(&Words { name: rtl.name(), high, address, last_word, bytes })?;
        rtl.add(&Top { ports, name: rtl.name(), splitter, stored, high })
    }

    fn data_sheet(&self) -> Result<String> {
        render(&Sheet { window: self.codec.window })
    }

    /// Fitted to Yosys's counts.
    fn cost(&self) -> Cost {
        let (target, address) = (self.target, self.codec.window.ilog2());
        let lanes = 5 * if self.is_one_hot() { 74 } else { 20 };
        let luts = lanes + 32 * target.mux_luts(3) + 3 * address + 170;
        let tables = 4 * target.brams(1 << CODE_BITS, self.entry().width)
            + target.brams(2 << CODE_BITS, self.entry().width);
        let brams = tables + target.brams(self.codec.window, 32);
        Splitter(SHAPE).cost(target) + Cost { luts, ffs: 230 + 3 * address, brams }
    }
}

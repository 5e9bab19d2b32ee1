//! The register file that says on which chain each module starts.

use askama::Template;

use crate::generators::verilog::Bits;
use crate::generators::{Cost, Rtl, Target};
use crate::host::Result;

/// The module `<name>__positions`.
#[derive(Clone, Copy)]
pub(crate) struct Positions {
    pub address_bits: u32,
    pub chains: u32,
}

#[derive(Template)]
#[template(path = "parts/positions.v")]
struct Module {
    name: String,
    address: Bits,
    position: Bits,
    entries: Bits,
}

impl Positions {
    pub fn position(self) -> Bits {
        Bits::holding(self.chains - 1)
    }

    pub fn add_to(self, rtl: &mut Rtl) -> Result<()> {
        rtl.add(&Module {
            name: rtl.name(),
            address: Bits::new(self.address_bits),
            position: self.position(),
            entries: Bits::new(1 << self.address_bits),
        })
    }

    pub fn cost(self, target: Target) -> Cost {
        let (entries, width) = (1_u32 << self.address_bits, self.position().width);
        if target == Target::Ice40 {
            let luts = entries + width * target.mux_luts(entries);
            return Cost { luts, ffs: entries * width, brams: 0 };
        }
        // Distributed RAM with two ports takes two LUTs for each LUT's worth of bits.
        let banks = entries.div_ceil(1 << target.lut_inputs());
        let enables = if banks > 1 { banks } else { 0 };
        Cost { luts: width * (2 * banks + target.mux_luts(banks)) + enables, ..Cost::default() }
    }
}

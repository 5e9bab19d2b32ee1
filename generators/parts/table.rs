//! A look-up table that is filled by shifting: the heart of a select generator.

use askama::Template;

use super::ShiftRegister;
use super::srl::Srl;
use crate::generators::verilog::Bits;
use crate::generators::{Cost, Rtl, Target};
use crate::host::Result;

/// The module `<name>__table`, with 4 to 8 address bits. It powers up all ones.
#[derive(Clone, Copy)]
pub(crate) struct Table {
    pub address_bits: u32,
}

#[derive(Template)]
#[template(path = "parts/table.v")]
struct Inferred {
    name: String,
    address: Bits,
    entries: Bits,
    kept: Bits,
}

#[derive(Template)]
#[template(path = "parts/table_srl.v")]
struct Instantiated {
    name: String,
    address: Bits,
    entries: Bits,
    srl: Srl,
    ones: String,
    stages: Bits,
    /// The address bits that pick the SRL.
    stage: Option<Bits>,
}

impl Table {
    fn entries(self) -> u32 {
        1 << self.address_bits
    }

    fn srl_depth(self, target: Target) -> Option<u32> {
        target.srl_depth().map(|depth| depth.min(self.entries()))
    }

    pub fn add_to(self, rtl: &mut Rtl) -> Result<()> {
        let name = rtl.name();
        let (address, entries) = (Bits::new(self.address_bits), Bits::new(self.entries()));
        let Some(depth) = self.srl_depth(rtl.target()) else {
            return rtl.add(&Inferred { name, address, entries, kept: Bits::new(entries.msb()) });
        };
        let (srl, low) = (Srl::new(depth), depth.ilog2());
        rtl.add_model(&srl)?;
        rtl.add(&Instantiated {
            name,
            address,
            entries,
            ones: srl.bits.hex((1 << depth) - 1),
            srl,
            stages: Bits::new(entries.width / depth),
            stage: (address.width > low).then(|| Bits::at(low, address.width - low)),
        })
    }

    /// The paths and widths of the regs that hold the entries in simulation, from entry 0 up.
    pub fn registers(self, target: Target) -> Vec<(String, u32)> {
        match self.srl_depth(target) {
            Some(depth) => {
                (0..self.entries() / depth).map(|n| (format!("stage{n}.bits"), depth)).collect()
            }
            None => vec![("bits".to_owned(), self.entries())],
        }
    }

    pub fn cost(self, target: Target) -> Cost {
        let depth = self.entries();
        if target.srl_depth().is_some() {
            return ShiftRegister { width: 1, depth }.cost(target);
        }
        // Synthesis infers no SRL whose tap and last stage are both read.
        Cost { luts: target.mux_luts(depth), ffs: depth, brams: 0 }
    }
}

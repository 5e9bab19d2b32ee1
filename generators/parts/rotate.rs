//! Turns lanes round, between the order of the chains and the order of a module's word.

use askama::Template;

use crate::generators::verilog::Bits;
use crate::generators::{Cost, Rtl, Target};
use crate::host::Result;

/// The module `<name>__align #(LANE)`, or its inverse `<name>__deal #(LANE)`, for 2 to 8 chains.
#[derive(Clone, Copy)]
pub(crate) struct Rotate {
    pub chains: u32,
    pub demultiplex: bool,
}

#[derive(Template)]
#[template(path = "parts/rotate.v")]
struct Module {
    name: String,
    chains: u32,
    demultiplex: bool,
    position: Bits,
    steps: Vec<Step>,
}

/// What one bit of the position does.
struct Step {
    from: String,
    to: String,
    /// The lanes that go from the bottom to the top.
    wrapped: u32,
}

impl Rotate {
    pub fn add_to(self, rtl: &mut Rtl) -> Result<()> {
        let Self { chains, demultiplex } = self;
        let position = Bits::holding(chains - 1);
        let after = |bits: u32| match bits {
            0 => "in".to_owned(),
            _ if bits == position.width => "out".to_owned(),
            _ => format!("by{}", 1 << (bits - 1)),
        };
        let step = |bit: u32| Step {
            from: after(bit),
            to: after(bit + 1),
            wrapped: if demultiplex { chains - (1 << bit) } else { 1 << bit },
        };
        let steps = (0..position.width).map(step).collect();
        rtl.add(&Module { name: rtl.name(), chains, demultiplex, position, steps })
    }

    pub fn cost(self, lane: u32, target: Target) -> Cost {
        let steps = Bits::holding(self.chains - 1).width;
        let levels = if target.lut_inputs() == 6 { steps.div_ceil(2) } else { steps };
        Cost { luts: self.chains * lane * levels, ..Cost::default() }
    }
}

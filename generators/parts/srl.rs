//! Xilinx's shift-register LUTs.

use askama::Template;

use crate::generators::verilog::Bits;

/// A cell, which renders as its simulation model.
#[derive(Template, Clone)]
#[template(path = "primitives/srl.v")]
pub(super) struct Srl {
    pub cell: &'static str,
    pub bits: Bits,
    kept: Bits,
}

impl Srl {
    /// The depth is 16 or 32.
    pub fn new(depth: u32) -> Self {
        let cell = if depth == 16 { "SRLC16E" } else { "SRLC32E" };
        Self { cell, bits: Bits::new(depth), kept: Bits::new(depth - 1) }
    }
}

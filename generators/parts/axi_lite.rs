//! An AXI4-Lite slave in front of a pipelined Wishbone bus.

use askama::Template;

use crate::generators::verilog::Bits;
use crate::generators::{Cost, Rtl, Target};
use crate::host::Result;

/// The module `<name>__axi_lite`, with byte addresses of this width on both sides.
///
/// A top takes its ports from `parts/axi_lite_ports.vh` and `parts/axi_lite_connections.vh`.
#[derive(Clone, Copy)]
pub(crate) struct AxiLite {
    pub address_bits: u32,
}

#[derive(Template)]
#[template(path = "parts/axi_lite.v")]
struct Bridge {
    name: String,
    address: Bits,
}

#[derive(Template)]
#[template(path = "parts/axi_lite_replies.v")]
struct Replies {
    name: String,
}

impl AxiLite {
    pub fn add_to(self, rtl: &mut Rtl) -> Result<()> {
        rtl.add(&Replies { name: rtl.name() })?;
        rtl.add(&Bridge { name: rtl.name(), address: Bits::new(self.address_bits) })
    }

    pub fn cost(self, target: Target) -> Cost {
        const CONTROL: Cost = Cost { luts: 44, ffs: 33, brams: 0 };
        const REPLY_BITS: u32 = 34;
        let requests = Cost { luts: self.address_bits, ffs: 2 * self.address_bits + 36, brams: 0 };
        let (luts, ffs) = match target {
            Target::Ice40 => (2 * REPLY_BITS, 4 * REPLY_BITS),
            _ if target.lut_inputs() == 4 => (2 * REPLY_BITS, 0),
            _ => (4 * REPLY_BITS.div_ceil(6), 0),
        };
        CONTROL + requests + Cost { luts, ffs, brams: 0 }
    }
}

//! A shift register of words with a movable tap: SRLs where the target has them.

use askama::Template;

use super::srl::Srl;
use crate::generators::verilog::Bits;
use crate::generators::{Cost, Rtl, Target};
use crate::host::Result;

/// The module `<name>__shift_register`. The depth is a power of two, at least 16.
#[derive(Clone, Copy)]
pub(crate) struct ShiftRegister {
    pub width: u32,
    pub depth: u32,
}

struct Ports {
    name: String,
    word: Bits,
    tap: Bits,
    depth: u32,
}

#[derive(Template)]
#[template(path = "parts/shift_register.v")]
struct Inferred {
    ports: Ports,
    history: Bits,
    kept: Bits,
}

#[derive(Template)]
#[template(path = "parts/shift_register_srl.v")]
struct Instantiated {
    ports: Ports,
    srl: Srl,
    /// The SRLs behind one another in each lane.
    stages: Bits,
    /// The tap's bits that address within an SRL, and those that pick the SRL.
    address: String,
    stage: Option<Bits>,
}

impl ShiftRegister {
    pub fn add_to(self, rtl: &mut Rtl) -> Result<()> {
        let Self { width, depth } = self;
        let tap = Bits::holding(depth - 1);
        let ports = Ports { name: rtl.name(), word: Bits::new(width), tap, depth };
        let Some(srl_depth) = rtl.target().srl_depth() else {
            return rtl.add(&Inferred {
                ports,
                history: Bits::new(depth),
                kept: Bits::new(depth - 1),
            });
        };
        let srl = Srl::new(srl_depth);
        let low = Bits::holding(srl_depth - 1);
        let stage = (depth > srl_depth).then(|| Bits::at(low.width, tap.width - low.width));
        let address =
            if stage.is_some() { format!("tap{low}") } else { low.extend("tap", tap.width) };
        rtl.add_model(&srl)?;
        rtl.add(&Instantiated {
            ports,
            srl,
            stages: Bits::new(depth.div_ceil(srl_depth)),
            address,
            stage,
        })
    }

    pub fn cost(self, target: Target) -> Cost {
        let Self { width, depth } = self;
        match target.counted_on().srl_depth() {
            Some(srl_depth) => {
                let stages = depth.div_ceil(srl_depth);
                Cost { luts: width * (stages + target.mux_luts(stages)), ..Cost::default() }
            }
            None => Cost { luts: width * target.mux_luts(depth), ffs: width * depth, brams: 0 },
        }
    }
}

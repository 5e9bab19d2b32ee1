//! One slot's share of a read chain.

use askama::Template;

use crate::generators::{Cost, Rtl, Target};
use crate::host::Result;

/// The module `<name>__link #(WIDTH)`.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// The inverted AND form, with a second input from further up the chain.
    pub bypass: bool,
    /// Two bits share a LUT where the target and the form allow it.
    pub packed: bool,
}

#[derive(Template)]
#[template(path = "parts/link.v")]
struct Inferred {
    name: String,
    bypass: bool,
}

#[derive(Template)]
#[template(path = "parts/link_packed.v")]
struct Packed {
    name: String,
    bypass: bool,
}

#[derive(Template)]
#[template(path = "primitives/lut6_2.v")]
struct DualLut;

impl Link {
    fn packs_on(self, target: Target) -> bool {
        self.packed && !self.bypass && target.has_dual_luts()
    }

    pub fn add_to(self, rtl: &mut Rtl) -> Result<()> {
        let (name, bypass) = (rtl.name(), self.bypass);
        if !self.packs_on(rtl.target()) {
            return rtl.add(&Inferred { name, bypass });
        }
        rtl.add_model(&DualLut)?;
        rtl.add(&Packed { name, bypass })
    }

    pub fn cost(self, width: u32, target: Target) -> Cost {
        let luts = if self.packs_on(target) { width.div_ceil(2) } else { width };
        Cost { luts, ..Cost::default() }
    }
}

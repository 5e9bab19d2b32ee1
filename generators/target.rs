//! The FPGA families, and what each offers a core.

use strum::{EnumString, IntoStaticStr, VariantNames};

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Target {
    Generic,
    Xc3s,
    Xc2v,
    Xc5v,
    Xc6s,
    Xc7,
    Xcup,
    Ice40,
    Ecp5,
}

impl Target {
    /// The family on which resources are counted.
    pub fn counted_on(self) -> Self {
        if self == Self::Generic { Self::Xc7 } else { self }
    }

    pub fn lut_inputs(self) -> u32 {
        if matches!(self, Self::Xc3s | Self::Xc2v | Self::Ice40 | Self::Ecp5) { 4 } else { 6 }
    }

    /// The bits in a shift-register LUT that a core may instantiate.
    pub fn srl_depth(self) -> Option<u32> {
        match self {
            Self::Xc3s | Self::Xc2v => Some(16),
            Self::Xc5v | Self::Xc6s | Self::Xc7 | Self::Xcup => Some(32),
            Self::Generic | Self::Ice40 | Self::Ecp5 => None,
        }
    }

    /// Whether a core may instantiate `LUT6_2`.
    pub fn has_dual_luts(self) -> bool {
        matches!(self, Self::Xc5v | Self::Xc6s | Self::Xc7 | Self::Xcup)
    }

    /// The LUTs in a multiplexer of this many one-bit inputs.
    pub fn mux_luts(self, inputs: u32) -> u32 {
        if self.lut_inputs() == 4 {
            (inputs - 1) * 3 / 4 + u32::from(inputs > 1)
        } else {
            (inputs - 1).div_ceil(3)
        }
    }

    /// The LUTs in a tree that reduces this many bits to one.
    pub fn tree_luts(self, inputs: u32) -> u32 {
        (inputs - 1).div_ceil(self.lut_inputs() - 1)
    }

    /// The block RAMs that hold a memory, in the shape that suits it best.
    pub fn brams(self, words: u32, width: u32) -> u32 {
        let (shallowest, widths): (u32, &[u32]) =
            if self == Self::Ice40 { (256, &[16, 8, 4, 2]) } else { (512, &[36, 18, 9, 4, 2, 1]) };
        let blocks = |(step, &bits)| words.div_ceil(shallowest << step) * width.div_ceil(bits);
        widths.iter().enumerate().map(blocks).fold(u32::MAX, u32::min)
    }
}

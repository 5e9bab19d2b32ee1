//! The device families, and the one synthesis command for each.

use crate::host::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    /// `lut_bits` is what one LUT holds as distributed RAM.
    Xilinx {
        name: &'static str,
        lut_bits: u32,
    },
    Ice40,
    Ecp5,
}

impl Family {
    pub(super) fn named(name: &str) -> Result<Self> {
        let xilinx =
            [("xc3s", 16), ("xc2v", 16), ("xc5v", 64), ("xc6s", 64), ("xc7", 64), ("xcup", 64)];
        match (name, xilinx.into_iter().find(|&(known, _)| known == name)) {
            (_, Some((name, lut_bits))) => Ok(Self::Xilinx { name, lut_bits }),
            ("ice40", _) => Ok(Self::Ice40),
            ("ecp5", _) => Ok(Self::Ecp5),
            _ => Err(Error::input(format!("there is no synthesis recipe for the family {name:?}"))),
        }
    }

    /// Wide multiplexers are off, so that all logic shows as LUTs.
    pub(super) fn recipe(self, top: &str) -> String {
        match self {
            Self::Xilinx { name, .. } => {
                format!(
                    "synth_xilinx -family {name} -flatten -noiopad -noclkbuf -nowidelut -top {top}"
                )
            }
            Self::Ice40 => format!("synth_ice40 -top {top}"),
            Self::Ecp5 => format!("synth_ecp5 -nowidelut -top {top}"),
        }
    }
}

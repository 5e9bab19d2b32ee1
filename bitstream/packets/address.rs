//! The families, and the fields of their frame addresses.

use serde::Serialize;

use crate::bitstream::device::Device;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
pub(crate) enum Family {
    #[strum(to_string = "Virtex-4")]
    Virtex4,
    #[strum(to_string = "Virtex-5")]
    Virtex5,
    #[strum(to_string = "Virtex-6")]
    Virtex6,
    #[strum(to_string = "7-series")]
    Series7,
    #[strum(to_string = "UltraScale+")]
    UltraScalePlus,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct FrameAddress {
    pub block: u32,
    /// UltraScale+ has no halves.
    pub bottom: bool,
    pub row: u32,
    pub column: u32,
    pub minor: u32,
}

impl Family {
    pub fn of(idcode: u32) -> Option<Self> {
        match idcode >> 21 & 0x7F {
            0x0B | 0x0F | 0x10 => Some(Self::Virtex4),
            0x14 | 0x15 | 0x17 | 0x19 | 0x22 => Some(Self::Virtex5),
            0x21 => Some(Self::Virtex6),
            0x1B => Some(Self::Series7),
            0x23..=0x25 => Some(Self::UltraScalePlus),
            _ => None,
        }
    }

    pub const fn frame_words(self) -> u32 {
        match self {
            Self::Virtex4 | Self::Virtex5 => 41,
            Self::Virtex6 => 81,
            Self::Series7 => 101,
            Self::UltraScalePlus => 93,
        }
    }

    pub fn address(self, far: u32) -> FrameAddress {
        // The lowest bit and the width of the block, half, row, column and minor.
        let fields = match self {
            Self::Virtex4 => [(19, 3), (22, 1), (14, 5), (6, 8), (0, 6)],
            Self::Virtex5 | Self::Virtex6 => [(21, 3), (20, 1), (15, 5), (7, 8), (0, 7)],
            Self::Series7 => [(23, 3), (22, 1), (17, 5), (7, 10), (0, 7)],
            Self::UltraScalePlus => [(24, 3), (0, 0), (18, 6), (8, 10), (0, 8)],
        };
        let [block, half, row, column, minor] =
            fields.map(|(lsb, width)| far >> lsb & ((1 << width) - 1));
        FrameAddress { block, bottom: half == 1, row, column, minor }
    }
}

impl FrameAddress {
    /// The first frame of a column in row `y` of a 7-series device.
    pub fn at(device: &Device, block: u32, column: u32, y: u32) -> Self {
        let (bottom, row) = device.half_and_row(y);
        Self { block, bottom, row, column, minor: 0 }
    }

    /// As the 7-series FAR holds it.
    pub fn word(self) -> u32 {
        let Self { block, bottom, row, column, minor } = self;
        block << 23 | u32::from(bottom) << 22 | row << 17 | column << 7 | minor
    }
}

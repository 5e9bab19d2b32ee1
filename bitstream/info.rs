//! What a bitstream file says about itself.

use std::fmt;

use serde::Serialize;

use super::ByteOrder;
use crate::host::Error;

/// How a file holds its payload.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum BitstreamFormat {
    /// Xilinx binary with a header.
    Bit,
    /// Xilinx binary without a header.
    Bin,
    /// Xilinx ASCII bits.
    Rbt,
    /// Intel HEX.
    Mcs,
    /// Plain bytes.
    Raw,
}

impl fmt::Display for BitstreamFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Bit => "Xilinx .bit",
            Self::Bin => "Xilinx .bin",
            Self::Rbt => "Xilinx .rbt",
            Self::Mcs => "Intel HEX (.mcs)",
            Self::Raw => "raw bytes",
        })
    }
}

/// The description of a bitstream file that `recogen inspect` prints.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct BitstreamInfo {
    /// The format, inside any gzip.
    pub format: BitstreamFormat,
    /// Whether gzip was removed.
    pub gzip: bool,
    /// The device, as the header spells it.
    pub part: Option<String>,
    /// The design's name, without the build options that follow it in the header.
    pub design: Option<String>,
    /// When the file was built, as the header spells it.
    pub date: Option<String>,
    /// The order that the file had; `None` unless the payload is Xilinx configuration data.
    pub byte_order: Option<ByteOrder>,
    /// The length of the payload.
    pub payload_bytes: u64,
    /// Where in the payload the Xilinx sync word starts.
    pub sync_offset: Option<u64>,
}

impl BitstreamInfo {
    pub(super) fn new(format: BitstreamFormat) -> Self {
        Self {
            format,
            gzip: false,
            part: None,
            design: None,
            date: None,
            byte_order: None,
            payload_bytes: 0,
            sync_offset: None,
        }
    }

    /// Takes the name from a header field such as `top;UserID=0XFFFFFFFF;Version=2021.1`.
    pub(super) fn set_design(&mut self, field: &str) {
        self.design = field.split(';').next().and_then(non_blank);
    }

    pub(super) fn empty_error(&self) -> Error {
        Error::input(match self.format {
            BitstreamFormat::Raw if self.gzip => "the file is empty once gzip is removed".into(),
            BitstreamFormat::Raw => "the file is empty".into(),
            format => format!("the payload of this {format} file is empty"),
        })
    }
}

pub(super) fn non_blank(field: &str) -> Option<String> {
    Some(field.trim().to_owned()).filter(|field| !field.is_empty())
}

//! The layout of a 7-series device: clock-region rows, and what each column in them is.

mod file;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::LazyLock;

use strum::{Display, EnumString, VariantNames};

use crate::host::{Error, Result, read_text};

/// Frames of block type 1 in one column of block RAM.
pub(crate) const CONTENT_FRAMES: u32 = 128;

static BUILT_IN: LazyLock<Vec<Device>> = LazyLock::new(|| {
    let parts = [
        include_str!("parts/xc7z010.toml"),
        include_str!("parts/xc7z020.toml"),
        include_str!("parts/xc7a35t.toml"),
        include_str!("parts/xc7a100t.toml"),
    ];
    parts.iter().map(|text| file::parse(text, "").expect("a built-in part is valid")).collect()
});

/// What a column holds. An `_L` column shares its interconnect with the `_R` column after it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE", ascii_case_insensitive)]
pub(crate) enum ColumnKind {
    ClbllL,
    ClbllR,
    ClblmL,
    ClblmR,
    BramL,
    BramR,
    DspL,
    DspR,
    Io,
    Cmt,
    Clock,
    Config,
    Gt,
    /// Partly covered by the hard block.
    Pcie,
    /// Has frames but no fabric.
    Absent,
}

impl ColumnKind {
    pub fn is_bram(self) -> bool {
        matches!(self, Self::BramL | Self::BramR)
    }

    fn usual_frames(self) -> u32 {
        match self {
            Self::BramL | Self::BramR | Self::DspL | Self::DspR => 28,
            Self::Cmt | Self::Clock => 30,
            Self::Gt => 32,
            Self::Io => 42,
            _ => 36,
        }
    }
}

/// One column within one clock-region row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Column {
    pub kind: ColumnKind,
    /// Its frames of block type 0.
    pub frames: u32,
    /// Its number in block type 1, if it has frames there.
    pub content: Option<u32>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Device {
    /// Letters, digits, `-` and `_` only.
    pub name: String,
    /// Without the revision. A table of columns gives none.
    pub idcode: Option<u32>,
    /// How many of the rows are in the bottom half.
    pub bottom_rows: u32,
    /// From the bottom of the die up, each from left to right. None is empty.
    pub rows: Vec<Vec<Column>>,
}

impl Device {
    /// The bits of an IDCODE that name the device. The others are its revision.
    pub const IDCODE_MASK: u32 = 0x0FFF_FFFF;

    /// A built-in part, with or without its package and speed grade, or else a device file.
    pub fn find(part_or_file: &Path) -> Result<Self> {
        if let Some(device) = part_or_file.to_str().and_then(Self::named) {
            return Ok(device);
        }
        if !part_or_file.exists() {
            return Err(Error::input(format!(
                "unknown device `{}`: give a device file or one of {}",
                part_or_file.display(),
                Self::built_in_names()
            )));
        }
        let text = read_text(part_or_file, "a device file", 1)?;
        let stem = part_or_file.file_stem().unwrap_or_default().to_string_lossy();
        file::parse(&text, stem.trim_end_matches("-columns"))
            .map_err(|error| error.in_file(part_or_file))
    }

    /// The built-in part that a name such as `xc7z020clg400-1` or `7a35t` stands for.
    pub fn named(part: &str) -> Option<Self> {
        let part = part.trim().to_ascii_lowercase();
        let matches = |device: &&Self| {
            let rest = part.trim_start_matches("xc").strip_prefix(&device.name[2..]);
            rest.is_some_and(|rest| !rest.contains(['.', '/', '\\']))
        };
        BUILT_IN.iter().find(matches).cloned()
    }

    pub fn with_idcode(idcode: u32) -> Option<Self> {
        BUILT_IN.iter().find(|device| device.idcode == Some(idcode & Self::IDCODE_MASK)).cloned()
    }

    pub fn built_in_names() -> String {
        BUILT_IN.iter().map(|device| device.name.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// Column `x` of row `y`, if the device has one there.
    pub fn column(&self, x: i64, y: i64) -> Option<Column> {
        self.rows.get(usize::try_from(y).ok()?)?.get(usize::try_from(x).ok()?).copied()
    }

    /// The columns of the longest row.
    pub fn width(&self) -> u32 {
        self.rows.iter().map(|row| row.len() as u32).max().unwrap_or(0)
    }

    pub fn height(&self) -> u32 {
        self.rows.len() as u32
    }

    /// Whether row `y` is in the bottom half, and its number there. Both count from the middle.
    pub fn half_and_row(&self, y: u32) -> (bool, u32) {
        match y.checked_sub(self.bottom_rows) {
            Some(row) => (false, row),
            None => (true, self.bottom_rows - 1 - y),
        }
    }

    /// The inverse of [`Device::half_and_row`].
    pub fn y(&self, bottom: bool, row: u32) -> Option<u32> {
        (0..self.height()).find(|&y| self.half_and_row(y) == (bottom, row))
    }

    /// The rows in the order of their frame addresses.
    pub fn rows_by_address(&self) -> impl Iterator<Item = u32> + use<> {
        (self.bottom_rows..self.height()).chain((0..self.bottom_rows).rev())
    }
}

//! Moves a 7-series partial bitstream to another place on its device.

mod coverage;
mod file;
mod module;
pub(crate) mod sample;
#[cfg(test)]
mod tests;

use coverage::Cell;
pub(crate) use coverage::{Coverage, Region};
pub use file::{Partial, Place};
pub(crate) use module::{Module, Offset};

use super::device::{Column, ColumnKind};
use super::packets::Family;

pub(crate) const FRAME_WORDS: u32 = Family::Series7.frame_words();
/// The frames of padding after the last column of a row.
const ROW_PADS: u32 = 2;

/// Block 2 is a mask with a frame for each column. Outside the region, one word is a mark.
pub(crate) const MASK_FAR: u32 = 0x0100_0000;
pub(crate) const MARK_INDEX: u32 = 50;
pub(crate) const MARK: u32 = 0xE000_09BC;

/// Whether the mask marks this column when it is outside the region. Logic that a hard block has
/// displaced is never marked.
pub(crate) fn takes_mark(column: Column) -> bool {
    !(column.kind == ColumnKind::Absent
        || (column.kind == ColumnKind::Config && column.frames > 30))
}

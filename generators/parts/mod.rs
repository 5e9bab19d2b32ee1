//! Modules that more than one core can use.

mod aligner;
mod axi_lite;
mod crc32;
mod link;
mod packets;
mod positions;
mod rotate;
mod shift_register;
mod splitter;
mod srl;
mod table;

pub(super) use aligner::Aligner;
pub(super) use axi_lite::AxiLite;
pub(super) use crc32::Crc32;
pub(super) use link::Link;
pub(super) use packets::Packets;
pub(super) use positions::Positions;
pub(super) use rotate::Rotate;
pub(super) use shift_register::ShiftRegister;
pub(crate) use splitter::Splitter;
pub(super) use table::Table;

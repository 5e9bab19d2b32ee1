//! Modules that more than one core can use.

mod crc32;
mod shift_register;

pub(super) use crc32::Crc32;
pub(super) use shift_register::ShiftRegister;

//! Ranges and sized constants, so that templates need no arithmetic.

// Templates pass fields by reference, and arithmetic by value.
use std::borrow::Borrow;
use std::fmt;

/// A run of bits, shown as `[msb:lsb]`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Bits {
    pub lsb: u32,
    pub width: u32,
}

impl Bits {
    pub fn new(width: u32) -> Self {
        Self::at(0, width)
    }

    pub fn at(lsb: u32, width: u32) -> Self {
        Self { lsb, width }
    }

    /// Wide enough for the numbers from 0 to `largest`.
    pub fn holding(largest: u32) -> Self {
        Self::new(largest.max(1).ilog2() + 1)
    }

    pub fn msb(self) -> u32 {
        self.lsb + self.width - 1
    }

    /// What stands before the name in a declaration: nothing for one bit.
    pub fn range(self) -> String {
        if self.width == 1 { String::new() } else { format!("{self} ") }
    }

    /// A constant with every bit set.
    pub fn ones(self) -> String {
        if self.width == 1 { "1'b1".into() } else { format!("{{{}{{1'b1}}}}", self.width) }
    }

    /// A decimal constant of this width.
    pub fn of(self, value: impl Borrow<u32>) -> String {
        format!("{}'d{}", self.width, value.borrow())
    }

    /// A hexadecimal constant of this width.
    pub fn hex(self, value: u64) -> String {
        format!("{}'h{value:0digits$x}", self.width, digits = self.width.div_ceil(4) as usize)
    }

    /// `signal`, which has `width` bits, with zeros in front to make it this wide.
    pub fn extend(self, signal: &str, width: impl Borrow<u32>) -> String {
        match self.width - width.borrow() {
            0 => signal.to_owned(),
            missing => format!("{{{}, {signal}}}", Self::new(missing).of(0)),
        }
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}:{}]", self.msb(), self.lsb)
    }
}

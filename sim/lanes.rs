//! Ports that hold a row of equally wide lanes.

use fastrand::Rng;

use super::verilator::Pin;
use super::{Dut, ensure};
use crate::host::Result;

/// The bits of a lane in pieces of 64, lowest first.
pub(super) type Lane = Vec<u64>;

#[derive(Clone, Copy)]
pub(super) struct Lanes {
    name: &'static str,
    /// A port of no bits does not exist. It reads as zero, and ignores what it is given.
    pin: Option<Pin>,
    bits: u32,
    width: u32,
}

impl Lanes {
    pub fn new(dut: &Dut, name: &'static str, count: u32, width: u32) -> Result<Self> {
        Self::cut(dut, name, count * width, width)
    }

    /// A port of so many bits. What its lanes have beyond them reads as zero.
    pub fn cut(dut: &Dut, name: &'static str, bits: u32, width: u32) -> Result<Self> {
        let pin = (bits > 0).then(|| dut.port(name, bits)).transpose()?;
        Ok(Self { name, pin, bits, width })
    }

    /// Where each piece of a lane lies in the port, and its width.
    fn pieces(&self, index: u32) -> impl Iterator<Item = (u32, u32)> + use<> {
        let (bits, start) = (self.bits, index * self.width);
        let end = bits.min(start + self.width);
        let piece = move |lsb: u32| (lsb.min(bits), end.saturating_sub(lsb).min(64));
        (0..self.width.div_ceil(64)).map(move |n| piece(start + 64 * n))
    }

    fn read<'a>(&self, dut: &'a Dut, index: u32) -> impl Iterator<Item = u64> + use<'a> {
        let pin = self.pin;
        self.pieces(index).map(move |(lsb, width)| pin.map_or(0, |pin| dut.field(pin, lsb, width)))
    }

    pub fn zero(&self) -> Lane {
        self.pieces(0).map(|_| 0).collect()
    }

    pub fn random(&self, rng: &mut Rng) -> Lane {
        self.pieces(0).map(|(_, width)| rng.u64(..) >> (64 - width)).collect()
    }

    pub fn get(&self, dut: &Dut, index: u32) -> Lane {
        self.read(dut, index).collect()
    }

    /// The low 64 bits of a lane.
    pub fn number(&self, dut: &Dut, index: u32) -> u64 {
        self.read(dut, index).next().unwrap_or(0)
    }

    /// Drives a lane, with zeros after the pieces that are given.
    pub fn set(&self, dut: &mut Dut, index: u32, lane: &[u64]) {
        let Some(pin) = self.pin else { return };
        for (n, (lsb, width)) in self.pieces(index).enumerate() {
            dut.set_field(pin, lsb, width, lane.get(n).copied().unwrap_or(0));
        }
    }

    pub fn drive(&self, dut: &mut Dut, lanes: &[Lane]) {
        (0..).zip(lanes).for_each(|(index, lane)| self.set(dut, index, lane));
    }

    /// Drives every bit of the port at random.
    pub fn scramble(&self, dut: &mut Dut, rng: &mut Rng) {
        let Some(pin) = self.pin else { return };
        for lsb in (0..self.bits).step_by(64) {
            dut.set_field(pin, lsb, (self.bits - lsb).min(64), rng.u64(..));
        }
    }

    /// Checks a lane, as far as it lies in the port.
    pub fn expect_lane(&self, dut: &Dut, index: u32, wanted: &[u64]) -> Result<()> {
        let kept = |((_, width), piece): ((u32, u32), &u64)| piece & !u64::MAX.unbounded_shl(width);
        ensure!(
            self.read(dut, index).eq(self.pieces(index).zip(wanted).map(kept)),
            "lane {index} of `{}` is {:x?}, not {wanted:x?}",
            self.name,
            self.get(dut, index)
        );
        Ok(())
    }

    pub fn expect(&self, dut: &Dut, lanes: &[Lane]) -> Result<()> {
        (0..).zip(lanes).try_for_each(|(index, wanted)| self.expect_lane(dut, index, wanted))
    }
}

/// A port of up to 64 bits that a core may lack.
#[derive(Clone, Copy)]
pub(super) struct Word(Option<Pin>);

impl Word {
    pub fn new(dut: &Dut, name: &str, bits: u32) -> Result<Self> {
        (bits > 0).then(|| dut.port(name, bits)).transpose().map(Self)
    }

    pub fn get(self, dut: &Dut) -> u64 {
        self.0.map_or(0, |pin| dut.get(pin))
    }

    pub fn set(self, dut: &mut Dut, value: impl Into<u64>) {
        if let Some(pin) = self.0 {
            dut.set(pin, value.into());
        }
    }
}

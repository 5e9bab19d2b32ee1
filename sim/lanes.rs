//! Ports that hold a row of equally wide lanes.

use fastrand::Rng;

use crate::host::Result;
use crate::sim::verilator::Pin;
use crate::sim::{Dut, ensure};

/// The bits of a lane in pieces of 64, lowest first.
pub(super) type Lane = Vec<u64>;

pub(super) struct Lanes {
    name: &'static str,
    pin: Pin,
    width: u32,
}

impl Lanes {
    pub fn new(dut: &Dut, name: &'static str, count: u32, width: u32) -> Result<Self> {
        Ok(Self { name, pin: dut.port(name, count * width)?, width })
    }

    /// Where each piece of a lane lies in the port, and its width.
    fn pieces(&self, index: usize) -> impl Iterator<Item = (u32, u32)> {
        let (width, start) = (self.width, index as u32 * self.width);
        (0..width).step_by(64).map(move |bit| (start + bit, (width - bit).min(64)))
    }

    pub fn zero(&self) -> Lane {
        self.pieces(0).map(|_| 0).collect()
    }

    pub fn random(&self, rng: &mut Rng) -> Lane {
        self.pieces(0).map(|(_, width)| rng.u64(..) >> (64 - width)).collect()
    }

    pub fn drive(&self, dut: &mut Dut, lanes: &[Lane]) {
        for (index, lane) in lanes.iter().enumerate() {
            for ((lsb, width), &piece) in self.pieces(index).zip(lane) {
                dut.set_field(self.pin, lsb, width, piece);
            }
        }
    }

    pub fn expect(&self, dut: &Dut, lanes: &[Lane]) -> Result<()> {
        for (index, wanted) in lanes.iter().enumerate() {
            let found: Lane =
                self.pieces(index).map(|(lsb, width)| dut.field(self.pin, lsb, width)).collect();
            let name = self.name;
            ensure!(found == *wanted, "lane {index} of `{name}` is {found:x?}, not {wanted:x?}");
        }
        Ok(())
    }
}

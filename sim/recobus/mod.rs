//! The bench of `recobus`: modules are loaded, moved and removed under continuous traffic.
//!
//! [`floor`] is the model, [`plan`] decides what to load, and [`slots`] checks what every bus has.
//! [`raw`] and [`bus`] add the traffic of their kind of port.

mod bus;
mod floor;
mod plan;
mod raw;
mod script;
mod slots;

use fastrand::Rng;

use super::{Bench, Dut, Script};
use crate::generators::Port;
use crate::generators::recobus::{self, Recobus};
use crate::host::{Report, Result};

impl Bench for Recobus {
    fn script(&self, script: &mut Script) {
        script::write(self, script);
    }

    fn run(&self, dut: &mut Dut, rng: &mut Rng, _: Option<&[u8]>) -> Result<Report> {
        match self.port {
            recobus::Port::Raw(port) => raw::run(self, port, dut, rng),
            recobus::Port::Bus(port) => bus::run(self, port, dut, rng),
        }
    }

    fn harness(&self, top: &str, ports: &[Port]) -> Result<Option<String>> {
        (!self.is_static()).then(|| self.loading_harness(top, ports)).transpose()
    }
}

fn one_in(rng: &mut Rng, n: u32) -> bool {
    rng.u32(..n) == 0
}

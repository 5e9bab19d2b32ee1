//! The bench of `recobus`.

use fastrand::Rng;

use super::{Bench, Dut};
use crate::generators::Port;
use crate::generators::recobus::Recobus;
use crate::host::{Error, Report, Result};

impl Bench for Recobus {
    fn run(&self, _: &mut Dut, _: &mut Rng, _: Option<&[u8]>) -> Result<Report> {
        Err(Error::input("recobus has no bench"))
    }

    fn harness(&self, top: &str, ports: &[Port]) -> Result<Option<String>> {
        (!self.is_static()).then(|| self.loading_harness(top, ports)).transpose()
    }
}

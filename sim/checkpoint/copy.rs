//! One instance of the transformed design, and its place in the original's run.

use fastrand::Rng;

use super::bus::Driver;
use super::port::{Job, Port, Streams};
use super::script::Script;
use super::wires::{Value, Wires};
use crate::generators::checkpoint::{Checkpoint, Interface};
use crate::host::Result;
use crate::sim::verilator::Pin;
use crate::sim::{Dut, ensure};

pub(super) struct Copy<'a> {
    pub dut: &'a mut Dut,
    /// For messages.
    pub name: &'static str,
    /// The cycle of the script that it runs next.
    pub at: usize,
    wires: Wires,
    port: Box<dyn Port>,
    rst: Pin,
    run: Pin,
    error: Pin,
}

/// What the design's own inputs get in a cycle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Feed {
    /// The script's. If the design advances, its outputs must be the original's.
    Follow,
    /// The script's, while the design is somewhere else.
    Wait,
    Noise,
}

impl<'a> Copy<'a> {
    pub fn new(
        dut: &'a mut Dut,
        core: &Checkpoint,
        name: &'static str,
        pipelined: bool,
    ) -> Result<Self> {
        Ok(Self {
            wires: Wires::new(dut, &core.netlist)?,
            port: match core.interface {
                Interface::Stream => Box::new(Streams::new(dut, core)?),
                _ => Box::new(Driver::new(dut, core, pipelined)?),
            },
            rst: dut.port("ckpt_rst", 1)?,
            run: dut.port("ckpt_run", 1)?,
            error: dut.port("ckpt_error", 1)?,
            dut,
            name,
            at: 0,
        })
    }

    /// Starts as the original does.
    pub fn rest(&mut self, script: &Script) {
        self.wires.drive(self.dut, &script.stimulus.at_rest());
        self.dut.settle();
    }

    /// One clock cycle. Returns whether the design advanced.
    pub fn cycle(
        &mut self,
        script: &mut Script,
        rng: &mut Rng,
        feed: Feed,
        job: Option<&mut Job>,
    ) -> Result<bool> {
        let expected = (feed != Feed::Noise).then(|| script.cycle(self.at));
        match expected {
            Some(cycle) => self.wires.drive(self.dut, &cycle.inputs),
            None => self.wires.drive(self.dut, &self.wires.noise(rng)),
        }
        self.port.drive(self.dut, rng, job.as_deref());
        self.dut.settle();
        let runs = self.dut.bit(self.run);
        if let Some(cycle) = expected.filter(|_| runs && feed == Feed::Follow) {
            self.compare(&cycle.outputs)?;
            self.at += 1;
        }
        self.port.sample(self.dut, job)?;
        self.dut.edge();
        Ok(runs)
    }

    fn compare(&self, expected: &[Value]) -> Result<()> {
        let outputs = self.wires.outputs.iter().zip(self.wires.sample(self.dut));
        for ((wire, found), expected) in outputs.zip(expected) {
            let (name, at) = (&wire.name, self.at);
            ensure!(
                found == *expected,
                "`{name}` is {found}, but {expected} in the original's cycle {at}"
            );
        }
        Ok(())
    }

    /// Follows the script with an idle port, in which the design must run.
    pub fn follow(&mut self, script: &mut Script, rng: &mut Rng, cycles: usize) -> Result<()> {
        for _ in 0..cycles {
            ensure!(
                self.cycle(script, rng, Feed::Follow, None)?,
                "ckpt_run is low with no request"
            );
        }
        Ok(())
    }

    /// A cycle of `ckpt_rst`, which gives up a job.
    pub fn reset(&mut self, script: &mut Script, rng: &mut Rng, feed: Feed) -> Result<()> {
        self.port.reset();
        self.wires.drive(self.dut, &script.cycle(self.at).inputs);
        self.port.drive(self.dut, rng, None);
        self.dut.set_bit(self.rst, true);
        self.dut.settle();
        self.at += usize::from(feed == Feed::Follow && self.dut.bit(self.run));
        self.dut.edge();
        self.dut.set_bit(self.rst, false);
        ensure!(self.cycle(script, rng, feed, None)?, "the design does not run after ckpt_rst");
        ensure!(!self.has_error(), "ckpt_error is high after ckpt_rst");
        Ok(())
    }

    pub fn has_error(&self) -> bool {
        self.dut.bit(self.error)
    }
}

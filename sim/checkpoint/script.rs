//! The original's uninterrupted run, made a cycle at a time as the copies need it.

use fastrand::Rng;

use super::original::Original;
use super::stimulus::Stimulus;
use super::wires::Value;
use crate::generators::checkpoint::Checkpoint;
use crate::host::Result;

pub(super) struct Script<'a> {
    /// It stands in the last cycle so far: its inputs are applied, and its edge is yet to come.
    pub original: Original<'a>,
    pub stimulus: Stimulus,
    cycles: Vec<Cycle>,
    /// The level of `safe_when` that allows a save, if there is one.
    safe_level: Option<bool>,
    rng: Rng,
}

pub(super) struct Cycle {
    pub inputs: Vec<Value>,
    pub outputs: Vec<Value>,
    /// Whether this state may be saved, unless that cannot be seen.
    pub safe: Option<bool>,
}

impl<'a> Script<'a> {
    pub fn new(core: &'a Checkpoint, rng: Rng) -> Result<Self> {
        let (mut original, stimulus) = (Original::build(core)?, Stimulus::new(&core.netlist));
        // A simulator sees an asynchronous reset only by its edge, so the first cycle needs one.
        original.wires.drive(&mut original.dut, &stimulus.at_rest());
        original.dut.settle();
        Ok(Self {
            original,
            stimulus,
            cycles: Vec::new(),
            safe_level: core.safe_when.as_ref().map(|it| it.level),
            rng,
        })
    }

    /// The number of the cycle that the original stands in.
    pub fn last(&self) -> usize {
        self.cycles.len().saturating_sub(1)
    }

    pub fn cycle(&mut self, number: usize) -> &Cycle {
        while self.cycles.len() <= number {
            let original = &mut self.original;
            if !self.cycles.is_empty() {
                original.dut.edge();
            }
            let inputs = self.stimulus.next(&mut self.rng);
            original.wires.drive(&mut original.dut, &inputs);
            original.dut.settle();
            let safe = match self.safe_level {
                None => Some(true),
                Some(level) => original.safe_signal().map(|signal| signal == level),
            };
            self.cycles.push(Cycle { inputs, outputs: original.wires.sample(&original.dut), safe });
        }
        &self.cycles[number]
    }
}

//! A record of the ports while a bench runs.

use super::vectors::fields;
use crate::sim::verilator::{Instance, Pin};

const MOST_STEPS: usize = 8000;
/// Wide designs get fewer steps, to keep the vectors to a few megabytes.
const MOST_BITS: usize = 8 << 20;

pub(super) struct Wire {
    pub name: String,
    pub width: u32,
    pub pin: Pin,
}

/// The inputs are set and the design settles; then there may be a clock edge.
pub(super) struct Step {
    pub inputs: Vec<u64>,
    outputs: Vec<u64>,
    pub edge: bool,
}

pub(in crate::sim) struct Tape {
    pub(super) inputs: Vec<Wire>,
    pub(super) outputs: Vec<Wire>,
    most_steps: usize,
    /// Since the last power-up.
    steps: Vec<Step>,
    /// The earlier run from power-up in which the outputs changed most.
    best: Vec<Step>,
}

pub(super) fn read(instance: &Instance, wires: &[Wire]) -> Vec<u64> {
    let fields = wires.iter().flat_map(|wire| fields(wire.width).map(|field| (wire.pin, field)));
    fields.map(|(pin, (lsb, width))| instance.field(pin, lsb, width)).collect()
}

impl Tape {
    pub fn new(instance: &Instance, clock: Option<&str>) -> Self {
        let (mut inputs, mut outputs, mut bits) = (Vec::new(), Vec::new(), 1);
        for (name, width, is_input, pin) in instance.pins().filter(|it| Some(it.0) != clock) {
            bits += width as usize;
            let side = if is_input { &mut inputs } else { &mut outputs };
            side.push(Wire { name: name.to_owned(), width, pin });
        }
        let most_steps = (MOST_BITS / bits).clamp(500, MOST_STEPS);
        Self { inputs, outputs, most_steps, steps: Vec::new(), best: Vec::new() }
    }

    pub fn note(&mut self, instance: &Instance, edge: bool) {
        if self.steps.len() < self.most_steps {
            let (inputs, outputs) = (read(instance, &self.inputs), read(instance, &self.outputs));
            match self.steps.last_mut() {
                Some(last) if !last.edge && last.inputs == inputs => last.edge = edge,
                _ => self.steps.push(Step { inputs, outputs, edge }),
            }
        }
    }

    /// The design is powered up afresh, which a testbench cannot do.
    pub fn cut(&mut self) {
        let changes =
            |steps: &[Step]| steps.windows(2).filter(|it| it[0].outputs != it[1].outputs).count();
        let steps = std::mem::take(&mut self.steps);
        if self.best.is_empty() || changes(&steps) > changes(&self.best) {
            self.best = steps;
        }
    }

    pub(super) fn take_steps(&mut self) -> Vec<Step> {
        self.cut();
        std::mem::take(&mut self.best)
    }
}

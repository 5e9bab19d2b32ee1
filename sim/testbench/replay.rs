//! A testbench for any core: the start of a run that its bench has passed, cycle by cycle.

use fastrand::Rng;

use super::tape::{Step, Tape, Wire, read};
use super::vectors::{Row, Then, Vectors, fields};
use super::{BANNER, path};
use crate::host::{Result, Source};
use crate::sim::verilator::Model;
use crate::sim::{Bench, Dut, Trial};

/// An output bit is checked only if it is the same after this many random power-ups.
const POWER_UPS: u64 = 48;

impl Trial<'_> {
    /// Runs the bench, and writes down what it drove and what the core answered.
    pub fn testbench(&self, bench: &dyn Bench) -> Result<Vec<Source>> {
        let model = self.model(bench)?;
        let seed = bench.powers_up_at_random().then_some(self.seed);
        let mut dut = Dut::new(&model, seed, bench.clock(), None)?;
        dut.tape = Some(Box::new(Tape::new(&dut, bench.clock())));
        bench.run(&mut dut, &mut Rng::with_seed(self.seed), None)?;
        dut.still_running()?;
        let Some(mut tape) = dut.tape.take() else { return Ok(Vec::new()) };
        let steps = tape.take_steps();

        let play = |seed| replay(&model, seed, bench.clock(), &tape, &steps);
        let expected = play(None)?;
        let mut checked = Vec::from_iter(expected.iter().map(|step| vec![u64::MAX; step.len()]));
        // Before the first edge, which resets the core, no number of power-ups shows every state.
        let first_edge = steps.iter().position(|step| step.edge).map_or(0, |step| step + 1);
        checked[..first_edge].iter_mut().for_each(|masks| masks.fill(0));
        for seed in 0..POWER_UPS {
            let other = play(Some(seed))?;
            let pairs = expected.iter().flatten().zip(other.iter().flatten());
            checked.iter_mut().flatten().zip(pairs).for_each(|(mask, (a, b))| *mask &= !(a ^ b));
        }
        let row = |((step, expected), checked): ((Step, _), _)| {
            let then = if step.edge { Then::CheckAndClock } else { Then::Check };
            Row { then, inputs: step.inputs, expected, checked }
        };
        let columns = |wires: &[Wire]| wires.iter().map(|it| (it.name.clone(), it.width)).collect();
        let harness = bench.harness(self.top, self.ports)?;
        let vectors = Vectors {
            top: self.top,
            module: format!("{}{}", self.top, if harness.is_some() { "__harness" } else { "" }),
            purpose: "Replays a run that agreed with the reference model of",
            clock: bench.clock(),
            inputs: columns(&tape.inputs),
            outputs: columns(&tape.outputs),
            rows: steps.into_iter().zip(expected).zip(checked).map(row).collect(),
            allows_unknown: !bench.powers_up_at_random(),
        };
        let mut files = vectors.files()?;
        let text = harness.map(|text| format!("// {BANNER}\n{text}"));
        files.extend(text.map(|text| Source { path: path(self.top, "harness.v"), text }));
        Ok(files)
    }
}

/// The outputs in each step.
fn replay(
    model: &Model,
    seed: Option<u64>,
    clock: Option<&str>,
    tape: &Tape,
    steps: &[Step],
) -> Result<Vec<Vec<u64>>> {
    let mut dut = Dut::new(model, seed, clock, None)?;
    let play = |step: &Step| {
        let fields =
            tape.inputs.iter().flat_map(|wire| fields(wire.width).map(|it| (wire.pin, it)));
        for ((pin, (lsb, width)), &value) in fields.zip(&step.inputs) {
            dut.set_field(pin, lsb, width, value);
        }
        dut.settle();
        let outputs = read(&dut, &tape.outputs);
        if step.edge {
            dut.edge();
        }
        outputs
    };
    Ok(steps.iter().map(play).collect())
}

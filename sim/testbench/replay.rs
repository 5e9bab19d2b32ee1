//! A testbench for any core: the start of a run that its bench has passed, cycle by cycle.

use askama::Template;
use fastrand::Rng;

use super::tape::{Step, Tape, Wire, read};
use super::{BANNER, files, path};
use crate::generators::identifier;
use crate::host::{Result, Source};
use crate::sim::verilator::Model;
use crate::sim::{Bench, Dut, Trial};

/// An output bit is checked only if it is the same after this many random power-ups.
const POWER_UPS: u64 = 48;

#[derive(Template)]
#[template(path = "testbench/replay.v")]
struct Testbench<'a> {
    top: &'a str,
    module: String,
    vectors: String,
    clock: Option<String>,
    steps: usize,
    inputs: Vec<Place>,
    outputs: Vec<Place>,
    in_bits: u32,
    out_bits: u32,
    /// Whether the design is the user's, whose registers may rightly stay unknown.
    allows_unknown: bool,
}

/// Where a port lies in a vector. Each takes whole hex digits.
struct Place {
    port: String,
    lsb: u32,
    width: u32,
}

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
        let mut vectors =
            String::from("// Edge, inputs, expected outputs, and which of those to check\n");
        for ((step, expected), checked) in steps.iter().zip(expected).zip(checked) {
            let expected =
                Vec::from_iter(expected.iter().zip(&checked).map(|(bits, mask)| bits & mask));
            let outputs = [expected, checked].map(|words| hex(&tape.outputs, &words)).concat();
            vectors +=
                &format!("{}{}{outputs}\n", u8::from(step.edge), hex(&tape.inputs, &step.inputs));
        }

        let harness = bench.harness(self.top, self.ports)?;
        let ((inputs, in_bits), (outputs, out_bits)) =
            (places(&tape.inputs), places(&tape.outputs));
        let testbench = Testbench {
            top: self.top,
            module: format!("{}{}", self.top, if harness.is_some() { "__harness" } else { "" }),
            vectors: path(self.top, "tb.hex"),
            clock: bench.clock().map(identifier),
            steps: steps.len(),
            inputs,
            outputs,
            in_bits,
            out_bits,
            allows_unknown: !bench.powers_up_at_random(),
        };
        let mut files = files(self.top, &testbench, &vectors)?;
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
        let fields = tape.inputs.iter().flat_map(|wire| wire.fields().map(|it| (wire.pin, it)));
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

/// The places, and the bits that they take together.
fn places(wires: &[Wire]) -> (Vec<Place>, u32) {
    let total = wires.iter().map(|wire| wire.width.next_multiple_of(4)).sum();
    let mut lsb = total;
    let place = |wire: &Wire| {
        lsb -= wire.width.next_multiple_of(4);
        Place { port: identifier(&wire.name), lsb, width: wire.width }
    };
    (wires.iter().map(place).collect(), total)
}

fn hex(wires: &[Wire], words: &[u64]) -> String {
    let mut words = words.iter();
    let digits = |wire: &Wire| {
        let field = |((_, width), word): ((u32, u32), &u64)| {
            format!("{:01$x}", word & (u64::MAX >> (64 - width)), width.div_ceil(4) as usize)
        };
        let mut fields = Vec::from_iter(wire.fields().zip(&mut words).map(field));
        fields.reverse();
        format!("_{}", fields.concat())
    };
    wires.iter().map(digits).collect()
}

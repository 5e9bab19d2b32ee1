//! Compares a transaction FIFO with three plain queues, in every cycle.

use std::collections::VecDeque;

use fastrand::Rng;

use super::axis::Pace;
use super::lanes::{Lane, Lanes};
use super::verilator::Pin;
use super::{Bench, Dut, Script, ensure};
use crate::generators::tfifo::Tfifo;
use crate::host::{Report, Result};

const SPELLS: u32 = 24;

/// The data and `tlast`.
type Word = (Lane, bool);

/// A word passes through the queues in their order.
#[derive(Default)]
struct Model {
    /// Written, and not committed.
    hidden: Vec<Word>,
    readable: VecDeque<Word>,
    /// Read, and not committed.
    kept: Vec<Word>,
    offering: bool,
}

/// What one side does in a cycle.
#[derive(Clone, Copy, Default)]
struct Action {
    willing: bool,
    commit: bool,
    rollback: bool,
}

/// A plain FIFO's side with no stalls.
const STREAM: Action = Action { willing: true, commit: true, rollback: false };

impl Model {
    fn len(&self) -> usize {
        self.hidden.len() + self.readable.len() + self.kept.len()
    }

    fn edge(&mut self, written: Option<Word>, write: Action, read: Action) {
        if self.offering && read.willing {
            self.kept.extend(self.readable.pop_front());
        }
        if read.rollback {
            self.kept.drain(..).rev().for_each(|word| self.readable.push_front(word));
        } else if read.commit {
            self.kept.clear();
        }
        // Before the writer's turn, because a new word takes a cycle more to reach the port.
        self.offering = !self.readable.is_empty();
        self.hidden.extend(written);
        if write.rollback {
            self.hidden.clear();
        } else if write.commit {
            self.readable.extend(self.hidden.drain(..));
        }
    }
}

struct Side {
    data: Lanes,
    valid: Pin,
    ready: Pin,
    last: Pin,
    /// Commit and rollback, if the side has them.
    transaction: Option<(Pin, Pin)>,
}

impl Side {
    fn new(dut: &Dut, data: &'static str, width: u32, control: Option<&str>) -> Result<Self> {
        let bit = |name| dut.port(&data.replace("tdata", name), 1);
        let pair = |side| -> Result<_> {
            Ok((dut.port(&format!("{side}_commit"), 1)?, dut.port(&format!("{side}_rollback"), 1)?))
        };
        Ok(Self {
            data: Lanes::new(dut, data, 1, width)?,
            valid: bit("tvalid")?,
            ready: bit("tready")?,
            last: bit("tlast")?,
            transaction: control.map(pair).transpose()?,
        })
    }

    /// Returns what the side does in effect: one without transactions always commits.
    fn drive(&self, dut: &mut Dut, handshake: Pin, action: Action) -> Action {
        dut.set_bit(handshake, action.willing);
        let Some((commit, rollback)) = self.transaction else {
            return Action { willing: action.willing, ..STREAM };
        };
        dut.set_bit(commit, action.commit);
        dut.set_bit(rollback, action.rollback);
        action
    }
}

/// How one side behaves for a spell: its stalls, and the mean cycles between its requests.
struct Habit {
    pace: Pace,
    stalling: bool,
    commits: u32,
    rollbacks: u32,
}

impl Habit {
    fn new(rng: &mut Rng, depth: u32) -> Self {
        let mut period = || [2, 8, depth, 4 * depth][rng.usize(..4)];
        let (commits, rollbacks) = (period(), 2 * period());
        Self { pace: Pace::default(), stalling: rng.u8(..4) > 0, commits, rollbacks }
    }

    fn act(&mut self, rng: &mut Rng) -> Action {
        Action {
            willing: self.pace.willing(rng, self.stalling),
            commit: rng.u32(..self.commits) == 0,
            rollback: rng.u32(..self.rollbacks) == 0,
        }
    }
}

struct Run<'a> {
    dut: &'a mut Dut,
    rng: &'a mut Rng,
    input: Side,
    output: Side,
    depth: usize,
    model: Model,
    words: u64,
    rollbacks: u64,
    full_cycles: u64,
}

impl Run<'_> {
    fn cycle(&mut self, write: Action, read: Action) -> Result<()> {
        let Self { dut, rng, input, output, model, .. } = self;
        // The core may not rely on a beat being held: a writer that rolls back withdraws its own.
        let word = (input.data.random(rng), rng.bool());
        input.data.drive(dut, std::slice::from_ref(&word.0));
        dut.set_bit(input.last, word.1);
        let write = input.drive(dut, input.valid, write);
        let read = output.drive(dut, output.ready, read);
        dut.settle();

        let (held, room) = (model.len(), model.len() < self.depth);
        let (ready, valid) = (dut.bit(input.ready), dut.bit(output.valid));
        ensure!(ready == room, "s_axis_tready is {} with {held} words held", u8::from(ready));
        let readable = model.readable.len();
        ensure!(
            valid == model.offering,
            "m_axis_tvalid is {} with {readable} words to read",
            u8::from(valid)
        );
        if let Some((data, last)) = model.readable.front().filter(|_| valid) {
            output.data.expect(dut, std::slice::from_ref(data))?;
            ensure!(dut.bit(output.last) == *last, "m_axis_tlast is not {}", u8::from(*last));
        }

        self.words += u64::from(valid && read.willing);
        self.rollbacks += u64::from(write.rollback) + u64::from(read.rollback);
        self.full_cycles += u64::from(!room);
        model.edge(Some(word).filter(|_| room && write.willing), write, read);
        dut.edge();
        Ok(())
    }

    fn hold(&mut self, cycles: u32, write: Action, read: Action) -> Result<()> {
        (0..cycles).try_for_each(|_| self.cycle(write, read))
    }

    /// One transaction on each side that takes the whole ring, first rolled back and then committed.
    fn fill(&mut self, depth: u32) -> Result<()> {
        let idle = Action::default();
        let moving = Action { willing: true, ..idle };
        for end in [Action { rollback: true, ..idle }, Action { commit: true, ..idle }] {
            self.hold(depth + 4, moving, idle)?;
            self.cycle(end, idle)?;
        }
        for end in [Action { rollback: true, ..idle }, Action { commit: true, ..idle }] {
            self.hold(depth + 4, moving, moving)?;
            self.cycle(idle, end)?;
        }
        Ok(())
    }
}

impl Bench for Tfifo {
    fn script(&self, script: &mut Script) {
        let mut rng = Rng::with_seed(1);
        let words = Vec::from_iter((0..self.depth.min(16) as u64).map(|n| (rng.u64(..), n % 2)));
        script.pulse("rst");
        if self.writes {
            script.pulse("s_axis_tvalid").pulse("write_rollback");
        }
        for &(word, last) in &words {
            script.set("s_axis_tdata", word).set("s_axis_tlast", last);
            script.expect("s_axis_tready", 1).pulse("s_axis_tvalid");
        }
        script.pulse("write_commit").set("m_axis_tready", 1);
        for _ in 0..=u8::from(self.reads) {
            for &(word, last) in &words {
                script.expect("m_axis_tvalid", 1).expect("m_axis_tdata", word);
                script.expect("m_axis_tlast", last).wait();
            }
            script.expect("m_axis_tvalid", 0).pulse("read_rollback");
        }
    }

    fn run(&self, dut: &mut Dut, rng: &mut Rng, _: Option<&[u8]>) -> Result<Report> {
        let Self { width, depth, .. } = *self;
        let reset = dut.port("rst", 1)?;
        dut.pulse(reset);
        let mut run = Run {
            input: Side::new(dut, "s_axis_tdata", width, self.writes.then_some("write"))?,
            output: Side::new(dut, "m_axis_tdata", width, self.reads.then_some("read"))?,
            dut,
            rng,
            depth: depth as usize,
            model: Model::default(),
            words: 0,
            rollbacks: 0,
            full_cycles: 0,
        };
        // The rate is taken once the first word has come through.
        run.hold(2, STREAM, STREAM)?;
        run.hold(2 * depth, STREAM, STREAM)?;
        let rate = run.words as f64 / f64::from(2 * depth);
        run.fill(depth)?;

        for spell in 1..=SPELLS {
            let (mut writer, mut reader) = (Habit::new(run.rng, depth), Habit::new(run.rng, depth));
            for _ in 0..depth + 1000 {
                let (write, read) = (writer.act(run.rng), reader.act(run.rng));
                run.cycle(write, read)?;
            }
            if spell % 4 == 0 {
                run.dut.pulse(reset);
                run.model = Model::default();
            }
        }
        Ok(Report::default()
            .with("words_read", run.words)
            .with("rollbacks", run.rollbacks)
            .with("cycles_full", run.full_cycles)
            .with("words_per_clock", rate))
    }
}

//! Feeds one file to a core from a slow memory behind a FIFO, and counts the cycles.

use fastrand::Rng;

use super::cases::Case;
use super::player::Player;
use crate::codecs::{Format, Memory};
use crate::host::{Report, Result};
use crate::sim::{Bench, Dut};

pub(crate) struct LoadBench<'a> {
    pub format: Format<'a>,
    pub memory: Memory,
    pub file: &'a [u8],
    pub payload: &'a [u8],
}

impl LoadBench<'_> {
    pub const RESULT: &'static str = "load_cycles";
}

impl Bench for LoadBench<'_> {
    fn run(&self, dut: &mut Dut, rng: &mut Rng, _: Option<&[u8]>) -> Result<Report> {
        let case = Case::exact("the file", self.file.to_vec(), self.payload.to_vec());
        let mut player = Player::new(dut, self.format)?;
        player.supply = Supply::new(self.memory, self.format.codec.beat_bytes());
        let start = dut.cycle();
        let span = player.play(dut, rng, &[Case { stalls: false, ..case }])?;
        Ok(Report::default().with(Self::RESULT, span.end - start))
    }
}

/// The memory and the FIFO, cycle by cycle.
pub(super) struct Supply {
    period: f64,
    depth: usize,
    /// The cycles that the memory has spent on its next beat.
    spent: f64,
    beats: usize,
}

impl Supply {
    pub fn new(memory: Memory, beat_bytes: usize) -> Self {
        let (period, depth) = (memory.cycles_a_beat(beat_bytes), memory.fifo_beats(beat_bytes));
        Self { period, depth, spent: 0.0, beats: 0 }
    }

    /// Starts a cycle, and says whether the FIFO has a beat in it.
    #[inline]
    pub fn tick(&mut self) -> bool {
        self.spent += 1.0;
        if self.beats == self.depth {
            self.spent = self.spent.min(self.period);
        } else if self.spent >= self.period {
            self.spent = (self.spent - self.period) % 1.0;
            self.beats += 1;
        }
        self.beats > 0
    }

    pub fn take(&mut self) {
        self.beats -= 1;
    }
}

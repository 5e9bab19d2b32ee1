//! How long a core takes over a stream, from a memory of a given speed. See `docs/choosing.md`.

use std::collections::VecDeque;

use crate::host::{Error, Result};

/// One code, as a core meets it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Step {
    /// Beats that must be in before the code starts. They can come while the code before it plays.
    pub ahead: u32,
    /// Whether the code takes one more beat as it starts.
    pub direct: bool,
    pub cycles: u32,
}

/// The memory that a compressed file is loaded from, and the FIFO between it and the core.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Memory {
    megabytes_per_second: f64,
    fifo_bytes: usize,
    clock_megahertz: f64,
}

impl Memory {
    /// One that never keeps a core waiting.
    pub(crate) const UNLIMITED: Self =
        Self { megabytes_per_second: f64::INFINITY, fifo_bytes: 1, clock_megahertz: 1.0 };

    /// The clock is the core's. A FIFO holds at least one beat, however few bytes it is given.
    pub fn new(megabytes_per_second: f64, fifo_bytes: usize, clock_megahertz: f64) -> Result<Self> {
        let check = |sound: bool, rule: &str| sound.then_some(()).ok_or_else(|| Error::input(rule));
        check(
            (0.01..=1e5).contains(&megabytes_per_second),
            "the memory's rate must be from 0.01 to 100000 MB/s",
        )?;
        check((1..=1 << 20).contains(&fifo_bytes), "the FIFO must hold from 1 to 1048576 bytes")?;
        check((0.01..=1e4).contains(&clock_megahertz), "the clock must be from 0.01 to 10000 MHz")?;
        Ok(Self { megabytes_per_second, fifo_bytes, clock_megahertz })
    }

    /// The time that this many cycles take.
    pub fn milliseconds(&self, cycles: u64) -> f64 {
        cycles as f64 / self.clock_megahertz / 1e3
    }

    /// The time that the memory alone needs for this many bytes.
    pub fn milliseconds_to_read(&self, bytes: usize) -> f64 {
        bytes as f64 / self.megabytes_per_second / 1e3
    }

    pub(crate) fn cycles_a_beat(&self, beat_bytes: usize) -> f64 {
        (beat_bytes as f64 * self.clock_megahertz / self.megabytes_per_second).max(1.0)
    }

    pub(crate) fn fifo_beats(&self, beat_bytes: usize) -> usize {
        (self.fifo_bytes / beat_bytes).max(1)
    }
}

/// Follows a core from code to code. Times are cycles from the start of the load.
pub(crate) struct Timeline {
    period: f64,
    depth: usize,
    /// When the memory handed its latest beat to the FIFO.
    delivered: f64,
    /// When each of the last `depth` beats left the FIFO.
    taken: VecDeque<u64>,
    started: u64,
    finished: u64,
}

impl Timeline {
    pub fn new(memory: Memory, beat_bytes: usize) -> Self {
        Self {
            period: memory.cycles_a_beat(beat_bytes),
            depth: memory.fifo_beats(beat_bytes),
            delivered: -1.0,
            taken: VecDeque::new(),
            started: 0,
            finished: 0,
        }
    }

    pub fn play(&mut self, step: Step) {
        let mut start = self.finished;
        for _ in 0..step.ahead {
            start = start.max(self.take(self.started) + 1);
        }
        self.started = if step.direct { self.take(start) } else { start };
        self.finished = self.started + u64::from(step.cycles);
    }

    pub fn cycles(&self) -> u64 {
        self.finished
    }

    /// The cycle in which the core gets a beat that it asks for from this cycle on.
    fn take(&mut self, asked: u64) -> u64 {
        let port_free = self.taken.back().map_or(0, |cycle| cycle + 1);
        self.delivered += self.period;
        if self.taken.len() == self.depth {
            let room = self.taken.pop_front().map_or(0, |cycle| cycle + 1);
            self.delivered = self.delivered.max(room as f64);
        }
        let cycle = asked.max(port_free).max(self.delivered.ceil() as u64);
        self.taken.push_back(cycle);
        cycle
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Parts of a payload, each as so many codes of so many bytes in and out.
    fn milliseconds(parts: [(u32, u32, u32); 2]) -> f64 {
        let memory = Memory::new(50.0, 1, 100.0).unwrap();
        let mut timeline = Timeline::new(memory, 1);
        for (codes, bytes_in, cycles) in parts {
            (0..codes)
                .for_each(|_| timeline.play(Step { ahead: bytes_in - 1, direct: true, cycles }));
        }
        memory.milliseconds(timeline.cycles())
    }

    /// Koch, Beckhoff and Teich, section II: 100 kB come to 49 kB, or to 56 kB.
    #[test]
    fn the_smaller_file_of_the_paper_loads_more_slowly() {
        let smaller = milliseconds([(10_000, 4, 1), (9000, 1, 10)]);
        let larger = milliseconds([(10_000, 2, 1), (18_000, 2, 5)]);
        assert!((smaller - 1.7).abs() < 1e-3 && (larger - 1.3).abs() < 1e-3, "{smaller} {larger}");
    }
}

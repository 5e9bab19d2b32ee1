//! Sends streams back to back, and hands each cycle's outputs to the stream's monitor.

use std::ops::Range;

use fastrand::Rng;

use super::cases::Case;
use super::load::Supply;
use super::monitor::Monitor;
use crate::codecs::{Format, Framing, Memory};
use crate::host::{Error, Result};
use crate::sim::axis::{Beat, Receiver, Sender};
use crate::sim::verilator::Pin;
use crate::sim::{Dut, ensure};

/// Cycles without a beat on either port, with neither stalled, that count as a hang.
const PATIENCE: u32 = 20_000;
/// Cycles for which the core is watched after the last stream.
const AFTERMATH: u64 = 40;

pub(super) struct Player {
    pub supply: Supply,
    sender: Sender,
    receiver: Receiver,
    reset: Pin,
    error: Option<Pin>,
    beat_bytes: usize,
    word_bytes: usize,
}

impl Player {
    pub fn new(dut: &mut Dut, format: Format) -> Result<Self> {
        let (beat_bytes, word_bytes) = (format.codec.beat_bytes(), format.codec.word_bytes());
        let checked = format.framing == Framing::Checked;
        let player = Self {
            supply: Supply::new(Memory::UNLIMITED, beat_bytes),
            sender: Sender::new(dut, "s_axis", 8 * beat_bytes as u32)?,
            receiver: Receiver::new(
                dut,
                "m_axis",
                8 * word_bytes as u32,
                checked && word_bytes > 1,
            )?,
            reset: dut.port("rst", 1)?,
            error: checked.then(|| dut.port("error", 1)).transpose()?,
            beat_bytes,
            word_bytes,
        };
        dut.pulse(player.reset);
        Ok(player)
    }

    /// Plays the cases, of which the last is a good one. Returns the cycles that it took.
    pub fn play(&mut self, dut: &mut Dut, rng: &mut Rng, cases: &[Case]) -> Result<Range<u64>> {
        let mut monitor = None;
        self.play_watched(dut, rng, cases, &mut monitor).map_err(|error| {
            let stream = monitor.map_or("none since the reset", |monitor| &monitor.case.label);
            Error::check(format!("{error}\n  stream: {stream}"))
        })
    }

    fn play_watched<'a>(
        &mut self,
        dut: &mut Dut,
        rng: &mut Rng,
        mut cases: &'a [Case],
        monitor: &mut Option<Monitor<'a>>,
    ) -> Result<Range<u64>> {
        let (mut sent, mut quiet) = (0, 0);
        loop {
            let cycle = dut.cycle();
            if let Some(Monitor { case, start, end, .. }) = *monitor {
                if let Some(end) = end.filter(|end| cases.is_empty() && cycle > end + AFTERMATH) {
                    return Ok(start..end + 1);
                }
                if case.reset_after.is_some_and(|after| cycle > start + after) {
                    self.sender.drive(dut, rng, None, false);
                    self.receiver.reset();
                    dut.pulse(self.reset);
                    cases = &cases[usize::from(sent > 0)..];
                    (sent, *monitor) = (0, None);
                    continue;
                }
            }

            let beat = cases.first().and_then(|case| Beat::of(&case.file, sent, self.beat_bytes));
            let supplied = self.supply.tick();
            self.sender.drive(
                dut,
                rng,
                beat.filter(|_| supplied),
                cases.first().is_some_and(|case| case.stalls),
            );
            self.receiver.drive(dut, rng, monitor.as_ref().is_some_and(|it| it.case.stalls));
            dut.settle();

            let (output, error) = (self.receiver.take(dut)?, self.error.map(|pin| dut.bit(pin)));
            match monitor {
                Some(monitor) => monitor.observe(cycle, output, error)?,
                None => ensure!(output.is_none() && error != Some(true), "the core is not idle"),
            }
            let taken = beat.filter(|_| self.sender.taken(dut));
            if let Some(beat) = taken {
                self.supply.take();
                if sent == 0 {
                    monitor.as_ref().map_or(Ok(()), |monitor| monitor.close(cycle))?;
                    *monitor = Some(Monitor::new(&cases[0], self.word_bytes, cycle));
                }
                (cases, sent) = if beat.last { (&cases[1..], 0) } else { (cases, sent + 1) };
            }

            let stalled =
                self.receiver.is_holding() || (beat.is_some() && !self.sender.is_offering());
            quiet =
                if taken.is_some() || output.is_some() { 0 } else { quiet + u32::from(!stalled) };
            ensure!(quiet < PATIENCE, "the core hangs: no beat has moved for {PATIENCE} cycles");
            dut.edge();
        }
    }
}

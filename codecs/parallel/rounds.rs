//! The lanes' rounds, which decide the order of their bits in the stream.

use super::Parallel;
use super::lanes::Lane;
use crate::codecs::splitter::Splitter;
use crate::codecs::{Output, Step, damaged};
use crate::host::Result;

pub(super) struct Rounds<'a> {
    codec: &'a Parallel,
    lanes: Vec<Lane<'a>>,
    /// The rounds since the last beat.
    pub since_beat: u32,
}

/// When the last round has come.
#[derive(Clone, Copy)]
pub(super) enum Until {
    Words(usize),
    /// So many rounds after the stream's last beat, not counting the last.
    Tail(u32),
}

impl<'a> Rounds<'a> {
    pub fn new(codec: &'a Parallel) -> Self {
        let lanes = (0..codec.lanes).map(|_| Lane::new(&codec.lane)).collect();
        Self { codec, lanes, since_beat: 0 }
    }

    /// Loads the tables. A lane whose table is complete waits for the others.
    pub fn tables(&mut self, splitter: &mut Splitter, output: &mut Output) -> Result<()> {
        while self.lanes.iter().any(Lane::is_loading) {
            if self.is_due(splitter) {
                let lanes = self.lanes.iter_mut().enumerate().filter(|(_, it)| it.is_loading());
                lanes.into_iter().try_for_each(|(number, lane)| lane.load(splitter, number))?;
                self.since_beat += 1;
            }
            self.step(splitter, output)?;
        }
        Ok(())
    }

    /// Decodes to the end of a block, or of the stream. No beat moves in the last round.
    pub fn words(
        &mut self,
        splitter: &mut Splitter,
        until: Until,
        output: &mut Output,
    ) -> Result<()> {
        let lane_bytes = self.codec.lane.word_bits() as usize / 8;
        let mut count = 0;
        loop {
            if self.is_due(splitter) {
                for (number, lane) in self.lanes.iter_mut().enumerate() {
                    output.part(&lane.word(splitter, number)?.to_le_bytes()[..lane_bytes])?;
                }
                count += 1;
                let is_last = match until {
                    Until::Words(words) => count == words,
                    Until::Tail(tail) if splitter.has_ended() && self.since_beat > tail => {
                        return Err(damaged("it ends within its tables"));
                    }
                    Until::Tail(tail) => splitter.has_ended() && self.since_beat == tail,
                };
                if is_last || self.codec.block_words == Some(count as u32) {
                    output.step(Step { cycles: 1, ..Step::default() });
                    let is_whole = self.lanes.iter().all(|lane| lane.repeats == 0);
                    return is_whole.then_some(()).ok_or_else(|| damaged("a run passes its end"));
                }
                self.since_beat += 1;
            }
            self.step(splitter, output)?;
        }
    }

    fn is_due(&self, splitter: &Splitter) -> bool {
        (0..self.lanes.len()).all(|lane| splitter.is_ready(lane))
    }

    fn step(&mut self, splitter: &mut Splitter, output: &mut Output) -> Result<()> {
        let direct = splitter.step()?;
        self.since_beat *= u32::from(!direct);
        output.step(Step { ahead: 0, direct, cycles: 1 });
        Ok(())
    }
}

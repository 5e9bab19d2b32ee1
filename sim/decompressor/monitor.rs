//! Judges what a core makes of one stream, from its first beat in to the next stream's.

use super::cases::{Case, Expect};
use crate::host::Result;
use crate::sim::axis::Beat;
use crate::sim::ensure;

/// No codec makes more bytes than this of one byte, so more is output that does not end.
const MOST_GROWTH: usize = 1 << 16;

pub(super) struct Monitor<'a> {
    pub case: &'a Case,
    /// The cycle in which the first beat was taken.
    pub start: u64,
    /// The cycle in which the last beat left.
    pub end: Option<u64>,
    lanes: usize,
    beats: usize,
    bytes: usize,
    differs: bool,
    flagged: bool,
}

impl<'a> Monitor<'a> {
    pub fn new(case: &'a Case, lanes: usize, start: u64) -> Self {
        Self { case, start, end: None, lanes, beats: 0, bytes: 0, differs: false, flagged: false }
    }

    /// One cycle. `error` is `None` for a core without that port.
    #[inline]
    pub fn observe(&mut self, cycle: u64, beat: Option<Beat>, error: Option<bool>) -> Result<()> {
        let raised = error == Some(true);
        ensure!(!raised || self.case.expect != Expect::Exact, "error is high for a good stream");
        ensure!(raised || !self.flagged, "error fell before the next stream began");
        self.flagged = raised;
        let Some(beat) = beat else { return Ok(()) };

        let number = self.beats;
        ensure!(self.end.is_none(), "output beat {number} follows the one with tlast");
        let shown = |beat: Beat| {
            let bytes: Vec<_> = beat.bytes().map(|byte| format!("{byte:02x}")).collect();
            format!("[{}]{}", bytes.join(" "), if beat.last { " with tlast" } else { "" })
        };
        let wanted = Beat::of(&self.case.payload, number, self.lanes);
        let same = wanted.is_some_and(|wanted| {
            wanted == beat || (wanted.last == beat.last && wanted.bytes().eq(beat.bytes()))
        });
        self.differs |= !same;
        self.beats += 1;
        self.bytes += beat.keep.count_ones() as usize;
        self.end = beat.last.then_some(cycle);

        let most = match self.case.expect {
            Expect::Exact => {
                let wanted = || wanted.map(shown).unwrap_or_default();
                ensure!(
                    same,
                    "output beat {number} is {}, and should be {}",
                    shown(beat),
                    wanted()
                );
                return Ok(());
            }
            Expect::Rejected => 0,
            Expect::Flagged(claimed) => claimed,
            Expect::Damaged if error.is_some() => self.case.payload.len(),
            Expect::Damaged => self.case.file.len() * MOST_GROWTH,
        };
        ensure!(self.bytes <= most, "output beat {number} goes past the {most} bytes allowed");
        if beat.last && error == Some(false) {
            let excused = self.case.expect == Expect::Damaged && !self.differs;
            ensure!(excused, "error is low at the last beat of a damaged stream");
        }
        Ok(())
    }

    /// The next stream's first beat is taken in this cycle.
    pub fn close(&self, cycle: u64) -> Result<()> {
        if self.beats == 0 && self.case.expect != Expect::Exact {
            ensure!(self.flagged, "the stream gave neither output nor an error");
        } else {
            let ended = self.end.is_some_and(|end| end < cycle);
            ensure!(ended, "the next stream was taken before tlast, at output beat {}", self.beats);
        }
        Ok(())
    }
}

//! Several lanes' bits in one stream, with no side information. See `docs/parallel.md`.
//!
//! Merging is decoding with the lanes' bits already at hand: the same steps then say whose bits
//! each beat must hold.

mod queue;
mod rule;
#[cfg(test)]
mod tests;

pub(crate) use queue::BitQueue;
use rule::{Levels, MOST_LANES, Shares};
pub(crate) use rule::{Rule, Shape};

use super::damaged;
use crate::host::Result;

pub(crate) struct Splitter<'a> {
    levels: Levels,
    lanes: Vec<BitQueue>,
    /// Where each lane reads next, and what it has taken in this step.
    places: [usize; MOST_LANES],
    taken: Shares,
    end: End<'a>,
}

enum End<'a> {
    /// The beats that are left.
    Splitting(&'a [u8]),
    /// The stream so far, and the bits of each lane that are in it.
    Merging(&'a mut Vec<u8>, [usize; MOST_LANES]),
}

impl<'a> Splitter<'a> {
    pub fn splitting(shape: Shape, stream: &'a [u8]) -> Self {
        Self::new(shape, vec![BitQueue::default(); shape.lanes], End::Splitting(stream))
    }

    pub fn merging(shape: Shape, lanes: Vec<BitQueue>, stream: &'a mut Vec<u8>) -> Self {
        Self::new(shape, lanes, End::Merging(stream, [0; MOST_LANES]))
    }

    fn new(shape: Shape, lanes: Vec<BitQueue>, end: End<'a>) -> Self {
        let (places, taken) = ([0; MOST_LANES], Shares::default());
        Self { levels: Levels::new(shape), lanes, places, taken, end }
    }

    #[inline]
    pub fn is_ready(&self, lane: usize) -> bool {
        self.levels.is_ready(lane)
    }

    /// Whether steps in which nothing is taken may be skipped.
    pub fn is_at_rest(&self) -> bool {
        self.levels.is_at_rest()
    }

    /// Whether the stream's last beat has been split. A merge has no last beat.
    pub fn has_ended(&self) -> bool {
        matches!(self.end, End::Splitting([]))
    }

    /// The beats that have not been split.
    pub fn rest(&self) -> &'a [u8] {
        if let End::Splitting(rest) = self.end { rest } else { &[] }
    }

    /// Takes bits from a lane that is ready: at most a view in one step.
    #[inline]
    pub fn take(&mut self, lane: usize, width: u32) -> u32 {
        let bits = self.lanes[lane].get(self.places[lane], width);
        self.places[lane] += width as usize;
        self.taken[lane] += width;
        bits as u32
    }

    /// Ends a step, and returns whether it moved a beat.
    #[inline]
    pub fn step(&mut self) -> Result<bool> {
        let Some(shares) = self.levels.step(&std::mem::take(&mut self.taken)) else {
            return Ok(false);
        };
        let width = self.levels.shape.beat;
        let slots = shares.into_iter().enumerate().filter(|&(_, share)| share > 0);
        match &mut self.end {
            End::Splitting(rest) => {
                let bytes = rest.split_off(..width as usize / 8);
                let bytes = bytes.ok_or_else(|| damaged("it is cut short"))?;
                let beat = bytes.iter().rfold(0, |high, &low| high << 8 | u64::from(low));
                let mut beat = beat << (64 - width);
                for (lane, share) in slots {
                    self.lanes[lane].put(beat >> (64 - share), share);
                    beat = beat.unbounded_shl(share);
                }
            }
            End::Merging(stream, sent) => {
                let mut beat = 0_u64;
                for (lane, share) in slots {
                    beat = beat.unbounded_shl(share) | self.lanes[lane].get(sent[lane], share);
                    sent[lane] += share as usize;
                }
                stream.extend(&beat.to_le_bytes()[..width as usize / 8]);
            }
        }
        Ok(true)
    }
}

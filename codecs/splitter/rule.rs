//! Which lanes the next beat goes to. Both ends work that out from buffer levels alone.

use strum::{EnumString, IntoStaticStr, VariantNames};

pub(crate) const MOST_LANES: usize = 8;

/// A number of bits for each lane.
pub(crate) type Shares = [u32; MOST_LANES];

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Rule {
    /// Ours: a whole beat goes to the first lane whose tray is empty.
    Beats,
    /// Algorithms 1 and 2 of Qin and Mishra: a beat is cut into slots for the lanes that lack bits.
    Slots,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape {
    pub rule: Rule,
    pub lanes: usize,
    pub beat: u32,
    /// The bits that a lane needs to be ready: the paper's sufficient decode length.
    pub view: u32,
}

pub(super) struct Levels {
    pub shape: Shape,
    bits: Shares,
    /// For each lane, whether a beat waits in front of its buffer.
    trays: [bool; MOST_LANES],
}

impl Shape {
    /// The most bits in a lane's buffer.
    pub fn capacity(self) -> u32 {
        match self.rule {
            Rule::Beats => 2 * self.beat,
            Rule::Slots => self.view - 1 + self.beat,
        }
    }

    /// The paper's slots for these levels, unless it says "no action".
    pub(super) fn slots(self, levels: &Shares) -> Option<Shares> {
        let (lanes, even) = (0..self.lanes, self.beat / self.lanes as u32);
        let is_full = |lane: usize| levels[lane] + even > self.capacity();
        let lacks = |lane: usize| self.view.saturating_sub(levels[lane]);
        let hungry = lanes.clone().filter(|&lane| lacks(lane) > 0);
        let (count, lacking) = (hungry.clone().count(), lanes.clone().map(lacks).sum::<u32>());

        let mut slots = Shares::default();
        if count == 0 && lanes.clone().any(is_full) {
            return None;
        } else if count == self.lanes && lacking <= self.beat {
            lanes.clone().for_each(|lane| slots[lane] = lacks(lane));
        } else if count == 0 || count == self.lanes {
            slots[..self.lanes].fill(even);
        } else {
            hungry.clone().for_each(|lane| slots[lane] = self.beat / count as u32);
        }
        // The paper gives what three lanes leave to the fourth even if it is full.
        let roomy = lanes.rev().find(|&lane| lacks(lane) == 0 && !is_full(lane));
        let rest = self.beat - slots.iter().sum::<u32>();
        slots[roomy.or(hungry.clone().next_back()).unwrap_or(0)] += rest;
        Some(slots)
    }
}

impl Levels {
    pub fn new(shape: Shape) -> Self {
        Self { shape, bits: Shares::default(), trays: [false; MOST_LANES] }
    }

    #[inline]
    pub fn is_ready(&self, lane: usize) -> bool {
        self.bits[lane] >= self.shape.view
    }

    /// Whether a step in which nothing is taken would change nothing.
    pub fn is_at_rest(&self) -> bool {
        let Shape { rule, lanes, beat, .. } = self.shape;
        match rule {
            Rule::Beats => (0..lanes).all(|lane| self.trays[lane] && self.bits[lane] > beat),
            Rule::Slots => self.shape.slots(&self.bits).is_none(),
        }
    }

    /// One step, in which the lanes take these bits. Returns their shares of a beat, if one is due.
    #[inline]
    pub fn step(&mut self, taken: &Shares) -> Option<Shares> {
        let Shape { rule, lanes, beat, .. } = self.shape;
        if rule == Rule::Slots {
            (0..lanes).for_each(|lane| self.bits[lane] -= taken[lane]);
            let slots = self.shape.slots(&self.bits)?;
            (0..lanes).for_each(|lane| self.bits[lane] += slots[lane]);
            return Some(slots);
        }
        let chosen = self.trays[..lanes].iter().position(|&is_full| !is_full);
        for ((bits, tray), taken) in self.bits.iter_mut().zip(&mut self.trays).zip(taken) {
            if *tray && *bits <= beat {
                (*bits, *tray) = (*bits + beat, false);
            }
            *bits -= taken;
        }
        let mut shares = Shares::default();
        (self.trays[chosen?], shares[chosen?]) = (true, beat);
        Some(shares)
    }
}

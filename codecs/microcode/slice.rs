//! One slice of the words: what it would cost with each layout, and its codes.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::colour::within_mask;
use crate::codecs::bitmask::{self, Encoder, Layout, Mask, Runs};
use crate::codecs::index_bits;
use crate::codecs::splitter::BitQueue;

pub(super) const WIDEST: usize = 32;
/// A narrower slice is always plain.
const NARROWEST: u32 = 4;
const MOST_ENTRIES: usize = 512;
const MASK_SIZES: [u32; 3] = [1, 2, 3];
/// So many of the layouts that promise most are tried in full.
const TRIED: usize = 4;

pub(crate) struct Coded {
    pub layout: Layout,
    pub dictionary: Vec<u32>,
    /// The codes, the first bit on top of the first row.
    pub rows: Vec<u32>,
    pub row_bits: u32,
    /// The place of the code of each restart point.
    pub starts: Vec<u32>,
}

impl Coded {
    /// At least one bit to count within the banks of even and odd rows.
    pub fn place_bits(&self) -> u32 {
        index_bits(self.rows.len() as u32).max(2) + self.row_bits.ilog2()
    }

    pub fn stored_bits(&self) -> u64 {
        let part = |count: usize, bits: u32| count as u64 * u64::from(bits);
        part(self.rows.len(), self.row_bits)
            + part(self.dictionary.len(), self.layout.width)
            + part(self.starts.len(), self.place_bits())
    }
}

/// A stretch of equal words that passes no restart point.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    word: u32,
    count: u32,
    restarts: bool,
}

pub(super) fn stretches(words: &[u32], restarts: &[bool]) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = Vec::new();
    for (&word, &restarts) in words.iter().zip(restarts) {
        match stretches.last_mut() {
            Some(last) if last.word == word && !restarts => last.count += 1,
            _ => stretches.push(Stretch { word, count: 1, restarts }),
        }
    }
    stretches
}

/// The bits that each layout would take with the commonest words as its dictionary, least first.
///
/// The stretches may be a sample, which stands for `scale` times as many.
pub(super) fn promises(stretches: &[Stretch], width: u32, scale: f64) -> Vec<(u64, Layout)> {
    if width < NARROWEST {
        return Vec::new();
    }
    // For each word, its stretches of one, of two, and of more.
    let mut seen: HashMap<u32, [u32; 3]> = HashMap::default();
    stretches
        .iter()
        .for_each(|it| seen.entry(it.word).or_default()[it.count.min(3) as usize - 1] += 1);
    let mut words: Vec<(u32, [u32; 3])> = seen.into_iter().collect();
    words.sort_unstable_by_key(|&(word, [one, two, more])| (Reverse(one + 2 * two + more), word));
    let leaders: Vec<u32> = words.iter().take(MOST_ENTRIES).map(|it| it.0).collect();

    // For each size of mask, the first leader that it reaches from each word.
    let reach = |&(word, _): &(u32, _)| {
        let mut first = [usize::MAX; MASK_SIZES.len()];
        let near = leaders.iter().enumerate().filter(|&(_, it)| within_mask(word ^ it, 3));
        for (rank, leader) in near {
            let sizes =
                first.iter_mut().zip(MASK_SIZES).filter(|(_, it)| within_mask(word ^ leader, *it));
            sizes.for_each(|(first, _)| *first = rank.min(*first));
        }
        first
    };
    let reached: Vec<_> = words.iter().map(reach).collect();
    let restarts = stretches.iter().filter(|it| it.restarts).count() as f64;

    let mut promises = Vec::new();
    let sizes = (1..=index_bits(leaders.len() as u32).max(1)).map(|bits| 1_usize << bits);
    for (entries, (which, size)) in
        sizes.flat_map(|it| MASK_SIZES.into_iter().enumerate().map(move |mask| (it, mask)))
    {
        let masks = vec![Mask { size, slides: true }];
        let layout =
            Layout { width, entries: entries as u32, masks, short_masks: false, runs: Runs::Mask };
        let ([exact, masked, _, literal], run) = (layout.word_bits(), layout.run_bits());
        let cost = |(rank, &(_, [one, two, more])): (usize, &(u32, [u32; 3]))| {
            let bits = match (rank < entries, reached[rank][which] < entries) {
                (true, _) => exact,
                (_, true) => masked.min(literal),
                _ => literal,
            };
            u64::from((one + two + more) * bits + two * bits.min(run) + more * run)
        };
        let codes = words.iter().enumerate().map(cost).sum::<u64>() as f64 * scale;
        let table = restarts * scale * codes.log2().ceil();
        // A row's worth stands for the padding, and for the decoder that a further slice needs.
        let fixed = (entries as u32 * width + 32) as f64;
        if layout.longest_code() <= WIDEST as u32 + 1 {
            promises.push(((codes + table + fixed) as u64, layout));
        }
    }
    promises.sort_by_key(|&(bits, _)| bits);
    promises
}

/// The best coding, unless the plain words are no larger.
pub(super) fn code(words: &[u32], restarts: &[bool], width: u32) -> Option<Coded> {
    let stretches = stretches(words, restarts);
    let layouts = promises(&stretches, width, 1.0).into_iter().take(TRIED);
    let best =
        layouts.map(|(_, layout)| code_with(layout, &stretches)).min_by_key(Coded::stored_bits);
    best.filter(|it| it.stored_bits() < words.len() as u64 * u64::from(width))
}

fn code_with(layout: Layout, stretches: &[Stretch]) -> Coded {
    let pairs = || stretches.iter().map(|it| (it.word, it.count));
    let dictionary = bitmask::select_among(&layout, bitmask::Selection::Savings, pairs());
    let (mut codes, mut starts, mut flags) = (BitQueue::default(), Vec::new(), stretches.iter());
    Encoder::new(&layout, &mut codes).stretches(&dictionary, pairs(), |codes| {
        starts.extend(flags.next().filter(|it| it.restarts).map(|_| codes.bits() as u32));
    });
    // Any code must lie within two rows.
    let row_bits = (layout.longest_code() - 1).next_power_of_two();
    let rows =
        (0..codes.bits()).step_by(row_bits as usize).map(|at| codes.get(at, row_bits) as u32);
    Coded { rows: rows.collect(), layout, dictionary, row_bits, starts }
}

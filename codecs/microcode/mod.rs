//! Compresses a wide control store in slices, after Basu, Murthy and Mishra. See
//! `docs/microcode.md`.

mod colour;
pub(crate) mod image;
mod slice;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rayon::prelude::*;

use super::index_bits;
use colour::{Pattern, resolve};
use image::Image;
pub(crate) use slice::Coded;

/// A column that changes more often than this is not worth its comparators.
const MOST_CHANGES: usize = 4;
/// The search looks at about so many words, in pieces, and at about so many slices.
const SAMPLE_WORDS: usize = 4096;
const SAMPLE_PIECE: usize = 128;
const MOST_CANDIDATES: usize = 2000;

pub(crate) struct Store {
    pub depth: usize,
    /// The addresses at which decoding can start. The first is 0.
    pub restarts: Vec<usize>,
    pub steady: Vec<Steady>,
    pub slices: Vec<Slice>,
}

/// A column that never or seldom changes.
pub(crate) struct Steady {
    pub column: usize,
    pub first: bool,
    /// The addresses whose bit differs from the one before.
    pub changes: Vec<usize>,
}

pub(crate) struct Slice {
    /// Lowest first.
    pub columns: Vec<usize>,
    /// With every don't-care resolved.
    pub words: Vec<u32>,
    /// Unless it is stored plain.
    pub coded: Option<Coded>,
}

/// The columns that go into slices, packed for cutting: values and cares, 32 columns at a time.
struct Packed(Vec<Vec<Pattern>>);

impl Store {
    pub fn compress(image: &Image, restarts: Vec<usize>) -> Self {
        let depth = image.words.len();
        let steady: Vec<Steady> = (0..image.width).filter_map(|it| Steady::of(image, it)).collect();
        let columns: Vec<usize> = (0..image.width)
            .filter(|&column| steady.iter().all(|it| it.column != column))
            .collect();
        let (packed, mut is_restart) = (Packed::new(image, &columns), vec![false; depth]);
        restarts.iter().for_each(|&address| is_restart[address] = true);

        let slice = |range: Range<usize>| {
            let width = range.len() as u32;
            let words = resolve(&packed.cut(&range, 0..depth), width);
            let coded = slice::code(&words, &is_restart, width);
            Slice { columns: columns[range].to_vec(), words, coded }
        };
        let slices = best_cuts(&packed, columns.len(), &is_restart).into_par_iter().map(slice);
        Self { depth, restarts, steady, slices: slices.collect() }
    }

    pub fn address_bits(&self) -> u32 {
        index_bits(self.depth as u32).max(1)
    }

    /// Codes, dictionaries, jump tables, plain slices, and the changes of steady columns.
    pub fn stored_bits(&self) -> u64 {
        let steady = |it: &Steady| 1 + it.changes.len() as u64 * u64::from(self.address_bits());
        let slice = |it: &Slice| {
            it.coded.as_ref().map_or((self.depth * it.columns.len()) as u64, Coded::stored_bits)
        };
        self.steady.iter().map(steady).chain(self.slices.iter().map(slice)).sum()
    }
}

impl Steady {
    fn of(image: &Image, column: usize) -> Option<Self> {
        let mut cared =
            image.words.iter().enumerate().filter_map(|(at, it)| Some((at, it[column]?)));
        let first = cared.next().is_some_and(|(_, bit)| bit);
        let mut level = first;
        let changes = cared.filter(|&(_, bit)| std::mem::replace(&mut level, bit) != bit);
        let changes: Vec<usize> = changes.map(|(at, _)| at).take(MOST_CHANGES + 1).collect();
        // Within a slice, such a column costs only a small part of a bit for each word.
        let depth = image.words.len();
        let is_cheaper = changes.len() * index_bits(depth as u32) as usize <= depth / 8;
        (changes.len() <= MOST_CHANGES && is_cheaper).then_some(Self { column, first, changes })
    }
}

impl Packed {
    fn new(image: &Image, columns: &[usize]) -> Self {
        let group = |columns: &[usize]| {
            let pattern = |word: &image::Word| {
                let bits = |test: fn(Option<bool>) -> bool| {
                    columns.iter().rfold(0, |high, &it| high << 1 | u32::from(test(word[it])))
                };
                Pattern { value: bits(|it| it == Some(true)), care: bits(|it| it.is_some()) }
            };
            image.words.iter().map(pattern).collect()
        };
        Self(columns.chunks(32).map(group).collect())
    }

    fn cut(&self, columns: &Range<usize>, addresses: impl Iterator<Item = usize>) -> Vec<Pattern> {
        let (low, high) = (&self.0[columns.start / 32], &self.0[(columns.end - 1) / 32]);
        let bits = |low: u32, high: u32| {
            let both = u64::from(high) << 32 | u64::from(low);
            (both >> (columns.start % 32) & ((1 << columns.len()) - 1)) as u32
        };
        let pattern = |at: usize| Pattern {
            value: bits(low[at].value, high[at].value),
            care: bits(low[at].care, high[at].care),
        };
        addresses.map(pattern).collect()
    }
}

/// The cheapest way to cut the columns, by what each possible slice promises on a sample.
fn best_cuts(packed: &Packed, columns: usize, is_restart: &[bool]) -> Vec<Range<usize>> {
    let depth = is_restart.len();
    let pieces = (0..depth).step_by(SAMPLE_PIECE * depth.div_ceil(SAMPLE_WORDS));
    let sample: Vec<usize> = pieces.flat_map(|at| at..depth.min(at + SAMPLE_PIECE)).collect();
    let restarts: Vec<bool> = sample.iter().map(|&at| is_restart[at]).collect();
    // Few words leave time for more slices.
    let most = MOST_CANDIDATES * SAMPLE_WORDS / (2 * sample.len()).max(SAMPLE_PIECE);
    let step = (1..).find(|step| columns * slice::WIDEST / (step * step) <= most).unwrap_or(1);
    let edges: Vec<usize> = (0..columns).step_by(step).chain([columns]).collect();

    let bits = |range: Range<usize>| {
        let width = range.len() as u32;
        let words = resolve(&packed.cut(&range, sample.iter().copied()), width);
        let scale = depth as f64 / sample.len() as f64;
        let promises = slice::promises(&slice::stretches(&words, &restarts), width, scale);
        promises.first().map_or(u64::MAX, |it| it.0).min((depth * range.len()) as u64)
    };
    // For each edge, the least bits up to it, and the edge at which its last slice starts.
    let mut best = vec![(0, 0)];
    for end in 1..edges.len() {
        let first = edges.partition_point(|&edge| edge + slice::WIDEST < edges[end]);
        let way = |start: usize| (best[start].0 + bits(edges[start]..edges[end]), start);
        best.push((first..end).into_par_iter().map(way).min().unwrap_or_default());
    }
    let ends = std::iter::successors(Some(edges.len() - 1), |&end| Some(best[end].1));
    let cuts = ends.take_while(|&end| end > 0).map(|end| edges[best[end].1]..edges[end]);
    cuts.collect::<Vec<_>>().into_iter().rev().collect()
}

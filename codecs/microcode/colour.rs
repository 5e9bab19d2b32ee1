//! Gives don't-care bits the values that make words equal, or a mask apart.
//!
//! This colours the graph whose vertices are the distinct patterns, and whose edges join those that
//! conflict in more bits than a mask can flip. Greedily, the heaviest vertex first.

use std::cmp::Reverse;

use foldhash::HashMap;

/// More than any dictionary holds.
const MOST_COLOURS: usize = 512;

/// A slice of a word. `value` is zero wherever `care` is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Pattern {
    pub value: u32,
    pub care: u32,
}

impl Pattern {
    fn conflicts(self, other: Self) -> u32 {
        (self.value ^ other.value) & self.care & other.care
    }

    fn allows(self, word: u32) -> bool {
        word & self.care == self.value
    }

    /// Takes the other's bits where it has none of its own.
    fn filled_from(self, other: Self) -> Self {
        Self { value: self.value | other.value & !self.care, care: self.care | other.care }
    }
}

/// Whether these bits, of which there is at least one, lie within a sliding mask of this size.
#[inline]
pub(super) fn within_mask(bits: u32, size: u32) -> bool {
    bits.unbounded_shr(bits.trailing_zeros()) >> size == 0
}

pub(super) fn resolve(patterns: &[Pattern], width: u32) -> Vec<u32> {
    if patterns.iter().all(|it| it.care.count_ones() == width) {
        return patterns.iter().map(|it| it.value).collect();
    }
    let mut counts: HashMap<Pattern, u32> = HashMap::default();
    patterns.iter().for_each(|&pattern| *counts.entry(pattern).or_default() += 1);
    let mut vertices: Vec<Pattern> = counts.keys().copied().collect();
    vertices.sort_unstable_by_key(|it| (Reverse(counts[it] * it.care.count_ones()), *it));

    let (mut colours, mut colour_of) = (Vec::<Pattern>::new(), HashMap::default());
    for vertex in vertices {
        let find = |fits: fn(u32) -> bool| colours.iter().position(|it| fits(it.conflicts(vertex)));
        // A pattern that comes again is worth an entry of its own.
        let near = || find(|bits| within_mask(bits, 2)).filter(|_| counts[&vertex] == 1);
        let found = find(|bits| bits == 0).or_else(near);
        if let Some(colour) = found {
            colours[colour] = colours[colour].filled_from(vertex);
            colour_of.insert(vertex, colour);
        } else if colours.len() < MOST_COLOURS {
            colour_of.insert(vertex, colours.len());
            colours.push(vertex);
        }
    }

    let mut words: Vec<u32> = Vec::with_capacity(patterns.len());
    for (at, &pattern) in patterns.iter().enumerate() {
        let colour = colour_of.get(&pattern).map(|&colour| colours[colour]);
        let is_exact = colour.is_some_and(|it| it.conflicts(pattern) == 0);
        // A run is dearer than one exact entry, but not than two.
        let goes_on = |word| patterns.get(at + 1).is_some_and(|next| next.allows(word));
        let repeated =
            words.last().copied().filter(|&it| pattern.allows(it) && (!is_exact || goes_on(it)));
        words.push(repeated.unwrap_or(colour.map_or(pattern, |it| pattern.filled_from(it)).value));
    }
    words
}

//! Chooses a dictionary: by savings on the match graph (Algorithm 3 of the thesis), or by frequency.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;

use super::layout::{Class, LITERAL, Layout};
use super::masks::{differences, near};
use crate::codecs::stretches;

/// Past this many distinct words the rarer half is forgotten, which bounds the memory.
const MOST_WORDS: usize = 1 << 19;
/// The bounds of the look-ups that are spent on finding edges; between them, two for each word.
const LOOKUPS: (usize, usize) = (1 << 18, 1 << 22);

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Selection {
    Savings,
    Frequency,
}

/// A distinct word.
#[derive(Clone, Copy, Default)]
struct Vertex {
    word: u32,
    count: u32,
    /// What all its occurrences cost, runs included, in each class.
    bits: [u64; 4],
}

/// The vertices that an entry reaches, each with its class.
type Edges = Vec<(u32, u8)>;

struct Graph<'a> {
    layout: &'a Layout,
    /// The most frequent first.
    vertices: Vec<Vertex>,
    words: Vec<u32>,
    places: HashMap<u32, u32>,
    /// Each with its class.
    differences: Vec<(u32, u8)>,
}

/// `layout.entries` words that suit these payloads.
pub(crate) fn select(layout: &Layout, selection: Selection, payloads: &[&[u8]]) -> Vec<u32> {
    let word_bytes = layout.width as usize / 8;
    select_among(layout, selection, payloads.iter().flat_map(|it| stretches(it, word_bytes)))
}

/// The same for words of any width, given as stretches: a word, and how often it comes in a row.
pub(crate) fn select_among(
    layout: &Layout,
    selection: Selection,
    stretches: impl Iterator<Item = (u32, u32)>,
) -> Vec<u32> {
    let (vertices, entries) = (vertices(layout, stretches), layout.entries as usize);
    let mut dictionary: Vec<u32> = match selection {
        Selection::Frequency => vertices.iter().take(entries).map(|it| it.word).collect(),
        Selection::Savings => Graph::new(layout, vertices).by_savings(entries),
    };
    dictionary.resize(entries, 0);
    dictionary
}

fn vertices(layout: &Layout, stretches: impl Iterator<Item = (u32, u32)>) -> Vec<Vertex> {
    let word_bits = layout.word_bits();
    let word_bits = word_bits.map(|bits| bits.min(word_bits[LITERAL]));
    let mut seen: HashMap<u32, Vertex> = HashMap::default();
    for (word, count) in stretches {
        if seen.len() == MOST_WORDS {
            let mut ranks: Vec<_> = seen.values().map(Vertex::rank).collect();
            let median = *ranks.select_nth_unstable(MOST_WORDS / 2).1;
            seen.retain(|_, vertex| vertex.rank() < median);
        }
        let vertex = seen.entry(word).or_insert(Vertex { word, ..Vertex::default() });
        vertex.count += count;
        for (total, bits) in vertex.bits.iter_mut().zip(word_bits) {
            let repeats = if count > 1 { layout.plan_repeats(count - 1, bits).1 } else { 0 };
            *total += u64::from(bits) + repeats;
        }
    }
    let mut vertices: Vec<_> = seen.into_values().collect();
    vertices.sort_unstable_by_key(Vertex::rank);
    vertices
}

impl Vertex {
    fn rank(&self) -> (Reverse<u32>, u32) {
        (Reverse(self.count), self.word)
    }
}

impl<'a> Graph<'a> {
    fn new(layout: &'a Layout, vertices: Vec<Vertex>) -> Self {
        let words: Vec<_> = vertices.iter().map(|vertex| vertex.word).collect();
        let places = words.iter().copied().zip(0..).collect();
        let with_class = |bits| Some((bits, layout.cover(bits)?.0 as u8));
        let differences =
            differences(&layout.masks, layout.width).into_iter().filter_map(with_class);
        Self { layout, vertices, words, places, differences: differences.collect() }
    }

    /// Flips the word by each difference and looks the result up, unless a scan is quicker.
    fn edges(&self, word: u32) -> Edges {
        // Wide words are so seldom near one another that a scan passes many in a look-up's time.
        let scanned_a_lookup = if self.layout.width == 32 { 8 } else { 1 };
        if self.words.len() < scanned_a_lookup * self.differences.len() {
            let edge =
                |at: usize| Some((at as u32, self.layout.cover(word ^ self.words[at])?.0 as u8));
            near(&self.words, word, self.layout.masks.len()).filter_map(edge).collect()
        } else {
            let edge =
                |&(bits, class): &(u32, u8)| Some((*self.places.get(&(word ^ bits))?, class));
            self.differences.iter().filter_map(edge).collect()
        }
    }

    fn by_savings(&self, entries: usize) -> Vec<u32> {
        let words: usize = self.vertices.iter().map(|vertex| vertex.count as usize).sum();
        let each = self.differences.len().min(self.vertices.len()).max(1);
        let candidates = ((2 * words).clamp(LOOKUPS.0, LOOKUPS.1) / each).max(2 * entries);
        let edges: Vec<_> =
            self.vertices.iter().take(candidates).map(|it| self.edges(it.word)).collect();

        // A greedy choice can lose to the plain one, though on bitstreams it hardly ever does.
        let choices = [self.greedy(&edges, entries), (0..entries.min(edges.len())).collect()];
        let bits = |choice: &Vec<usize>| {
            let mut costs = self.literal_costs();
            choice.iter().for_each(|&entry| self.enter(&edges[entry], &mut costs));
            costs.iter().sum::<u64>()
        };
        let best = choices.into_iter().min_by_key(bits).unwrap_or_default();
        best.into_iter().map(|entry| self.vertices[entry].word).collect()
    }

    /// Savings only fall as entries are added, so only the leader's have to be worked out afresh.
    fn greedy(&self, edges: &[Edges], entries: usize) -> Vec<usize> {
        let (mut costs, mut chosen) = (self.literal_costs(), Vec::new());
        let mut queue: BinaryHeap<_> = (0..edges.len()).map(|it| (u64::MAX, Reverse(it))).collect();
        while let Some((claimed, Reverse(leader))) = queue.pop().filter(|_| chosen.len() < entries)
        {
            let saved = |&edge: &(u32, u8)| costs[edge.0 as usize].saturating_sub(self.cost(edge));
            let savings = edges[leader].iter().map(saved).sum();
            if savings < claimed {
                queue.push((savings, Reverse(leader)));
            } else {
                self.enter(&edges[leader], &mut costs);
                chosen.push(leader);
            }
        }
        chosen
    }

    fn literal_costs(&self) -> Vec<u64> {
        self.vertices.iter().map(|vertex| vertex.bits[LITERAL]).collect()
    }

    fn cost(&self, (place, class): (u32, u8)) -> u64 {
        self.vertices[place as usize].bits[Class::from(class)]
    }

    fn enter(&self, edges: &Edges, costs: &mut [u64]) {
        for &edge in edges {
            costs[edge.0 as usize] = costs[edge.0 as usize].min(self.cost(edge));
        }
    }
}

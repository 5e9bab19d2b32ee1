//! Finds each word's cheapest code, and writes its fields.

use fastrand::Rng;
use strum::VariantArray;

use super::layout::{Field, LITERAL, Layout, MASK_FIELDS, Runs};
use super::masks::{Cover, Placed, near};
use super::placement::Sink;
use crate::codecs::stretches;

/// The search of the dictionary is remembered for this many bits' worth of words.
const REMEMBERED_BITS: u32 = 16;

#[derive(Debug, Clone, Copy)]
pub(super) enum Code {
    Literal(u32),
    Entry { index: u32, cover: Cover },
}

pub(crate) struct Encoder<'a, S> {
    layout: &'a Layout,
    sink: &'a mut S,
    bits: Vec<u32>,
}

impl<'a, S: Sink> Encoder<'a, S> {
    pub fn new(layout: &'a Layout, sink: &'a mut S) -> Self {
        Self { layout, sink, bits: Field::VARIANTS.iter().map(|&it| layout.bits(it)).collect() }
    }

    pub fn dictionary(&mut self, dictionary: &[u32]) {
        dictionary.iter().for_each(|&word| self.sink.word(word, self.layout.width));
    }

    pub fn words(&mut self, dictionary: &[u32], words: &[u8]) {
        self.stretches(dictionary, stretches(words, self.layout.width as usize / 8), |_| {});
    }

    /// Codes each word so many times in a row. `before` sees the sink at the start of each.
    pub fn stretches(
        &mut self,
        dictionary: &[u32],
        stretches: impl Iterator<Item = (u32, u32)>,
        mut before: impl FnMut(&S),
    ) {
        let (layout, word_bits) = (self.layout, self.layout.word_bits());
        let mut remembered = vec![None; 1 << REMEMBERED_BITS.min(layout.width)];
        for (word, count) in stretches {
            before(self.sink);
            let slot = (word ^ (word >> 16).wrapping_mul(0x9E37)) as usize % remembered.len();
            let found = remembered[slot].filter(|&(known, _)| known == word);
            let (_, index) = *remembered[slot]
                .insert(found.unwrap_or_else(|| (word, nearest(layout, dictionary, word))));
            let (class, code) = match layout.cover(word ^ dictionary[usize::from(index)]) {
                Some((class, cover)) if word_bits[class] < word_bits[LITERAL] => {
                    (class, Code::Entry { index: index.into(), cover })
                }
                _ => (LITERAL, Code::Literal(word)),
            };
            let run =
                if count > 1 { layout.plan_repeats(count - 1, word_bits[class]).0 } else { 0 };
            (run..count).for_each(|_| self.code(code));
            self.run(run);
        }
    }

    pub(super) fn code(&mut self, code: Code) {
        self.sink.start_code();
        self.put(Field::LiteralFlag, matches!(code, Code::Literal(_)).into());
        match code {
            Code::Literal(word) => self.sink.word(word, self.layout.width),
            Code::Entry { index, cover: [first, second] } => {
                self.put(Field::ExactFlag, first.is_none().into());
                first.into_iter().for_each(|placed| self.mask(0, placed));
                self.put(Field::Index, index);
                first
                    .into_iter()
                    .for_each(|_| self.put(Field::SecondFlag, second.is_some().into()));
                second.into_iter().for_each(|placed| self.mask(1, placed));
            }
        }
    }

    /// Repeats the word before. A Golomb run has at least two words.
    fn run(&mut self, mut words: u32) {
        let (layout, index_bits) = (self.layout, self.layout.bits(Field::Index));
        while words > 0 {
            self.sink.start_code();
            self.put(Field::LiteralFlag, 0);
            self.put(Field::ExactFlag, 0);
            match layout.is_short(0) {
                true => self.mask(0, layout.short_marker()),
                false => self.put(Field::Pattern, 0),
            }
            if let Runs::Golomb { group } = layout.runs {
                for groups_left in (0..=(words - 2) / group).rev() {
                    self.sink.start_code();
                    self.put(Field::GroupFlag, (groups_left > 0).into());
                }
                return self.put(Field::Tail, (words - 2) % group);
            }
            let count = words.min(1 << layout.count_bits()) - 1;
            if !layout.is_short(0) {
                self.put(Field::Offset, count >> index_bits);
            }
            self.put(Field::Index, count % (1 << index_bits));
            self.put(Field::Extension, count >> index_bits);
            words -= count + 1;
        }
    }

    fn mask(&mut self, which: usize, placed: Placed) {
        let (pattern, offset) = MASK_FIELDS[which];
        self.put(pattern, placed.pattern >> u32::from(self.layout.is_short(which)));
        self.put(offset, placed.offset);
    }

    #[inline]
    fn put(&mut self, field: Field, value: u32) {
        let bits = self.bits[field as usize];
        if bits > 0 {
            self.sink.field(field, value, bits);
        }
    }

    /// Every entry, random masks whether or not they pay, and runs that set each bit of a count.
    pub(super) fn every_code(&mut self, rng: &mut Rng) {
        let layout = self.layout;
        let place = |rng: &mut Rng, which: usize| {
            let mask = layout.masks.get(which)?;
            let pattern = rng.u32(1..1 << mask.size) | u32::from(layout.is_short(which));
            let placed = Placed { offset: rng.u32(..1 << mask.offset_bits(layout.width)), pattern };
            (!layout.is_short(which) || placed != layout.short_marker()).then_some(placed)
        };
        let long =
            (0..=layout.count_bits()).flat_map(|bit| [1 << bit, (1 << bit) + 1, (1 << bit) + 2]);
        let mut long = long.collect::<Vec<_>>().into_iter();
        for turn in 0..1000 + layout.entries {
            let first = place(rng, 0).filter(|_| rng.bool());
            let cover = [first, place(rng, 1).filter(|_| first.is_some() && rng.bool())];
            self.code(Code::Entry { index: turn % layout.entries, cover });
            if rng.bool() {
                self.code(Code::Literal(rng.u32(..) >> (32 - layout.width)));
            }
            let words = long.next().unwrap_or_else(|| rng.u32(..8).saturating_sub(4));
            if layout.runs == Runs::Mask || (layout.runs != Runs::None && words > 1) {
                self.run(words);
            }
        }
    }
}

/// The entry from which the fewest masks make the word, if any do.
fn nearest(layout: &Layout, dictionary: &[u32], word: u32) -> u16 {
    let with_class = |place: usize| Some((layout.cover(word ^ dictionary[place])?.0, place));
    let best = near(dictionary, word, 1).filter_map(with_class).min();
    let twice =
        || (layout.masks.len() > 1).then(|| near(dictionary, word, 2).find_map(with_class))?;
    best.or_else(twice).map_or(0, |(_, place)| place as u16)
}

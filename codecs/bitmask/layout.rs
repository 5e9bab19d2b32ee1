//! The fields that codes are made of, and what each code costs.

use super::masks::{self, Cover, Mask, Placed};
use crate::codecs::index_bits;

/// All that decides the fields of a code.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Layout {
    pub width: u32,
    pub entries: u32,
    /// One or two.
    pub masks: Vec<Mask>,
    /// The n − 1 coding: a sliding mask's lowest bit is always 1, and is left out.
    pub short_masks: bool,
    pub runs: Runs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Runs {
    None,
    /// The count stands in the fields of a masked code.
    Mask,
    Golomb {
        group: u32,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Field {
    LiteralFlag,
    ExactFlag,
    Pattern,
    Offset,
    Index,
    SecondFlag,
    SecondPattern,
    SecondOffset,
    /// The top of a run's count, where the offset is taken up by the marker.
    Extension,
    GroupFlag,
    Tail,
}

/// The pattern and the offset of each mask.
pub(crate) const MASK_FIELDS: [(Field, Field); 2] =
    [(Field::Pattern, Field::Offset), (Field::SecondPattern, Field::SecondOffset)];

/// How a word is coded: with 0, 1 or 2 masks, or as a literal.
pub(super) type Class = usize;
pub(super) const LITERAL: Class = 3;

impl Layout {
    /// A field's bits, or 0 if no code has it.
    pub fn bits(&self, field: Field) -> u32 {
        let pattern =
            |n: usize| self.masks.get(n).map_or(0, |it| it.size - u32::from(self.is_short(n)));
        let offset = |n: usize| self.masks.get(n).map_or(0, |mask| mask.offset_bits(self.width));
        match (field, self.runs) {
            (Field::LiteralFlag | Field::ExactFlag, _) => 1,
            (Field::Pattern, _) => pattern(0),
            (Field::Offset, _) => offset(0),
            (Field::Index, _) => index_bits(self.entries),
            (Field::SecondFlag, _) => u32::from(self.masks.len() > 1),
            (Field::SecondPattern, _) => pattern(1),
            (Field::SecondOffset, _) => offset(1),
            (Field::Extension, Runs::Mask) if self.is_short(0) => offset(0),
            (Field::GroupFlag, Runs::Golomb { .. }) => 1,
            (Field::Tail, Runs::Golomb { group }) => group.ilog2(),
            _ => 0,
        }
    }

    fn sum(&self, fields: &[Field]) -> u32 {
        fields.iter().map(|&field| self.bits(field)).sum()
    }

    pub fn is_short(&self, mask: usize) -> bool {
        self.short_masks && self.masks.get(mask).is_some_and(|mask| mask.slides)
    }

    /// A short mask has no empty pattern, so its fullest at the last offset marks a run.
    pub(super) fn short_marker(&self) -> Placed {
        Placed { offset: self.width - 1, pattern: (1 << self.masks[0].size) - 1 }
    }

    /// The bits of a word's code, by class.
    pub fn word_bits(&self) -> [u32; 4] {
        let exact = 2 + self.bits(Field::Index);
        let once = exact + self.sum(&[Field::Pattern, Field::Offset, Field::SecondFlag]);
        [exact, once, once + self.sum(&[Field::SecondPattern, Field::SecondOffset]), 1 + self.width]
    }

    /// The bits of the code that starts a run.
    pub fn run_bits(&self) -> u32 {
        2 + self.sum(match self.runs {
            Runs::Golomb { .. } if self.is_short(0) => &[Field::Pattern, Field::Offset],
            Runs::Golomb { .. } => &[Field::Pattern],
            _ => &[Field::Pattern, Field::Offset, Field::Index, Field::Extension],
        })
    }

    /// The bits of a count of repeats, less 1, in one step.
    pub fn count_bits(&self) -> u32 {
        match self.runs {
            Runs::None => 0,
            Runs::Mask => self.sum(&[Field::Offset, Field::Index]),
            Runs::Golomb { .. } => self.bits(Field::Tail),
        }
    }

    pub fn longest_code(&self) -> u32 {
        let run = if self.runs == Runs::None { 0 } else { self.run_bits() };
        self.word_bits().into_iter().fold(run, u32::max)
    }

    /// The cheapest way to code a word that differs from an entry in these bits, short of a literal.
    #[inline]
    pub(super) fn cover(&self, difference: u32) -> Option<(Class, Cover)> {
        let cover = masks::cover(&self.masks, difference)?;
        let marks_run = self.runs != Runs::None && self.is_short(0);
        let class = cover.iter().flatten().count();
        (!(marks_run && cover[0] == Some(self.short_marker()))).then_some((class, cover))
    }

    /// How many of a word's repeats go as runs, given the bits of its own code, and the bits of all.
    pub(super) fn plan_repeats(&self, repeats: u32, word_bits: u32) -> (u32, u64) {
        let plain = |words: u32| u64::from(words) * u64::from(word_bits);
        let (run, count) = (u64::from(self.run_bits()), self.count_bits());
        let options = match self.runs {
            Runs::Mask => [repeats >> count << count, repeats]
                .map(|words| (words, u64::from(words.div_ceil(1 << count)) * run)),
            Runs::Golomb { group } if repeats > 1 => {
                [(repeats, run + u64::from((repeats - 2) / group + 1 + count)); 2]
            }
            _ => [(0, 0); 2],
        };
        let totals = options.map(|(words, bits)| (words, bits + plain(repeats - words)));
        totals.into_iter().fold((0, plain(repeats)), |a, b| if b.1 < a.1 { b } else { a })
    }
}

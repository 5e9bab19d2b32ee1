//! Masks: the few neighbouring bits in which a word may differ from a dictionary entry.

use std::fmt;
use std::str::FromStr;

use crate::codecs::index_bits;

pub(crate) const MAX_SIZE: u32 = 4;

/// Written as in the thesis: `2s` is two bits that slide, `4f` four at a multiple of four.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Mask {
    pub size: u32,
    pub slides: bool,
}

/// A mask put to use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Placed {
    pub offset: u32,
    pub pattern: u32,
}

/// The uses of the first mask and of the second. The second is never used alone.
pub(crate) type Cover = [Option<Placed>; 2];

impl Mask {
    /// The bits from one offset to the next.
    pub fn stride(self) -> u32 {
        if self.slides { 1 } else { self.size }
    }

    pub fn offset_bits(self, width: u32) -> u32 {
        index_bits(width.div_ceil(self.stride()))
    }

    /// The bits that it flips. Those past the top of the word are dropped.
    pub fn flips(self, placed: Placed, width: u32) -> u32 {
        (u64::from(placed.pattern) << (placed.offset * self.stride()) & ((1 << width) - 1)) as u32
    }

    /// Takes the lowest bit of a difference and all that it can beside it. Gives back the rest.
    #[inline]
    fn take_lowest(self, difference: u32) -> (Placed, u32) {
        let offset = difference.trailing_zeros() / self.stride();
        let shift = offset * self.stride();
        let pattern = difference >> shift & ((1 << self.size) - 1);
        (Placed { offset, pattern }, difference ^ pattern << shift)
    }
}

/// Makes up a difference of the fewest masks. A sliding mask's pattern comes out odd.
#[inline]
pub(crate) fn cover(masks: &[Mask], difference: u32) -> Option<Cover> {
    if difference == 0 {
        return Some([None; 2]);
    }
    let (first, rest) = masks[0].take_lowest(difference);
    if rest == 0 {
        return Some([Some(first), None]);
    }
    let other = masks.get(1)?;
    if let (second, 0) = other.take_lowest(rest) {
        return Some([Some(first), Some(second)]);
    }
    let (second, rest) = other.take_lowest(difference);
    let (first, rest) = masks[0].take_lowest((rest != 0).then_some(rest)?);
    (rest == 0).then_some([Some(first), Some(second)])
}

/// The places of the words that so many of the largest masks could turn into this one.
///
/// Nearly all fail, so they are tested a block at a time with no branch, which becomes SIMD code.
pub(super) fn near(words: &[u32], word: u32, masks: usize) -> impl Iterator<Item = usize> {
    const BLOCK: usize = 32;
    let without = |bits: u32, size: u32| {
        let lowest = bits & bits.wrapping_neg();
        bits & !(lowest << size).wrapping_sub(lowest)
    };
    let second = if masks > 1 { MAX_SIZE } else { 0 };
    let is_near = move |other: u32| without(without(word ^ other, MAX_SIZE), second) == 0;
    let blocks = words.chunks(BLOCK).enumerate();
    let blocks =
        blocks.filter(move |(_, block)| block.iter().fold(false, |any, &it| any | is_near(it)));
    blocks.flat_map(move |(n, block)| {
        (n * BLOCK..).zip(block).filter(move |&(_, &it)| is_near(it)).map(|(place, _)| place)
    })
}

/// Every difference that the masks can make, with 0 among them.
pub(super) fn differences(masks: &[Mask], width: u32) -> Vec<u32> {
    masks.iter().fold(vec![0], |earlier, &mask| {
        let uses = (0..width.div_ceil(mask.stride()))
            .flat_map(|offset| (0..1 << mask.size).map(move |pattern| Placed { offset, pattern }));
        let own = distinct(uses.map(|placed| mask.flips(placed, width)).collect());
        distinct(earlier.iter().flat_map(|a| own.iter().map(move |b| a ^ b)).collect())
    })
}

fn distinct(mut values: Vec<u32>) -> Vec<u32> {
    values.sort_unstable();
    values.dedup();
    values
}

impl FromStr for Mask {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let text = text.trim().to_ascii_lowercase();
        let (size, kind) = text.split_at_checked(1).ok_or(())?;
        let size = size.parse().ok().filter(|size| (1..=MAX_SIZE).contains(size)).ok_or(())?;
        match kind.trim() {
            "s" | "sliding" => Ok(Self { size, slides: true }),
            "f" | "fixed" => Ok(Self { size, slides: false }),
            _ => Err(()),
        }
    }
}

impl fmt::Display for Mask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.size, if self.slides { 's' } else { 'f' })
    }
}

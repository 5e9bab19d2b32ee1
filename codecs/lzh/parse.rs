//! Finds the cheapest tokens for a piece of the payload, at given prices.

use std::ops::Range;

use super::tables::PerSymbol;
use super::token::{Base, Choice, LONGEST_RUN, RUN_STEP, Token};
use super::{CODE_BITS, CONTROLS, DISTANCES, LITERALS, Lzh, TABLES};

/// Earlier places of a word that are tried.
const CANDIDATES: usize = 16;
/// Nothing else is tried within a run this long.
const SURE_RUN: u32 = 128;
const HASH_BITS: u32 = 14;
/// A price counts eighths of a bit.
const BIT: u32 = 8;

pub(super) struct Prices(PerSymbol<u32>);

impl Prices {
    /// For a first round: bitstreams favour bytes with few ones.
    pub fn guessed() -> Self {
        let mut prices = [[7 * BIT; 256]; TABLES];
        prices[CONTROLS][..16].fill(4 * BIT);
        prices[LITERALS] = std::array::from_fn(|byte| (3 + byte.count_ones()) * BIT);
        Self(prices)
    }

    /// A symbol too rare for the longest code costs more than that, since it crowds the others.
    pub fn of(counts: &PerSymbol<u64>, lengths: &PerSymbol<u32>) -> Self {
        const MOST_EXTRA: u64 = 4 * BIT as u64;
        Self(std::array::from_fn(|table| {
            let fair = (counts[table].iter().sum::<u64>() * u64::from(BIT)) >> CODE_BITS;
            std::array::from_fn(|symbol| {
                let times_too_rare = fair.checked_div(counts[table][symbol]).unwrap_or(u64::MAX);
                let extra = times_too_rare.saturating_sub(BIT.into()).min(MOST_EXTRA) as u32;
                let length = lengths[table][symbol];
                extra + BIT * if length == 0 { CODE_BITS } else { length }
            })
        }))
    }
}

/// The cheapest known way to a place.
#[derive(Clone, Copy)]
struct Way {
    price: u32,
    choice: Choice,
    /// That of the last copy; 0 if it lies before this piece.
    distance: u16,
}

struct Parser<'a> {
    /// The window before the piece, and the piece.
    words: Vec<u32>,
    ways: Vec<Way>,
    prices: &'a Prices,
    length_bits: u32,
}

pub(super) fn parse(
    codec: &Lzh,
    all: &[[u8; 4]],
    piece: Range<usize>,
    prices: &Prices,
) -> Vec<Choice> {
    let first = piece.start.saturating_sub(codec.window as usize);
    let words: Vec<u32> = all[first..piece.end].iter().map(|&it| u32::from_le_bytes(it)).collect();
    let (start, end) = (piece.start - first, words.len());
    let earlier = earlier_places(&words);
    let mut ways = vec![Way { price: u32::MAX, choice: Choice::default(), distance: 0 }; end + 1];
    ways[start].price = 0;
    let mut parser = Parser { words, ways, prices, length_bits: codec.length_bits() };

    let mut at = start;
    while at < end {
        let zeros = parser.words[at..].iter().take(LONGEST_RUN as usize).take_while(|&&it| it == 0);
        let mut longest = parser.try_base(at, Base::Zero, 0, zeros.count() as u32);
        let distance = usize::from(parser.ways[at].distance);
        if distance > 0 {
            let equal = parser.equal_words(at, distance, LONGEST_RUN);
            longest =
                parser.try_base(at, Base::Window, parser.words[at - distance], equal).max(longest);
        }
        let places = std::iter::successors(earlier[at], |&place| earlier[place as usize]);
        let distances = places.map(|place| at - place as usize).take(CANDIDATES);
        for distance in distances.take_while(|&it| it <= codec.window as usize) {
            parser.try_copy(at, distance);
        }
        at += if longest >= SURE_RUN { longest as usize } else { 1 };
    }

    let (mut choices, mut at) = (Vec::new(), end);
    while at > start {
        let choice = parser.ways[at].choice;
        choices.push(choice);
        at -= Token::of(choice.symbol, parser.length_bits).words() as usize;
    }
    choices.reverse();
    choices
}

/// For each word but zero, the last place before it with the same hash.
fn earlier_places(words: &[u32]) -> Vec<Option<u32>> {
    let mut latest = vec![None; 1 << HASH_BITS];
    let link = |(place, &word): (usize, &u32)| {
        let hash = word.wrapping_mul(0x9E37_79B1) >> (32 - HASH_BITS);
        if word == 0 { None } else { latest[hash as usize].replace(place as u32) }
    };
    words.iter().enumerate().map(link).collect()
}

impl Parser<'_> {
    fn equal_words(&self, at: usize, distance: usize, most: u32) -> u32 {
        let pairs = self.words[at..].iter().zip(&self.words[at - distance..]).take(most as usize);
        pairs.take_while(|(a, b)| a == b).count() as u32
    }

    /// Tries this word as a change to `below`, and runs of up to `equal` words. Returns the longest.
    fn try_base(&mut self, at: usize, base: Base, below: u32, equal: u32) -> u32 {
        let (word, distance) = (self.words[at].to_le_bytes(), self.ways[at].distance);
        let (mut mask, mut price) = (0, 0);
        for lane in (0..4).filter(|&lane| word[lane] != below.to_le_bytes()[lane]) {
            mask |= 1 << lane;
            price += self.prices.0[LITERALS][usize::from(word[lane])];
        }
        self.offer(at, Token::Bytes { base, mask }, price, distance);
        let multiples = (2..=equal / RUN_STEP).map(|times| times * RUN_STEP);
        let mut longest = 0;
        for words in (2..=equal.min(RUN_STEP)).chain(multiples) {
            self.offer(at, Token::Run { base, words }, 0, distance);
            longest = words;
        }
        longest
    }

    fn try_copy(&mut self, at: usize, distance: usize) {
        let [low, high] = (distance as u16 - 1).to_le_bytes();
        let price = self.prices.0[DISTANCES][usize::from(low)];
        for words in 1..=self.equal_words(at, distance, 1 << self.length_bits) {
            self.offer(at, Token::Copy { high: high.into(), words }, price, distance as u16);
        }
    }

    #[inline]
    fn offer(&mut self, at: usize, token: Token, other_price: u32, distance: u16) {
        let symbol = token.symbol(self.length_bits);
        let price =
            self.ways[at].price + self.prices.0[CONTROLS][usize::from(symbol)] + other_price;
        let way = &mut self.ways[at + token.words() as usize];
        if price < way.price {
            let low = distance.wrapping_sub(1) as u8;
            *way = Way { price, choice: Choice { symbol, low }, distance };
        }
    }
}

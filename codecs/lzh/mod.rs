//! LZ77 on 32-bit words, with Huffman codes in five lanes. See `docs/lzh.md`.

mod parse;
mod steps;
mod tables;
#[cfg(test)]
mod tests;
mod token;

use std::ops::RangeInclusive;

use fastrand::Rng;
use rayon::prelude::*;

use super::splitter::{BitQueue, Rule, Shape, Splitter};
use super::{Codec, Kind, Output, damaged, fields, keys, parameter_bytes};
use crate::host::{Progress, Result};
use crate::spec::Resolved;
use parse::{Prices, parse};
use tables::{PerSymbol, Tables};
pub(crate) use token::END;
use token::{Base, COPY_BITS, Choice, Token};

pub(crate) const WINDOWS: RangeInclusive<u32> = 512..=8192;
/// The longest code.
pub(crate) const CODE_BITS: u32 = 10;
/// One for control symbols, and one for each byte of a word.
const LANES: usize = 5;
pub(crate) const SHAPE: Shape =
    Shape { rule: Rule::Beats, lanes: LANES, beat: 32, view: CODE_BITS };

const TABLES: usize = 3;
const CONTROLS: usize = 0;
const LITERALS: usize = 1;
const DISTANCES: usize = 2;

/// Each parses at the prices of the one before.
const ROUNDS: usize = 4;
/// Pieces are parsed apart, which bounds the memory and keeps every core busy.
const PIECE_WORDS: usize = 1 << 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Lzh {
    /// In words.
    pub window: u32,
}

impl Lzh {
    pub(super) fn from_parameters(bytes: &[u8]) -> Option<Self> {
        let [window] = fields(bytes)?;
        (WINDOWS.contains(&window) && window.is_power_of_two()).then_some(Self { window })
    }

    /// The bits of a copy's symbol that its distance leaves for its length.
    pub fn length_bits(self) -> u32 {
        COPY_BITS - (self.window.ilog2() - 8)
    }

    /// Calls `each` with the lane, the table and the symbol of every code.
    fn codes(self, choices: &[Choice], words: &[[u8; 4]], mut each: impl FnMut(usize, usize, u8)) {
        let mut at = 0;
        for (number, &Choice { symbol, low }) in choices.iter().enumerate() {
            if number + 1 == choices.len() {
                each(0, CONTROLS, END);
            }
            each(0, CONTROLS, symbol);
            let token = Token::of(symbol, self.length_bits());
            let (lanes, table) = token.reads();
            for lane in lanes {
                each(1 + lane, table, if table == DISTANCES { low } else { words[at][lane] });
            }
            at += token.words() as usize;
        }
    }

    fn counts(self, choices: &[Choice], words: &[[u8; 4]]) -> PerSymbol<u64> {
        let mut counts = [[0; 256]; TABLES];
        self.codes(choices, words, |_, table, symbol| counts[table][usize::from(symbol)] += 1);
        counts
    }

    fn write(self, choices: &[Choice], words: &[[u8; 4]], stream: &mut Vec<u8>) -> Result<()> {
        let mut ignore = |_| {};
        let output = &mut Output::new(4, 0, &mut ignore);
        let description = tables::describe(&tables::best_lengths(&self.counts(choices, words)));
        let tables = Tables::read(&mut &description[..], output)?;
        stream.extend(description);

        let (codes, mut lanes) = (tables.codes(), vec![BitQueue::default(); LANES]);
        self.codes(choices, words, |lane, table, symbol| {
            let (code, length) = codes[table][usize::from(symbol)];
            lanes[lane].put(code, length);
        });
        let splitter = &mut Splitter::merging(SHAPE, lanes, stream);
        steps::run(splitter, &tables, self.length_bits(), output, |_, _, _| Ok(()))
    }
}

impl Codec for Lzh {
    fn kind(&self) -> Kind {
        Kind::Lzh
    }

    fn parameters(&self) -> Vec<u8> {
        parameter_bytes([self.window])
    }

    fn keys(&self) -> Resolved {
        keys([("window", self.window.into())])
    }

    fn beat_bytes(&self) -> usize {
        4
    }

    fn word_bytes(&self) -> usize {
        4
    }

    fn encode(&self, words: &[u8], stream: &mut Vec<u8>) {
        let words = words.as_chunks().0;
        let pieces = words.len().div_ceil(PIECE_WORDS);
        let progress = Progress::new("compressing", ROUNDS * pieces);
        let (mut prices, mut choices) = (Prices::guessed(), Vec::new());
        for _ in 0..ROUNDS {
            let piece = |number| {
                let range = number * PIECE_WORDS..words.len().min((number + 1) * PIECE_WORDS);
                let choices = parse(self, words, range, &prices);
                progress.advance();
                choices
            };
            choices = (0..pieces).into_par_iter().map(piece).collect::<Vec<_>>().concat();
            let counts = self.counts(&choices, words);
            prices = Prices::of(&counts, &tables::best_lengths(&counts));
        }
        self.write(&choices, words, stream).expect("our own tables are complete");
    }

    fn read(&self, mut stream: &[u8], output: &mut Output) -> Result<()> {
        let tables = Tables::read(&mut stream, output)?;
        let mut splitter = Splitter::splitting(SHAPE, stream);
        let mut distance = 1;
        let play = |token, bytes: [u8; 4], output: &mut Output| match token {
            Token::Bytes { base, mask } => {
                let below = if base == Base::Zero { 0 } else { output.earlier(distance)? };
                let mut word = below.to_le_bytes();
                (0..4)
                    .filter(|lane| mask >> lane & 1 == 1)
                    .for_each(|lane| word[lane] = bytes[lane]);
                output.word(u32::from_le_bytes(word))
            }
            Token::Run { base: Base::Zero, words } => (0..words).try_for_each(|_| output.word(0)),
            Token::Run { base: Base::Window, words } => output.copy(distance, words),
            Token::Copy { high, words } => {
                distance = (high << 8 | u32::from(bytes[0])) + 1;
                output.copy(distance, words)
            }
        };
        steps::run(&mut splitter, &tables, self.length_bits(), output, play)?;
        splitter.has_ended().then_some(()).ok_or_else(|| damaged("it goes on after its last token"))
    }

    /// Every symbol twice, after a window of words, with common and rare bytes for long codes.
    fn every_code(&self, rng: &mut Rng) -> Vec<u8> {
        let mut symbols: Vec<u8> =
            (0..=u8::MAX).filter(|&it| it != END).cycle().take(510).collect();
        rng.shuffle(&mut symbols);
        let whole = Token::Bytes { base: Base::Zero, mask: 0xF }.symbol(self.length_bits());
        let mut all = vec![whole; self.window as usize];
        for symbol in symbols {
            all.extend([whole, symbol, rng.u8(..0x20)]);
        }
        let low = |rng: &mut Rng| [0, 1, 2, 255, rng.u8(..)][rng.usize(..5)];
        let choices: Vec<_> =
            all.into_iter().map(|symbol| Choice { symbol, low: low(rng) }).collect();
        let count = choices.iter().map(|it| Token::of(it.symbol, self.length_bits()).words());
        let word = |_| [(); 4].map(|()| rng.u8(..) >> rng.u8(..8));
        let words: Vec<[u8; 4]> = (0..count.sum::<u32>()).map(word).collect();
        let mut stream = Vec::new();
        self.write(&choices, &words, &mut stream).expect("our own tables are complete");
        stream
    }

    fn latency(&self) -> u32 {
        7
    }
}

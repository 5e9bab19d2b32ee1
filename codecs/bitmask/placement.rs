//! Where fields go in a stream: one after another, or gathered into beats of their own kind.

use std::ops::Range;

use strum::VariantArray;

use super::layout::{Field, Layout};
use crate::codecs::{Step, damaged, packed, word_of};
use crate::host::Result;

/// Takes the fields of one code after another.
pub(crate) trait Sink {
    fn start_code(&mut self) {}

    fn field(&mut self, field: Field, value: u32, bits: u32);

    fn word(&mut self, word: u32, bits: u32);
}

/// Gives them back.
pub(crate) trait Source {
    fn start_code(&mut self) -> Result<()> {
        Ok(())
    }

    fn field(&mut self, field: Field, bits: u32) -> Result<u32>;

    fn word(&mut self, bits: u32) -> Result<u32>;

    /// The step of what has been read since the last call.
    fn step(&mut self, cycles: u32) -> Step;

    fn is_empty(&self) -> bool;
}

impl Sink for packed::Writer<'_> {
    fn field(&mut self, _: Field, value: u32, bits: u32) {
        self.put(value, bits);
    }

    fn word(&mut self, word: u32, bits: u32) {
        self.put(word, bits);
    }
}

impl Source for packed::Reader<'_> {
    fn field(&mut self, _: Field, bits: u32) -> Result<u32> {
        self.get(bits)
    }

    fn word(&mut self, bits: u32) -> Result<u32> {
        self.get(bits)
    }

    fn step(&mut self, cycles: u32) -> Step {
        self.step(cycles)
    }

    fn is_empty(&self) -> bool {
        self.is_empty()
    }
}

/// Some bits of a field, as many as divide a beat. A beat holds nothing but such pieces.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Piece {
    pub field: Field,
    pub lsb: u32,
    pub bits: u32,
}

/// In the order in which empty ones get their next beat.
pub(crate) fn pieces(layout: &Layout) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for &field in Field::VARIANTS {
        let mut lsb = 0;
        while lsb < layout.bits(field) {
            let bits = (1 << (layout.bits(field) - lsb).ilog2()).min(layout.width / 2);
            pieces.push(Piece { field, lsb, bits });
            lsb += bits;
        }
    }
    pieces
}

pub(super) struct AlignedWriter<'a> {
    stream: &'a mut Vec<u8>,
    beat_bytes: usize,
    /// Each piece, with the bits of the stream that its beat still has free.
    free: Vec<(Piece, Range<usize>)>,
}

impl<'a> AlignedWriter<'a> {
    pub fn new(layout: &Layout, stream: &'a mut Vec<u8>) -> Self {
        let free = pieces(layout).into_iter().map(|piece| (piece, 0..0)).collect();
        Self { stream, beat_bytes: layout.width as usize / 8, free }
    }
}

impl Sink for AlignedWriter<'_> {
    fn start_code(&mut self) {
        for (_, free) in self.free.iter_mut().filter(|(_, free)| free.start == free.end) {
            *free = 8 * self.stream.len()..8 * (self.stream.len() + self.beat_bytes);
            self.stream.resize(free.end / 8, 0);
        }
    }

    /// No piece crosses a byte.
    fn field(&mut self, field: Field, value: u32, _: u32) {
        for (piece, free) in self.free.iter_mut().filter(|(piece, _)| piece.field == field) {
            let bits = value >> piece.lsb & ((1 << piece.bits) - 1);
            self.stream[free.start / 8] |= (bits << (free.start % 8)) as u8;
            free.start += piece.bits as usize;
        }
    }

    fn word(&mut self, word: u32, _: u32) {
        self.stream.extend(&word.to_le_bytes()[..self.beat_bytes]);
    }
}

pub(super) struct AlignedReader<'a> {
    beats: std::slice::ChunksExact<'a, u8>,
    width: u32,
    /// Each piece, with what is left of its beat and how many bits that is.
    held: Vec<(Piece, u32, u32)>,
    step: Step,
}

impl<'a> AlignedReader<'a> {
    pub fn new(layout: &Layout, stream: &'a [u8]) -> Result<Self> {
        let beats = stream.chunks_exact(layout.width as usize / 8);
        if !beats.remainder().is_empty() {
            return Err(damaged("it is cut short inside a word"));
        }
        let held = pieces(layout).into_iter().map(|piece| (piece, 0, 0)).collect();
        Ok(Self { beats, width: layout.width, held, step: Step::default() })
    }
}

impl Source for AlignedReader<'_> {
    fn start_code(&mut self) -> Result<()> {
        for (_, beat, left) in self.held.iter_mut().filter(|(.., left)| *left == 0) {
            (*beat, *left) = (self.beats.next().map_or(0, word_of), self.width);
            self.step.ahead += 1;
        }
        match self.is_empty() {
            true => Err(damaged("it is cut short, and does not end with a literal")),
            false => Ok(()),
        }
    }

    fn field(&mut self, field: Field, _: u32) -> Result<u32> {
        let mut value = 0;
        for (piece, beat, left) in self.held.iter_mut().filter(|(piece, ..)| piece.field == field) {
            value |= (*beat & ((1 << piece.bits) - 1)) << piece.lsb;
            (*beat, *left) = (*beat >> piece.bits, *left - piece.bits);
        }
        Ok(value)
    }

    fn word(&mut self, _: u32) -> Result<u32> {
        self.step.direct = true;
        self.beats.next().map(word_of).ok_or_else(|| damaged("it is cut short"))
    }

    fn step(&mut self, cycles: u32) -> Step {
        Step { cycles, ..std::mem::take(&mut self.step) }
    }

    fn is_empty(&self) -> bool {
        self.beats.len() == 0
    }
}

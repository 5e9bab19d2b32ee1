//! Lays codes out as a stream, with their flags gathered into words.

use fastrand::Rng;

use super::Lzss;
use crate::codecs::{Codec, samples};

pub(super) struct Writer<'a> {
    codec: &'a Lzss,
    stream: &'a mut Vec<u8>,
    /// Where the current group's flag word starts.
    flags_at: usize,
    /// Codes in the current group.
    codes: usize,
}

impl<'a> Writer<'a> {
    pub fn new(codec: &'a Lzss, stream: &'a mut Vec<u8>) -> Self {
        Self { codec, stream, flags_at: 0, codes: codec.width as usize }
    }

    pub fn literal(&mut self, word: &[u8]) {
        self.code(false, word);
    }

    pub fn copy(&mut self, distance: u32, length_index: u32) {
        let code = length_index << self.codec.offset_bits() | (distance - 1);
        let bytes = self.codec.copy_words() as usize * self.codec.word_bytes();
        self.code(true, &code.to_le_bytes()[..bytes]);
    }

    #[inline]
    fn code(&mut self, flag: bool, bytes: &[u8]) {
        if self.codes == self.codec.width as usize {
            (self.flags_at, self.codes) = (self.stream.len(), 0);
            self.stream.resize(self.flags_at + self.codec.word_bytes(), 0);
        }
        self.stream[self.flags_at + self.codes / 8] |= u8::from(flag) << (self.codes % 8);
        self.codes += 1;
        self.stream.extend_from_slice(bytes);
    }
}

/// Copies at the nearest, the farthest and every power-of-two distance, with every length of a
/// table or every bit of a counted length, among fresh literals that tell the distances apart.
pub(super) fn every_code(codec: &Lzss, rng: &mut Rng) -> Vec<u8> {
    let mut stream = Vec::new();
    let mut writer = Writer::new(codec, &mut stream);
    let literals = |writer: &mut Writer, rng: &mut Rng, count: u32| {
        (0..count).for_each(|_| writer.literal(&samples::noise(rng, codec.word_bytes())));
    };
    let count = codec.lengths.count();

    literals(&mut writer, rng, codec.window);
    let edges = (0..=codec.offset_bits()).flat_map(|bit| [1 << bit, (1 << bit) + 1]);
    for distance in edges.rev().filter(|&distance| distance <= codec.window) {
        writer.copy(distance, 1);
        literals(&mut writer, rng, 2);
    }
    // Copy straight after copy, and every place in a group.
    for _ in 0..16 * codec.width {
        let nearby = 1 << rng.u32(..=codec.offset_bits());
        writer.copy(rng.u32(1..=nearby), rng.u32(..count.min(3)));
        let gap = rng.u32(..3);
        literals(&mut writer, rng, gap);
    }
    for index in (0..count).filter(|&n| n < 64 || n.is_power_of_two() || n == count - 1) {
        literals(&mut writer, rng, 3);
        writer.copy(rng.u32(2..=codec.window), index);
    }
    for distance in [codec.window, 1] {
        literals(&mut writer, rng, codec.window.min(64));
        writer.copy(distance, count - 1);
    }
    stream
}

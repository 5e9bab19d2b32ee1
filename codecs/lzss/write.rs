//! Lays literals and copies out as a stream.

use fastrand::Rng;

use super::Lzss;
use crate::codecs::{Codec, groups, samples};

pub(super) struct Writer<'a> {
    codec: &'a Lzss,
    groups: groups::Writer<'a>,
}

impl<'a> Writer<'a> {
    pub fn new(codec: &'a Lzss, stream: &'a mut Vec<u8>) -> Self {
        Self { codec, groups: groups::Writer::new(stream, codec.word_bytes()) }
    }

    pub fn literal(&mut self, word: &[u8]) {
        self.groups.code(false, word);
    }

    pub fn copy(&mut self, distance: u32, length_index: u32) {
        let code = length_index << self.codec.offset_bits() | (distance - 1);
        let bytes = self.codec.copy_words() as usize * self.codec.word_bytes();
        self.groups.code(true, &code.to_le_bytes()[..bytes]);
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

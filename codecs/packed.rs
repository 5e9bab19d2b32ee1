//! Codes of any length with no gaps between them. See "Packed streams" in `docs/file-format.md`.

use super::{Step, damaged};
use crate::host::Result;

/// The beats that an aligner holds, so that a code of `longest` bits can start anywhere in the first.
pub(crate) fn beats_held(beat_bits: u32, longest: u32) -> u32 {
    (longest - 1).div_ceil(beat_bits) + 1
}

pub(crate) struct Writer<'a> {
    stream: &'a mut Vec<u8>,
    start: usize,
    beat_bytes: usize,
    /// The low `waiting` bits are not in the stream yet.
    bits: u64,
    waiting: u32,
}

impl<'a> Writer<'a> {
    pub fn new(stream: &'a mut Vec<u8>, beat_bytes: usize) -> Self {
        let start = stream.len();
        stream.resize(start + beat_bytes, 0);
        Self { stream, start, beat_bytes, bits: 0, waiting: 0 }
    }

    #[inline]
    pub fn put(&mut self, value: u32, width: u32) {
        self.bits = self.bits << width | u64::from(value);
        self.waiting += width;
        if self.waiting >= 32 {
            self.waiting -= 32;
            self.stream.extend(((self.bits >> self.waiting) as u32).to_be_bytes());
        }
    }

    /// Moves the codes back until the last one ends with a beat.
    pub fn finish(mut self) {
        let codes = self.start + self.beat_bytes;
        let padding = self.waiting.next_multiple_of(8 * self.beat_bytes as u32) - self.waiting;
        let end = self.stream.len() + (self.waiting + padding) as usize / 8;
        self.put(0, 32 - self.waiting);
        self.stream.truncate(end);
        let mut recent = 0_u64;
        for byte in &mut self.stream[codes..] {
            recent = recent << 8 | u64::from(*byte);
            *byte = (recent >> padding) as u8;
        }
        self.stream[self.start] = padding as u8;
    }
}

pub(crate) struct Reader<'a> {
    stream: &'a [u8],
    beat_bits: usize,
    held: usize,
    at: usize,
    code_start: usize,
    /// The beats that earlier steps have asked for.
    asked: usize,
}

impl<'a> Reader<'a> {
    /// `longest` is the most bits in a code, which decides how far a core reads ahead.
    pub fn new(stream: &'a [u8], beat_bytes: usize, longest: u32) -> Result<Self> {
        if stream.len() <= beat_bytes || !stream.len().is_multiple_of(beat_bytes) {
            return Err(damaged("it is cut short"));
        }
        let beat_bits = 8 * beat_bytes;
        let padding = usize::from(stream[0]);
        if padding >= beat_bits {
            return Err(damaged("it claims more than a beat of padding"));
        }
        let (at, held) = (beat_bits + padding, beats_held(beat_bits as u32, longest) as usize);
        Ok(Self { stream, beat_bits, held, at, code_start: at, asked: 0 })
    }

    pub fn is_empty(&self) -> bool {
        self.at == 8 * self.stream.len()
    }

    #[inline]
    pub fn get(&mut self, width: u32) -> Result<u32> {
        (0..width).try_fold(0, |value, _| {
            let byte = self.stream.get(self.at / 8);
            let byte = byte.ok_or_else(|| damaged("it is cut short inside a code"))?;
            let bit = byte >> (7 - self.at % 8) & 1;
            self.at += 1;
            Ok(value << 1 | u32::from(bit))
        })
    }

    /// The step of the code that has been read since the last call.
    pub fn step(&mut self, cycles: u32) -> Step {
        let beats = 8 * self.stream.len() / self.beat_bits;
        let wanted = self.code_start / self.beat_bits + self.held;
        let shifts = wanted - self.asked;
        let ahead = wanted.min(beats) - self.asked.min(beats);
        (self.asked, self.code_start) = (wanted, self.at);
        // Past the stream's end an aligner shifts in blanks. They take cycles, but not the memory's.
        let blanks = shifts - ahead;
        let waits = blanks.saturating_sub(usize::from(ahead == 0));
        Step { ahead: ahead as u32, direct: false, cycles: cycles + waits as u32 }
    }
}

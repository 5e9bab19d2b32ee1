//! Codes of whole words, with the flags of each group gathered into a word before it.

use super::{Step, damaged};
use crate::host::Result;

pub(super) struct Writer<'a> {
    stream: &'a mut Vec<u8>,
    word_bytes: usize,
    /// Where the current group's flag word starts.
    flags_at: usize,
    /// Codes in the current group.
    codes: usize,
}

impl<'a> Writer<'a> {
    pub fn new(stream: &'a mut Vec<u8>, word_bytes: usize) -> Self {
        Self { stream, word_bytes, flags_at: 0, codes: 8 * word_bytes }
    }

    #[inline]
    pub fn code(&mut self, flag: bool, bytes: &[u8]) {
        if self.codes == 8 * self.word_bytes {
            (self.flags_at, self.codes) = (self.stream.len(), 0);
            self.stream.resize(self.flags_at + self.word_bytes, 0);
        }
        self.stream[self.flags_at + self.codes / 8] |= u8::from(flag) << (self.codes % 8);
        self.codes += 1;
        self.stream.extend_from_slice(bytes);
    }
}

pub(super) struct Reader<'a> {
    rest: &'a [u8],
    word_bytes: usize,
    flags: u32,
    place: usize,
    /// Words read since the last step.
    words: u32,
}

impl<'a> Reader<'a> {
    pub fn new(stream: &'a [u8], word_bytes: usize) -> Self {
        Self { rest: stream, word_bytes, flags: 0, place: 0, words: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// The next code's flag.
    pub fn flag(&mut self) -> Result<bool> {
        if self.place == 0 {
            self.flags = self.word()?;
        }
        let flag = self.flags >> self.place & 1 == 1;
        self.place = (self.place + 1) % (8 * self.word_bytes);
        Ok(flag)
    }

    pub fn word(&mut self) -> Result<u32> {
        let parts = self.rest.split_at_checked(self.word_bytes);
        let (word, rest) = parts.ok_or_else(|| damaged("it is cut short inside a code"))?;
        (self.rest, self.words) = (rest, self.words + 1);
        Ok(super::word_of(word))
    }

    /// The step that starts with the word just read.
    pub fn step(&mut self, cycles: u32) -> Step {
        Step { ahead: std::mem::take(&mut self.words) - 1, direct: true, cycles }
    }
}

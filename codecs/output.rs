//! Where a reference decoder puts its words, and the steps that a core takes to make them.

use super::{Step, damaged, word_of};
use crate::host::Result;

pub(crate) struct Output<'a> {
    bytes: Vec<u8>,
    word_bytes: usize,
    limit: usize,
    steps: &'a mut dyn FnMut(Step),
}

impl<'a> Output<'a> {
    pub fn new(word_bytes: usize, limit: usize, steps: &'a mut dyn FnMut(Step)) -> Self {
        Self { bytes: Vec::new(), word_bytes, limit, steps }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    #[inline]
    pub fn step(&mut self, step: Step) {
        (self.steps)(step);
    }

    #[inline]
    pub fn word(&mut self, word: u32) -> Result<()> {
        self.make_room(1)?;
        self.bytes.extend(&word.to_le_bytes()[..self.word_bytes]);
        Ok(())
    }

    /// Adds some of a word's bytes.
    #[inline]
    pub fn part(&mut self, bytes: &[u8]) -> Result<()> {
        if self.bytes.len().is_multiple_of(self.word_bytes) {
            self.make_room(1)?;
        }
        self.bytes.extend(bytes);
        Ok(())
    }

    /// This many times, adds the word that came `distance` words before.
    pub fn copy(&mut self, distance: u32, words: u32) -> Result<()> {
        self.make_room(words)?;
        let start = self.back(distance)?;
        for from in start..start + words as usize * self.word_bytes {
            self.bytes.push(self.bytes[from]);
        }
        Ok(())
    }

    /// The word that came `distance` words before the next.
    pub fn earlier(&self, distance: u32) -> Result<u32> {
        Ok(word_of(&self.bytes[self.back(distance)?..][..self.word_bytes]))
    }

    fn back(&self, distance: u32) -> Result<usize> {
        let start = self.bytes.len().checked_sub(distance as usize * self.word_bytes);
        start.ok_or_else(|| damaged("a code reaches back before its start"))
    }

    fn make_room(&self, words: u32) -> Result<()> {
        match self.bytes.len() + words as usize * self.word_bytes > self.limit {
            true => Err(damaged(&format!("it goes on past {} bytes", self.limit))),
            false => Ok(()),
        }
    }
}

//! The reference decoder, written from the description of the stream in `docs/bitmask.md`.

use super::layout::{Field, Layout, Runs};
use super::masks::Placed;
use super::placement::Source;
use crate::codecs::{Output, damaged};
use crate::host::Result;

pub(crate) struct Decoder<'a, S> {
    pub layout: &'a Layout,
    pub source: S,
}

impl<S: Source> Decoder<'_, S> {
    pub fn run(mut self, fixed: Option<&[u32]>, output: &mut Output) -> Result<()> {
        let mut dictionary = fixed.unwrap_or_default().to_vec();
        while dictionary.len() < self.layout.entries as usize {
            dictionary.push(self.source.word(self.layout.width)?);
            output.step(self.source.step(1));
        }
        loop {
            self.source.start_code()?;
            match self.word(&dictionary)? {
                Some(word) => {
                    output.word(word)?;
                    output.step(self.source.step(1));
                }
                None => self.repeats(output)?,
            }
            if self.source.is_empty() {
                return Ok(());
            }
        }
    }

    /// The next word, or `None` after the marker of a run.
    pub fn word(&mut self, dictionary: &[u32]) -> Result<Option<u32>> {
        let layout = self.layout;
        let entry = |index: u32| {
            dictionary.get(index as usize).ok_or_else(|| damaged("an index is past the dictionary"))
        };
        if self.get(Field::LiteralFlag)? == 1 {
            return self.source.word(layout.width).map(Some);
        }
        if self.get(Field::ExactFlag)? == 1 {
            return Ok(Some(*entry(self.get(Field::Index)?)?));
        }
        let (has_runs, pattern) = (layout.runs != Runs::None, self.pattern(0, Field::Pattern)?);
        if has_runs && pattern == 0 {
            return Ok(None);
        }
        let first = Placed { pattern, offset: self.get(Field::Offset)? };
        if has_runs && layout.is_short(0) && first == layout.short_marker() {
            return Ok(None);
        }
        let mut word = entry(self.get(Field::Index)?)? ^ layout.masks[0].flips(first, layout.width);
        if self.get(Field::SecondFlag)? == 1 {
            let pattern = self.pattern(1, Field::SecondPattern)?;
            let second = Placed { pattern, offset: self.get(Field::SecondOffset)? };
            word ^= layout.masks[1].flips(second, layout.width);
        }
        Ok(Some(word))
    }

    /// The words of a run whose count stands in the fields of a masked code.
    pub fn count(&mut self) -> Result<u32> {
        let offset = if self.layout.is_short(0) { 0 } else { self.get(Field::Offset)? };
        let (low, high) = (self.get(Field::Index)?, offset + self.get(Field::Extension)?);
        Ok((high << self.layout.bits(Field::Index)) + low + 1)
    }

    fn repeats(&mut self, output: &mut Output) -> Result<()> {
        let Runs::Golomb { group } = self.layout.runs else {
            let count = self.count()?;
            return self.repeat(count, output);
        };
        self.repeat(1, output)?;
        loop {
            self.source.start_code()?;
            if self.get(Field::GroupFlag)? == 0 {
                let tail = self.get(Field::Tail)?;
                return self.repeat(tail + 1, output);
            }
            self.repeat(group, output)?;
        }
    }

    fn repeat(&mut self, words: u32, output: &mut Output) -> Result<()> {
        output.step(self.source.step(words));
        output.copy(1, words)
    }

    fn pattern(&mut self, mask: usize, field: Field) -> Result<u32> {
        let stored = self.get(field)?;
        Ok(if self.layout.is_short(mask) { 2 * stored + 1 } else { stored })
    }

    fn get(&mut self, field: Field) -> Result<u32> {
        self.source.field(field, self.layout.bits(field))
    }
}

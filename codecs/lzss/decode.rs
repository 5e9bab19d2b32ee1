//! The reference decoder, written from the description of the stream in `docs/lzss.md`.

use super::Lzss;
use crate::codecs::{Codec, damaged};
use crate::host::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Code {
    Literal(u64),
    Copy { distance: usize, length: usize },
}

pub(super) fn decode(codec: &Lzss, stream: &[u8], limit: usize) -> Result<Vec<u8>> {
    let word = codec.word_bytes();
    if !stream.len().is_multiple_of(word) {
        return Err(damaged("it is cut short inside a word"));
    }
    let mut output = Vec::new();
    for code in codes(codec, stream) {
        match code? {
            Code::Literal(value) => output.extend(&value.to_le_bytes()[..word]),
            Code::Copy { distance, length } => {
                let start = output.len().checked_sub(distance * word);
                let start = start.ok_or_else(|| damaged("a copy reaches back before its start"))?;
                for from in start..start + length * word {
                    output.push(output[from]);
                }
            }
        }
        if output.len() > limit {
            return Err(damaged(&format!("it goes on past {limit} bytes")));
        }
    }
    Ok(output)
}

pub(super) fn codes(codec: &Lzss, stream: &[u8]) -> impl Iterator<Item = Result<Code>> {
    let little_endian = |word: &[u8]| word.iter().rfold(0, |high, &low| high << 8 | u64::from(low));
    let mut words = stream.chunks_exact(codec.word_bytes()).map(little_endian).peekable();
    let (mut flags, mut position) = (0, 0);
    std::iter::from_fn(move || {
        words.peek()?;
        let mut word = || words.next().ok_or_else(|| damaged("it is cut short inside a code"));
        let mut code = || {
            if position == 0 {
                flags = word()?;
            }
            let is_copy = flags >> position & 1 == 1;
            position = (position + 1) % codec.width;
            let mut code = word()?;
            if !is_copy {
                return Ok(Code::Literal(code));
            }
            if codec.copy_words() == 2 {
                code |= word()? << codec.width;
            }
            let (index, offset) = (code / u64::from(codec.window), code % u64::from(codec.window));
            let length = codec.lengths.get(index as u32);
            let length = length.ok_or_else(|| damaged("a copy has a length outside the table"))?;
            Ok(Code::Copy { distance: offset as usize + 1, length: length as usize })
        };
        Some(code())
    })
}

//! The reference decoder, written from the description of the stream in `docs/lzss.md`.

use super::Lzss;
use crate::codecs::{Codec, Output, damaged, groups};
use crate::host::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Code {
    Literal(u32),
    Copy { distance: u32, length: u32 },
}

pub(super) fn decode(codec: &Lzss, stream: &[u8], output: &mut Output) -> Result<()> {
    let mut reader = groups::Reader::new(stream, codec.word_bytes());
    while !reader.is_empty() {
        let words = match code(codec, &mut reader)? {
            Code::Literal(word) => output.word(word).map(|()| 1),
            Code::Copy { distance, length } => output.copy(distance, length).map(|()| length),
        };
        output.step(reader.step(words?));
    }
    Ok(())
}

pub(super) fn code(codec: &Lzss, reader: &mut groups::Reader) -> Result<Code> {
    if !reader.flag()? {
        return reader.word().map(Code::Literal);
    }
    let mut code = reader.word()?;
    if codec.copy_words() == 2 {
        code |= reader.word()? << codec.width;
    }
    let length = codec.lengths.get(code / codec.window);
    let length = length.ok_or_else(|| damaged("a copy has a length outside the table"))?;
    Ok(Code::Copy { distance: code % codec.window + 1, length })
}

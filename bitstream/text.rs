//! Lines of text as editors and Windows save them, read in constant memory.

use std::fmt::Display;
use std::io::{self, BufRead};

use super::source::read_error;
use crate::host::{Error, Result};

const MAX_LINE_BYTES: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    /// Also ASCII and the code pages, which differ from it only in a design's name.
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// From the byte-order mark, or from the zero half of the first two characters.
    pub(super) fn detect(head: &[u8]) -> Self {
        match head {
            [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => Self::Utf16Le,
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }
}

/// The lines in `head` that are not blank or comments. The last may be incomplete.
pub(super) fn first_lines(head: &[u8], encoding: Encoding) -> Vec<String> {
    let mut lines = Lines::new(head, encoding);
    std::iter::from_fn(|| Some(lines.next().ok()??.text.to_owned())).collect()
}

/// A line that is not blank or a comment, trimmed.
pub(super) struct Line<'a> {
    pub(super) number: u64,
    pub(super) text: &'a str,
}

impl Line<'_> {
    pub(super) fn error(&self, message: impl Display) -> Error {
        line_error(self.number, message)
    }
}

pub(super) fn line_error(number: u64, message: impl Display) -> Error {
    Error::input(format!("line {number}: {message}"))
}

/// Splits at LF, CRLF or CR.
pub(super) struct Lines<R> {
    reader: R,
    encoding: Encoding,
    number: u64,
    after_cr: bool,
    bytes: Vec<u8>,
    text: String,
}

impl<R: BufRead> Lines<R> {
    pub(super) fn new(reader: R, encoding: Encoding) -> Self {
        Self { reader, encoding, number: 0, after_cr: false, bytes: vec![], text: String::new() }
    }

    pub(super) fn next(&mut self) -> Result<Option<Line<'_>>> {
        loop {
            self.bytes.clear();
            self.text.clear();
            let end = match self.encoding {
                Encoding::Utf8 => self.read_utf8(),
                Encoding::Utf16Le => self.read_utf16(u16::from_le_bytes),
                Encoding::Utf16Be => self.read_utf16(u16::from_be_bytes),
            }
            .map_err(read_error)?;
            let second_half_of_crlf = self.after_cr && end == Some(b'\n') && self.text.is_empty();
            self.number += u64::from(!second_half_of_crlf);
            self.after_cr = end == Some(b'\r');
            if self.bytes.len() > MAX_LINE_BYTES {
                return Err(line_error(self.number, format!("over {MAX_LINE_BYTES} bytes long")));
            }
            if has_content(trim(&self.text)) {
                return Ok(Some(Line { number: self.number, text: trim(&self.text) }));
            }
            if end.is_none() {
                return Ok(None);
            }
        }
    }

    /// Reads one line into `text` and gives the character that ended it, if any.
    fn read_utf8(&mut self) -> io::Result<Option<u8>> {
        let mut end = None;
        while end.is_none() && self.bytes.len() <= MAX_LINE_BYTES {
            let chunk = self.reader.fill_buf()?;
            if chunk.is_empty() {
                break;
            }
            let length =
                chunk.iter().position(|b| matches!(b, b'\r' | b'\n')).unwrap_or(chunk.len());
            end = chunk.get(length).copied();
            self.bytes.extend_from_slice(&chunk[..length]);
            self.reader.consume(length + usize::from(end.is_some()));
        }
        self.text.push_str(&String::from_utf8_lossy(&self.bytes));
        Ok(end)
    }

    fn read_utf16(&mut self, unit: fn([u8; 2]) -> u16) -> io::Result<Option<u8>> {
        let mut end = None;
        while end.is_none() && self.bytes.len() <= MAX_LINE_BYTES {
            let mut pair = [0; 2];
            match self.reader.read_exact(&mut pair) {
                Err(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => break,
                other => other?,
            }
            match u8::try_from(unit(pair)) {
                Ok(character @ (b'\r' | b'\n')) => end = Some(character),
                _ => self.bytes.extend(pair),
            }
        }
        let units = self.bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        self.text.extend(char::decode_utf16(units).map(|c| c.unwrap_or('\u{FFFD}')));
        Ok(end)
    }
}

/// People note a file's origin above it, or comment out an `.rbt` header for `$readmemb`.
fn has_content(line: &str) -> bool {
    !line.is_empty() && !line.starts_with(['#', ';']) && !line.starts_with("//")
}

/// Drops white space, byte-order marks, and the Ctrl-Z or NUL that pads the end of a file.
fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\x1A' | '\0'))
}

//! Xilinx `.rbt`: `Key: value` header lines, then one word a line in ASCII bits.

use std::io::BufRead;

use super::collector::Collector;
use super::info::non_blank;
use super::text::{Line, Lines};
use super::{BitstreamFormat, BitstreamInfo, ByteOrder};
use crate::host::{Error, Result};

const TITLE: &str = "Xilinx ASCII Bitstream";

/// By its title or, since people edit the header or strip it for `$readmemb`, by its sync word.
pub(super) fn detect(lines: &[String]) -> bool {
    let is_title = |line: &String| {
        line.get(..TITLE.len()).is_some_and(|start| start.eq_ignore_ascii_case(TITLE))
    };
    let words = lines.iter().skip_while(|line| is_text(line) && !is_data(line));
    let bytes: Vec<u8> = words.map_while(|line| decode(line)).flatten().collect();
    lines.iter().take_while(|line| is_text(line)).take(3).any(is_title)
        || ByteOrder::detect(&bytes).is_some()
}

pub(super) fn read(mut lines: Lines<impl BufRead>, out: &mut Collector) -> Result<BitstreamInfo> {
    let mut info = BitstreamInfo::new(BitstreamFormat::Rbt);
    let mut stated_bits = None;
    let mut width = None;
    while let Some(line) = lines.next()? {
        if width.is_none() && !is_data(line.text) {
            if let Some(bits) = header_line(&line, &mut info)? {
                out.check(bits / 8)?;
                stated_bits = Some(bits);
            }
            continue;
        }
        let bytes = decode(line.text).ok_or_else(|| bad_line(&line))?;
        // With no count to check against, only a line's width shows that bits were lost.
        if *width.get_or_insert(line.text.len()) != line.text.len() && stated_bits.is_none() {
            return Err(bad_line(&line));
        }
        for byte in bytes {
            out.push(&[byte])?;
        }
    }
    let bits = out.count() * 8;
    match stated_bits {
        Some(stated) if bits < stated => Err(Error::input(format!(
            "the .rbt file is cut short (truncated): its header gives {stated} bits, \
             but only {bits} follow"
        ))),
        Some(stated) if bits > stated => {
            Err(Error::input(format!("the .rbt header gives {stated} bits, but {bits} follow")))
        }
        _ => Ok(info),
    }
}

/// Notes a header line in `info`, and gives the number of bits if this line states it.
fn header_line(line: &Line, info: &mut BitstreamInfo) -> Result<Option<u64>> {
    let (key, value) = line.text.split_once(':').unwrap_or_default();
    match key.trim().to_ascii_lowercase().as_str() {
        "design name" => info.set_design(value),
        "part" => info.part = non_blank(value),
        "date" => info.date = non_blank(value),
        "bits" => {
            let bits = value.trim().parse();
            return bits.map(Some).map_err(|_| line.error("`Bits:` is not followed by a number"));
        }
        _ => {}
    }
    Ok(None)
}

/// Mostly bits, so that a damaged first word is not skipped as a header line.
fn is_data(text: &str) -> bool {
    !text.contains(':') && text.matches(['0', '1']).count() * 2 > text.len()
}

/// A header that was copied from a terminal can hold colour codes.
fn is_text(line: &str) -> bool {
    !line.contains(|c: char| c.is_control() && !matches!(c, '\t' | '\x1B'))
}

/// The bytes of a line that is nothing but whole bytes of bits.
fn decode(text: &str) -> Option<impl Iterator<Item = u8>> {
    let (bytes, rest) = text.as_bytes().as_chunks::<8>();
    let byte = |bits: &[u8; 8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1);
    (rest.is_empty() && text.bytes().all(|c| matches!(c, b'0' | b'1')))
        .then(|| bytes.iter().map(byte))
}

fn bad_line(line: &Line) -> Error {
    line.error(match line.text.chars().find(|c| !matches!(c, '0' | '1')) {
        Some(other) => format!("{other:?} is not a bit; .rbt data is only 0 and 1"),
        None => format!(
            "{} bits are not a whole word; the .rbt file is cut short or damaged",
            line.text.len()
        ),
    })
}

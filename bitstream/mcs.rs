//! Intel HEX (`.mcs`): records of bytes at addresses, which make up a flash image.

use std::io::BufRead;

use ihex::{ReaderError, Record};

use super::collector::Collector;
use super::source::allocate;
use super::text::{Line, Lines, line_error};
use crate::host::{Error, Result};

/// What erased flash reads as.
const GAP_FILL: u8 = 0xFF;

/// Records that follow one another both in the file and in the image.
struct Run {
    address: u64,
    /// Where its bytes are among those collected.
    offset: usize,
    length: usize,
    line: u64,
}

impl Run {
    fn end(&self) -> u64 {
        self.address + self.length as u64
    }
}

/// Looks past the first line, so that damage there is reported instead of hiding the format.
pub(super) fn detect(lines: &[String]) -> bool {
    let is_record = |line: &String| {
        line.strip_prefix(':')
            .is_some_and(|rest| rest.len() >= 8 && rest.bytes().all(|c| c.is_ascii_hexdigit()))
    };
    lines.iter().take_while(|line| !line.contains('\0')).take(3).any(is_record)
}

/// The image from its lowest address to its highest, unless it outgrew the collector.
pub(super) fn read(mut lines: Lines<impl BufRead>, out: &mut Collector) -> Result<Option<Vec<u8>>> {
    let mut runs: Vec<Run> = Vec::new();
    let (mut base, mut lowest, mut highest) = (0, u64::MAX, 0);
    let mut last_line = 0;
    loop {
        let Some(line) = lines.next()? else {
            let message = "no end record follows; the Intel HEX file is cut short (truncated)";
            return Err(line_error(last_line, message));
        };
        last_line = line.number;
        match parse(&line)? {
            Record::Data { offset, value } if !value.is_empty() => {
                let address = base + u64::from(offset);
                lowest = lowest.min(address);
                highest = highest.max(address + value.len() as u64);
                out.check(highest - lowest).map_err(|error| {
                    line.error(format!(
                        "addresses run from {lowest:#X} to {highest:#X}, so {error}"
                    ))
                })?;
                match runs.last_mut() {
                    Some(run) if run.end() == address => run.length += value.len(),
                    _ => {
                        let (offset, length) = (out.count() as usize, value.len());
                        runs.push(Run { address, offset, length, line: line.number });
                    }
                }
                out.push(&value)?;
            }
            Record::ExtendedSegmentAddress(segment) => base = u64::from(segment) << 4,
            Record::ExtendedLinearAddress(upper) => base = u64::from(upper) << 16,
            Record::EndOfFile => break,
            // A processor's start address, or a record with no bytes.
            _ => {}
        }
    }
    if let Some(line) = lines.next()? {
        return Err(line.error("more follows the Intel HEX end record"));
    }
    match out.take() {
        Some(bytes) if runs.len() > 1 => arrange(&bytes, runs, lowest, highest).map(Some),
        in_order => Ok(in_order),
    }
}

/// Puts each run at its address. Runs may overlap only where they agree.
fn arrange(bytes: &[u8], mut runs: Vec<Run>, lowest: u64, highest: u64) -> Result<Vec<u8>> {
    let mut image = allocate(highest - lowest)?;
    runs.sort_by_key(|run| run.address);
    for run in runs {
        let start = (run.address - lowest) as usize;
        image.resize(image.len().max(start), GAP_FILL);
        let data = &bytes[run.offset..][..run.length];
        let (repeated, new) = data.split_at(run.length.min(image.len() - start));
        if let Some(at) = repeated.iter().zip(&image[start..]).position(|(a, b)| a != b) {
            let address = run.address + at as u64;
            let message = format!("records from here on give address {address:#X} a second value");
            return Err(line_error(run.line, message));
        }
        image.extend_from_slice(new);
    }
    Ok(image)
}

fn parse(line: &Line) -> Result<Record> {
    Record::from_record_string(line.text).map_err(|cause| bad_record(line, cause))
}

fn bad_record(line: &Line, cause: ReaderError) -> Error {
    line.error(match cause {
        // The parser sums first, and takes whatever ends a cut record for its checksum.
        ReaderError::ChecksumMismatch(computed, stated) if has_stated_length(line.text) => format!(
            "bad Intel HEX checksum: the record ends in {stated:02X}, its bytes give {computed:02X}"
        ),
        ReaderError::MissingStartCode => "an Intel HEX record must start with `:`".into(),
        ReaderError::ContainsInvalidCharacters => {
            "the Intel HEX record holds a character that is not a hexadecimal digit".into()
        }
        ReaderError::UnsupportedRecordType(kind) => {
            format!("unknown Intel HEX record type {kind:02X}")
        }
        _ => "the Intel HEX record has the wrong length; the file is cut short or damaged".into(),
    })
}

/// A colon, then two digits for each data byte and for five bytes of framing.
fn has_stated_length(record: &str) -> bool {
    let count = record.get(1..3).and_then(|digits| usize::from_str_radix(digits, 16).ok());
    count.is_some_and(|count| record.len() == 1 + 2 * (count + 5))
}

//! Reads a spec file however an editor saved it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::host::{Error, Result};

const MAX_BYTES: u64 = 1 << 20;

/// The file's text with plain line ends.
///
/// Bytes of a legacy code page become U+FFFD: harmless in a comment, and refused in a value.
pub(super) fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::io("read", path, cause))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Error::input("a spec is a TOML file of at most 1 MiB").in_file(path));
    }
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(&bytes).into_owned(),
    };
    if text.contains('\0') {
        return Err(Error::input("this is a binary file, not a TOML spec").in_file(path));
    }
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

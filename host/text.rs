//! Reads a text file however an editor saved it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{Error, Result};

/// The file's text with plain line ends. `what` names the kind of file, as in "a TOML spec".
///
/// Bytes of a legacy code page become U+FFFD, which is harmless in a comment.
pub(crate) fn read_text(path: &Path, what: &str, most_mib: u64) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take((most_mib << 20) + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::io("read", path, cause))?;
    if bytes.len() as u64 > most_mib << 20 {
        return Err(Error::input(format!("{what} has at most {most_mib} MiB")).in_file(path));
    }
    let binary = || Error::input(format!("this is a binary file, not {what}")).in_file(path);
    decode_text(&bytes).ok_or_else(binary)
}

/// UTF-8 or UTF-16, with or without a mark. Binary data gives `None`.
pub(crate) fn decode_text(bytes: &[u8]) -> Option<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

//! Reads a saved image through its state map.

use std::fmt;
use std::path::Path;

use indexmap::IndexMap;
use serde::Serialize;

use super::map::{Array, FINGERPRINT_BITS, IMAGE_VERSION, MAP_VERSION, Place, Register, StateMap};
use crate::bitstream::read_limited;
use crate::host::{Error, Result, decode_text, read_text};

const MOST_MAP_MIB: u64 = 256;
/// The longest image, in hexadecimal text with room for line ends and prefixes.
const MOST_IMAGE_BYTES: u64 = 24 * super::MOST_WORDS as u64;

/// The words of a checkpoint.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Image {
    pub words: Vec<u64>,
    pub width: usize,
}

/// A checkpoint image as named values, in hexadecimal. It prints one value on a line.
#[derive(Debug, Clone, Serialize)]
pub struct SavedState {
    format: &'static str,
    format_version: u32,
    top: String,
    fingerprint: String,
    registers: IndexMap<String, String>,
    /// Each memory's entries, by index.
    memories: IndexMap<String, IndexMap<usize, String>>,
}

impl Image {
    pub fn bit(&self, index: usize) -> bool {
        self.words[index / self.width] >> (index % self.width) & 1 == 1
    }

    /// A register's bits. One that holds no state is `None`.
    pub fn register(&self, register: &Register) -> Vec<Option<bool>> {
        let mut bits = vec![None; register.width];
        for part in &register.parts {
            for offset in 0..part.width {
                bits[part.bit + offset] = Some(match part.place.plus(offset) {
                    Place::ImageBit(index) => self.bit(index),
                    Place::Constant(value) => value != 0,
                });
            }
        }
        bits
    }

    /// The bits of a memory's entry; the first entry is 0.
    pub fn entry(&self, memory: &Array, entry: usize) -> Vec<Option<bool>> {
        let start = (memory.first_word + entry * memory.words_per_entry) * self.width;
        (start..start + memory.width).map(|index| Some(self.bit(index))).collect()
    }

    /// Whether the bits after the last flip-flop, and after each memory entry, are zeros.
    pub fn is_padded_with_zeros(&self, map: &StateMap) -> bool {
        let parts = map.registers.iter().flat_map(|register| &register.parts);
        let ends = parts.filter_map(|part| match part.place.plus(part.width) {
            Place::ImageBit(end) => Some(end),
            Place::Constant(_) => None,
        });
        let entry_ends = map.memories.iter().flat_map(|memory| {
            let word = |entry| memory.first_word + entry * memory.words_per_entry;
            (0..memory.depth).map(move |entry| word(entry) * self.width + memory.width)
        });
        let mut ends = ends.max().into_iter().chain(entry_ends);
        ends.all(|end| {
            end % self.width == 0 || self.words[end / self.width] >> (end % self.width) == 0
        })
    }

    /// Takes little-endian binary, or hexadecimal words as `$writememh` writes them.
    fn parse(bytes: &[u8], map: &StateMap) -> Result<Self> {
        let (size, width) = (map.width / 8, map.width);
        let is_binary = bytes.starts_with(&map.header().to_le_bytes());
        let words = match decode_text(bytes).filter(|_| !is_binary).and_then(|it| hex_words(&it)) {
            Some(words) => words,
            None if bytes.len().is_multiple_of(size) => {
                let word =
                    |bytes: &[u8]| bytes.iter().rfold(0, |high, &low| high << 8 | u64::from(low));
                bytes.chunks(size).map(word).collect()
            }
            None => {
                let why =
                    format!("its {} bytes are no whole number of {width}-bit words", bytes.len());
                return Err(Error::input(format!("the image does not fit the map: {why}")));
            }
        };
        let image = Self { words, width };
        match image.misfit(map) {
            Some(why) => Err(Error::input(format!("the image does not fit the map: {why}"))),
            None => Ok(image),
        }
    }

    fn misfit(&self, map: &StateMap) -> Option<String> {
        let Some(&header) = self.words.first() else { return Some("it is empty".into()) };
        let (version, fingerprint) = (header >> FINGERPRINT_BITS, header % (1 << FINGERPRINT_BITS));
        Some(
            if header == u64::from(map.header().swap_bytes()) && header != u64::from(map.header()) {
                "its bytes are swapped; save each word with its lowest byte first".into()
            } else if version != u64::from(IMAGE_VERSION) {
                format!(
                    "its first word, {header:#x}, is no header of format version {IMAGE_VERSION}"
                )
            } else if fingerprint != u64::from(map.hash()) {
                format!(
                    "its fingerprint is {fingerprint:07x}, and the map's is {}",
                    map.fingerprint
                )
            } else if self.words.len() != map.words {
                format!("it has {} words, and the map has {}", self.words.len(), map.words)
            } else if self.words.iter().any(|word| word.unbounded_shr(self.width as u32) != 0) {
                format!("it has a word of more than {} bits", self.width)
            } else {
                return None;
            },
        )
    }
}

/// A simulator's `x` digits count as zeros.
fn hex_words(text: &str) -> Option<Vec<u64>> {
    let code = text.lines().flat_map(|line| line.split("//").next());
    let words = code.flat_map(|line| line.split([' ', '\t', ','])).filter(|word| !word.is_empty());
    let number = |word: &str| {
        let digits = word.strip_prefix("0x").or(word.strip_prefix("0X"));
        let digits = digits
            .filter(|digits| !digits.contains(['x', 'X']) && ![6, 14].contains(&digits.len()));
        u64::from_str_radix(&digits.unwrap_or(word).replace(['x', 'X'], "0").replace('_', ""), 16)
            .ok()
    };
    words.map(number).collect()
}

fn read_map(path: &Path) -> Result<StateMap> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        format_version: u32,
    }
    let text = read_text(path, "a state map", MOST_MAP_MIB)?;
    let refuse = |why: String| Error::input(why).in_file(path);
    let unreadable =
        |cause| refuse(format!("this is not a state map (`<name>.map.json`): {cause}"));
    let Versioned { format_version } = serde_json::from_str(&text).map_err(unreadable)?;
    if format_version != MAP_VERSION {
        return Err(refuse(format!("format version {format_version} needs a newer recogen")));
    }
    let map: StateMap = serde_json::from_str(&text).map_err(unreadable)?;
    if map.fingerprint != map.hash_text() || !is_consistent(&map) {
        return Err(refuse("the map has been changed: it does not match its fingerprint".into()));
    }
    Ok(map)
}

/// Whether all that the map names lies inside its image.
fn is_consistent(map: &StateMap) -> bool {
    let wide = |number: usize| number as u128;
    let bits = wide(map.words) * wide(map.width);
    let fits = |register: &Register| {
        register.width <= super::MOST_FLOPS
            && register.parts.iter().all(|part| {
                let start = if let Place::ImageBit(at) = part.place { at } else { 0 };
                wide(part.bit) + wide(part.width) <= wide(register.width)
                    && (start == 0 && matches!(part.place, Place::Constant(_))
                        || wide(start) + wide(part.width) <= bits)
            })
    };
    [32, 64].contains(&map.width)
        && map.registers.iter().all(fits)
        && map.memories.iter().all(|it| {
            it.width > 0
                && it.words_per_entry == it.width.div_ceil(map.width)
                && it.first_index <= i32::MAX as usize
                && wide(it.first_word) + wide(it.depth) * wide(it.words_per_entry)
                    <= wide(map.words)
        })
}

impl SavedState {
    /// Reads an image with the `<name>.map.json` of its core, or says why the two do not fit.
    ///
    /// The image is little-endian binary, or text with a hexadecimal word on each line.
    pub fn read(image: impl AsRef<Path>, map: impl AsRef<Path>) -> Result<Self> {
        let (path, map) = (image.as_ref(), read_map(map.as_ref())?);
        let bytes = read_limited(path, MOST_IMAGE_BYTES)?;
        let image = Image::parse(&bytes, &map).map_err(|error| error.in_file(path))?;
        let registers = map.registers.iter().map(|it| (it.name.clone(), hex(&image.register(it))));
        let memories = map.memories.iter().map(|memory| {
            let entry = |entry| (memory.first_index + entry, hex(&image.entry(memory, entry)));
            (memory.name.clone(), (0..memory.depth).map(entry).collect())
        });
        Ok(Self {
            format: "checkpoint",
            format_version: IMAGE_VERSION,
            registers: registers.collect(),
            memories: memories.collect(),
            top: map.top,
            fingerprint: map.fingerprint,
        })
    }
}

/// Bits that hold no state show as zeros.
pub(crate) fn hex(bits: &[Option<bool>]) -> String {
    let digit = |bits: &[Option<bool>]| {
        bits.iter().rfold(0, |high, &bit| high << 1 | u32::from(bit == Some(true)))
    };
    let digits = bits.chunks(4).rev().flat_map(|bits| char::from_digit(digit(bits), 16));
    "0x".chars().chain(digits).collect()
}

impl fmt::Display for SavedState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |name: &str| name.replace(char::is_control, "\u{FFFD}");
        write!(f, "checkpoint of {}, layout {}", shown(&self.top), self.fingerprint)?;
        let column =
            self.registers.keys().map(|name| name.chars().count()).max().unwrap_or(0).min(60);
        for (name, value) in &self.registers {
            write!(f, "\n{:column$} = {value}", shown(name))?;
        }
        for (name, entries) in &self.memories {
            let name = shown(name);
            entries
                .iter()
                .try_for_each(|(index, value)| write!(f, "\n{name}[{index}] = {value}"))?;
        }
        Ok(())
    }
}

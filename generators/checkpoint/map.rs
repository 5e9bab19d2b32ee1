//! The state map: where each register and memory stands in an image.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// The version of `<name>.map.json`.
pub(crate) const MAP_VERSION: u32 = 1;
/// The version of an image, in bits 31 to 28 of its first word.
pub(crate) const IMAGE_VERSION: u32 = 1;
pub(crate) const FINGERPRINT_BITS: u32 = 28;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct StateMap {
    pub format_version: u32,
    pub top: String,
    /// Bits in a word of the image.
    pub width: usize,
    /// The image's length, with its header.
    pub words: usize,
    /// In hexadecimal.
    pub fingerprint: String,
    pub registers: Vec<Register>,
    pub memories: Vec<Array>,
    pub left_out: Vec<LeftOut>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Register {
    pub name: String,
    pub width: usize,
    /// A bit that is in no part holds no state.
    pub parts: Vec<Part>,
}

/// A run of a register's bits.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Part {
    /// The first one, where the register's least significant bit is 0.
    pub bit: usize,
    pub width: usize,
    #[serde(flatten)]
    pub place: Place,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Place {
    /// Counted from bit 0 of the header.
    ImageBit(usize),
    /// Every bit of the run always has this value, so the image does not hold it.
    Constant(u8),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Array {
    pub name: String,
    pub width: usize,
    pub depth: usize,
    /// The index in the source of its first entry.
    pub first_index: usize,
    /// The word of the image at which it starts.
    pub first_word: usize,
    pub words_per_entry: usize,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct LeftOut {
    pub name: String,
    pub reason: String,
}

impl Place {
    /// The place of the bit that is `offset` further on.
    pub fn plus(self, offset: usize) -> Self {
        match self {
            Self::ImageBit(bit) => Self::ImageBit(bit + offset),
            constant => constant,
        }
    }
}

impl Array {
    pub fn words(&self) -> usize {
        self.depth * self.words_per_entry
    }
}

impl StateMap {
    /// A hash of the layout, spelt out here so that it outlives any change to the JSON.
    pub fn hash(&self) -> u32 {
        let mut text = format!("{} {} {}\n", self.top, self.width, self.words);
        for Register { name, width, parts } in &self.registers {
            text += &format!("register {name} {width}");
            for Part { bit, width, place } in parts {
                text += &match place {
                    Place::ImageBit(at) => format!(" {bit}+{width}@{at}"),
                    Place::Constant(value) => format!(" {bit}+{width}={value}"),
                };
            }
            text.push('\n');
        }
        for Array { name, width, depth, first_index, first_word, words_per_entry } in &self.memories
        {
            text += &format!(
                "memory {name} {width} {depth} {first_index} {first_word} {words_per_entry}\n"
            );
        }
        let digest = Sha256::digest(text);
        u32::from_be_bytes([digest[0], digest[1], digest[2], digest[3]]) >> (32 - FINGERPRINT_BITS)
    }

    pub fn hash_text(&self) -> String {
        format!("{:07x}", self.hash())
    }

    /// The first word of every image with this layout.
    pub fn header(&self) -> u32 {
        IMAGE_VERSION << FINGERPRINT_BITS | self.hash()
    }
}

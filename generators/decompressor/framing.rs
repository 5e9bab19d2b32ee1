//! The checked framing: hardware that reads the header, counts the payload and checks its CRC.

use askama::Template;

use super::Ports;
use crate::codecs::{Codec, checked};
use crate::generators::parts::Crc32;
use crate::generators::verilog::Bits;
use crate::generators::{Cost, Rtl, Target};
use crate::host::Result;

/// A payload has at most 2^30 bytes.
const LENGTH_BITS: u32 = 31;

#[derive(Template)]
#[template(path = "decompressor/checked.v")]
struct Top {
    ports: Ports,
    /// The length's bits that count whole words.
    words: Bits,
    count: Bits,
    partial: Option<PartialWord>,
}

/// What it takes to end in the middle of a word.
struct PartialWord {
    keep: Bits,
    /// The length's bits that count the bytes left over.
    bytes: Bits,
}

#[derive(Template)]
#[template(path = "decompressor/header.v")]
struct Header {
    name: String,
    beat: Bits,
    index: Bits,
    bytes: u32,
    /// The value of each beat of the identity.
    identity: Vec<Expected>,
    /// The beats that bring the length, and where their inverse then lies in the summary.
    length_beats: String,
    length_bits: Bits,
    inverse: Bits,
    last_beat: String,
    /// The summary's bits that a new beat moves down.
    kept: Option<Bits>,
    length: Bits,
}

struct Expected {
    index: String,
    bits: Option<Bits>,
    value: String,
}

pub(super) fn generate(codec: &dyn Codec, ports: Ports, rtl: &mut Rtl) -> Result<()> {
    rtl.add(&header(codec, rtl.name(), ports.beat))?;
    rtl.add(&Crc32::new(rtl.name(), ports.word.width))?;
    let lanes = ports.word.width / 8;
    let words = Bits::at(lanes.ilog2(), LENGTH_BITS - lanes.ilog2());
    let partial =
        (lanes > 1).then(|| PartialWord { keep: Bits::new(lanes), bytes: Bits::new(words.lsb) });
    rtl.add(&Top { ports, words, count: Bits::new(words.width), partial })
}

fn header(codec: &dyn Codec, name: String, beat: Bits) -> Header {
    let bytes = checked::header_bytes(codec) as u32;
    let beat_bytes = beat.width / 8;
    let beats = bytes / beat_bytes;
    let index = Bits::holding(beats - 1);
    let preamble = checked::preamble(codec);
    let identity = preamble[..checked::IDENTITY_BYTES].chunks(codec.beat_bytes()).zip(0..);
    let expected = |(bytes, number): (&[u8], u32)| {
        let bits = Bits::new(8 * bytes.len() as u32);
        let value = bytes.iter().rfold(0, |high, &low| high << 8 | u64::from(low));
        Expected {
            index: index.of(number),
            bits: (bits != beat).then_some(bits),
            value: bits.hex(value),
        }
    };
    let length_beats = (bytes - 8) / beat_bytes..=(bytes - 5) / beat_bytes;
    let length_bits = Bits::new(beat.width.min(32));
    Header {
        name,
        beat,
        index,
        bytes,
        identity: identity.map(expected).collect(),
        length_beats: length_beats.map(|number| index.of(number)).collect::<Vec<_>>().join(", "),
        length_bits,
        inverse: Bits::at(32, length_bits.width),
        last_beat: index.of(beats - 1),
        kept: (beat.width < 64).then(|| Bits::at(beat.width, 64 - beat.width)),
        length: Bits::new(LENGTH_BITS),
    }
}

/// Fitted to Yosys's counts.
pub(super) fn cost(codec: &dyn Codec, target: Target) -> Cost {
    let word = 8 * codec.word_bytes() as u32;
    let luts = 11 * word / 2 + if target.lut_inputs() == 4 { 123 } else { 105 };
    Cost { luts, ffs: 138 + word, brams: 0 }
}

//! A dictionary with bitmasks and runs, after Murthy's thesis. See `docs/bitmask.md`.

mod decode;
mod dictionary;
mod encode;
mod layout;
mod masks;
mod placement;
#[cfg(test)]
pub(super) mod tests;

use fastrand::Rng;

use super::rle::is_group;
use super::{Codec, Kind, Output, WIDTHS, fields, keys, packed, parameter_bytes, word_of};
use crate::host::Result;
use crate::spec::Resolved;
pub(super) use decode::Decoder;
pub(crate) use dictionary::{Selection, select, select_among};
use encode::Code;
pub(super) use encode::Encoder;
pub(crate) use layout::{Field, Layout, MASK_FIELDS, Runs};
pub(crate) use masks::Mask;
use placement::{AlignedReader, AlignedWriter};
pub(crate) use placement::{Piece, pieces};
pub(super) use placement::{Sink, Source};

pub(crate) const MAX_ENTRIES: u32 = 512;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Bitmask {
    pub layout: Layout,
    pub aligned: bool,
    /// Without this, each stream starts with its own dictionary.
    pub fixed: Option<Vec<u32>>,
    /// It changes the stream, but not the core.
    pub selection: Selection,
}

impl Bitmask {
    pub(super) fn from_parameters(bytes: &[u8]) -> Option<Self> {
        let [width, entries, first, second, runs, options] = fields(bytes)?;
        let mask = |field: u32| {
            let size = field % 256;
            (1..=masks::MAX_SIZE).contains(&size).then_some(Mask { size, slides: field >= 256 })
        };
        let masks = [mask(first)?].into_iter().chain(mask(second)).collect();
        let runs = match runs {
            0 => Runs::None,
            1 => Runs::Mask,
            group => is_group(group).then_some(Runs::Golomb { group })?,
        };
        if !(WIDTHS.contains(&width) && (1..=MAX_ENTRIES).contains(&entries)) {
            return None;
        }
        let [short_masks, aligned, is_fixed] = [1, 2, 4].map(|bit| options & bit != 0);
        let word_bytes = width as usize / 8;
        let words = bytes[12..].get(..usize::from(is_fixed) * entries as usize * word_bytes)?;
        Some(Self {
            layout: Layout { width, entries, masks, short_masks, runs },
            aligned,
            fixed: is_fixed.then(|| words.chunks(word_bytes).map(word_of).collect()),
            selection: Selection::Savings,
        })
    }

    /// Writes the dictionary unless it is fixed, and then the content.
    fn write(&self, dictionary: &[u32], content: Content, stream: &mut Vec<u8>) {
        if self.aligned {
            self.write_to(&mut AlignedWriter::new(&self.layout, stream), dictionary, content);
        } else {
            let mut writer = packed::Writer::new(stream, self.beat_bytes());
            self.write_to(&mut writer, dictionary, content);
            writer.finish();
        }
    }

    fn write_to(&self, sink: &mut impl placement::Sink, dictionary: &[u32], content: Content) {
        let mut encoder = Encoder::new(&self.layout, sink);
        if self.fixed.is_none() {
            encoder.dictionary(dictionary);
        }
        // An aligned stream ends with a literal, so that `tlast` comes with its last code.
        let held_back = if self.aligned { self.word_bytes() } else { 0 };
        let last = match content {
            Content::Words(words) => {
                let (most, last) = words.split_at(words.len() - held_back);
                encoder.words(dictionary, most);
                word_of(last)
            }
            Content::EveryCode(rng) => {
                encoder.every_code(rng);
                0
            }
        };
        if self.aligned {
            encoder.code(Code::Literal(last));
        }
    }
}

enum Content<'a> {
    Words(&'a [u8]),
    EveryCode(&'a mut Rng),
}

impl Codec for Bitmask {
    fn kind(&self) -> Kind {
        Kind::Bitmask
    }

    fn parameters(&self) -> Vec<u8> {
        let Layout { width, entries, ref masks, short_masks, runs } = self.layout;
        let mask = |n| masks.get(n).map_or(0, |it: &Mask| it.size + 256 * u32::from(it.slides));
        let runs = match runs {
            Runs::None => 0,
            Runs::Mask => 1,
            Runs::Golomb { group } => group,
        };
        let options = [self.fixed.is_some(), self.aligned, short_masks];
        let options = options.into_iter().fold(0, |high, bit| high << 1 | u32::from(bit));
        let mut bytes = parameter_bytes([width, entries, mask(0), mask(1), runs, options]);
        for word in self.fixed.iter().flatten() {
            bytes.extend(&word.to_le_bytes()[..self.word_bytes()]);
        }
        bytes
    }

    fn keys(&self) -> Resolved {
        let Layout { width, entries, ref masks, short_masks, runs } = self.layout;
        let (runs, group) = match runs {
            Runs::None => ("none", None),
            Runs::Mask => ("mask", None),
            Runs::Golomb { group } => ("golomb", Some(("group", group.into()))),
        };
        let pairs = [
            ("width", width.into()),
            ("entries", entries.into()),
            ("masks", masks.iter().map(Mask::to_string).collect()),
            ("mask_coding", if short_masks { "short" } else { "full" }.into()),
            ("placement", if self.aligned { "aligned" } else { "unaligned" }.into()),
            ("trained", self.fixed.is_some().into()),
            ("runs", runs.into()),
        ];
        keys(pairs.into_iter().chain(group))
    }

    fn beat_bytes(&self) -> usize {
        self.word_bytes()
    }

    fn word_bytes(&self) -> usize {
        self.layout.width as usize / 8
    }

    fn encode(&self, words: &[u8], stream: &mut Vec<u8>) {
        let own = || select(&self.layout, self.selection, &[words]);
        self.write(&self.fixed.clone().unwrap_or_else(own), Content::Words(words), stream);
    }

    fn read(&self, stream: &[u8], output: &mut Output) -> Result<()> {
        let (layout, fixed) = (&self.layout, self.fixed.as_deref());
        if self.aligned {
            Decoder { layout, source: AlignedReader::new(layout, stream)? }.run(fixed, output)
        } else {
            let source = packed::Reader::new(stream, self.beat_bytes(), layout.longest_code())?;
            Decoder { layout, source }.run(fixed, output)
        }
    }

    fn every_code(&self, rng: &mut Rng) -> Vec<u8> {
        let Layout { width, entries, .. } = self.layout;
        let dictionary: Vec<_> = (0..entries).map(|_| rng.u32(..) >> (32 - width)).collect();
        let mut stream = Vec::new();
        self.write(&dictionary, Content::EveryCode(rng), &mut stream);
        stream
    }

    fn latency(&self) -> u32 {
        2
    }
}

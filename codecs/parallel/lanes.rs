//! One lane of a parallel stream: what it writes, and a decoder that gives a word a round.

use crate::codecs::bitmask::{self, Field, Layout, Selection, Sink, Source};
use crate::codecs::huffman::{self, Limits, Table};
use crate::codecs::splitter::{BitQueue, Splitter};
use crate::codecs::{Step, damaged};
use crate::host::Result;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum LaneCodec {
    Huffman(Limits),
    Bitmask(Layout),
}

/// Appends the codes of some words.
type Coder<'a> = Box<dyn Fn(&[u8], &mut BitQueue) + 'a>;

impl LaneCodec {
    pub fn word_bits(&self) -> u32 {
        match self {
            Self::Huffman(_) => 8,
            Self::Bitmask(layout) => layout.width,
        }
    }

    pub fn longest_code(&self) -> u32 {
        match self {
            Self::Huffman(limits) => limits.longest,
            Self::Bitmask(layout) => layout.longest_code(),
        }
    }

    /// The lane's sections: its table, and then each block. With no blocks, all is one section.
    pub(super) fn write(&self, words: &[u8], block_words: Option<u32>) -> Vec<BitQueue> {
        let mut first = BitQueue::default();
        let codes: Coder = match self {
            Self::Huffman(limits) => {
                let table = Table::best_for(&huffman::counts(words), *limits);
                table.bytes().for_each(|byte| first.put(byte.into(), 8));
                let codes = table.codes();
                Box::new(move |words, queue| {
                    let codes = words.iter().map(|&byte| codes[usize::from(byte)]);
                    codes.for_each(|code| queue.put(code.bits.into(), code.length));
                })
            }
            Self::Bitmask(layout) => {
                let dictionary = bitmask::select(layout, Selection::Savings, &[words]);
                bitmask::Encoder::new(layout, &mut first).dictionary(&dictionary);
                Box::new(move |words, queue| {
                    bitmask::Encoder::new(layout, queue).words(&dictionary, words)
                })
            }
        };
        let Some(block_words) = block_words else {
            codes(words, &mut first);
            return vec![first];
        };
        let block = |words| {
            let mut queue = BitQueue::default();
            codes(words, &mut queue);
            queue
        };
        let blocks = words.chunks((block_words * self.word_bits() / 8) as usize).map(block);
        std::iter::once(first).chain(blocks).collect()
    }
}

pub(super) struct Lane<'a> {
    codec: &'a LaneCodec,
    /// The table's bytes, or the dictionary.
    loaded: Vec<u32>,
    table: Option<Table>,
    previous: Option<u32>,
    /// What is left of a run.
    pub repeats: u32,
}

impl<'a> Lane<'a> {
    pub fn new(codec: &'a LaneCodec) -> Self {
        Self { codec, loaded: Vec::new(), table: None, previous: None, repeats: 0 }
    }

    pub fn is_loading(&self) -> bool {
        match self.codec {
            LaneCodec::Huffman(_) => self.table.is_none(),
            LaneCodec::Bitmask(layout) => self.loaded.len() < layout.entries as usize,
        }
    }

    /// Takes the next word of its table.
    pub fn load(&mut self, splitter: &mut Splitter, lane: usize) -> Result<()> {
        self.loaded.push(splitter.take(lane, self.codec.word_bits()));
        let &LaneCodec::Huffman(limits) = self.codec else { return Ok(()) };
        let (mut bytes, mut wants_more) = (self.loaded.iter(), false);
        let table = Table::read(limits, || {
            wants_more = bytes.len() == 0;
            bytes.next().map(|&byte| byte as u8).ok_or_else(|| damaged("it ends within a table"))
        });
        self.table = if wants_more { None } else { Some(table?) };
        Ok(())
    }

    #[inline]
    pub fn word(&mut self, splitter: &mut Splitter, lane: usize) -> Result<u32> {
        match (self.codec, &self.table) {
            (_, Some(table)) => table.decode(|bits| Ok(splitter.take(lane, bits))).map(u32::from),
            (LaneCodec::Bitmask(layout), _) if self.repeats == 0 => {
                let mut decoder = bitmask::Decoder { layout, source: Tap { splitter, lane } };
                match decoder.word(&self.loaded)? {
                    None => self.repeats = decoder.count()? - 1,
                    word => self.previous = word,
                }
                self.previous.ok_or_else(|| damaged("it starts with a run"))
            }
            _ => {
                self.repeats -= 1;
                Ok(self.previous.unwrap_or(0))
            }
        }
    }
}

impl Sink for BitQueue {
    fn field(&mut self, _: Field, value: u32, bits: u32) {
        self.put(value.into(), bits);
    }

    fn word(&mut self, word: u32, bits: u32) {
        self.put(word.into(), bits);
    }
}

/// One lane of a splitter, as the source of one code.
struct Tap<'a, 'b> {
    splitter: &'a mut Splitter<'b>,
    lane: usize,
}

impl Source for Tap<'_, '_> {
    fn field(&mut self, _: Field, bits: u32) -> Result<u32> {
        self.word(bits)
    }

    fn word(&mut self, bits: u32) -> Result<u32> {
        Ok(self.splitter.take(self.lane, bits))
    }

    fn step(&mut self, cycles: u32) -> Step {
        Step { cycles, ..Step::default() }
    }

    fn is_empty(&self) -> bool {
        false
    }
}

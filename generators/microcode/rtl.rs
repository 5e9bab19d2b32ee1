//! The tables and widths that the `microcode` templates need.

use askama::Template;

use super::{JUMP_CYCLES, Microcode};
use crate::codecs::bitmask::Field;
use crate::codecs::microcode::image::Word;
use crate::codecs::microcode::{Coded, Store};
use crate::generators::verilog::Bits;
use crate::generators::{Rtl, render};
use crate::host::{Result, Source};

/// The module of the uncompressed ROM that an estimate compares with.
pub(super) const PLAIN: &str = "plain_rom";

/// An array that fills its address bits; words past the given ones are never used.
struct Rom {
    name: &'static str,
    word: Bits,
    last: u32,
    words: Vec<String>,
}

#[derive(Template)]
#[template(path = "microcode/top.v")]
struct Top {
    name: String,
    word: Bits,
    address: Bits,
    last: u32,
    /// Whether every address holds a word.
    is_full: bool,
    restart: Bits,
    /// Each listed target, and the number of its restart point.
    targets: Option<Vec<(String, String)>>,
    /// The bits of an address that number its restart point, if there are several, and their mask.
    block: Option<Bits>,
    block_mask: String,
    skips: bool,
    /// Each one's bits, and whether it is coded.
    slices: Vec<(Bits, bool)>,
    has_codes: bool,
    /// Neighbouring columns, their slice, and their place in it.
    pieces: Vec<(Bits, usize, Bits)>,
    steady: Vec<(usize, u8, Vec<String>)>,
}

/// The fields that end in `_at` are places in a code, or in the pointer.
#[derive(Template)]
#[template(path = "microcode/slice.v")]
struct Decoder {
    name: String,
    restart: Bits,
    word: Bits,
    roms: [Rom; 4],
    place: Bits,
    within: Bits,
    bank_address: Bits,
    bank_at: Bits,
    row: Bits,
    pair: Bits,
    pattern: Bits,
    count: Bits,
    literal_at: Bits,
    exact_index_at: Bits,
    pattern_at: Bits,
    offset_at: Bits,
    index_at: Bits,
    count_at: Bits,
    literal_bits: u32,
    exact_bits: u32,
    masked_bits: u32,
}

#[derive(Template)]
#[template(path = "microcode/plain.v")]
struct Plain {
    purpose: &'static str,
    name: String,
    address: Bits,
    rom: Rom,
}

#[derive(Template)]
#[template(path = "microcode/sheet.md")]
struct Sheet<'a> {
    store: &'a Store,
    width: usize,
    stored_bits: u64,
    listed: bool,
    interval: usize,
    longest_jump: usize,
}

impl Rom {
    fn new<'a>(
        name: &'static str,
        address: Bits,
        width: u32,
        words: impl Iterator<Item = &'a u32>,
    ) -> Self {
        let word = Bits::new(width);
        let words = words.map(|&it| word.hex(it.into())).collect();
        Self { name, word, last: (1 << address.width) - 1, words }
    }

    /// The words with their addresses, as many to a line as fit.
    fn lines(&self) -> Vec<Vec<(usize, &String)>> {
        const COLUMNS: usize = 92;
        let one = self.name.len()
            + self.last.to_string().len()
            + self.words.first().map_or(0, String::len)
            + 7;
        let words: Vec<_> = self.words.iter().enumerate().collect();
        words.chunks(1 << (COLUMNS / one).max(1).ilog2()).map(<[_]>::to_vec).collect()
    }
}

fn decoder(name: String, coded: &Coded, restart: Bits) -> Decoder {
    let Coded { layout, dictionary, rows, row_bits, starts } = coded;
    let (place, within) = (Bits::new(coded.place_bits()), Bits::holding(row_bits - 1));
    let bank_at = Bits::at(within.width + 1, place.width - within.width - 1);
    let (bank_address, pair) = (Bits::new(bank_at.width), Bits::new(2 * row_bits));
    let [pattern, offset, index] =
        [Field::Pattern, Field::Offset, Field::Index].map(|it| layout.bits(it));
    let after = |before: u32, width: u32| Bits::at(pair.width - before - width, width);
    let [exact_bits, masked_bits, _, literal_bits] = layout.word_bits();
    Decoder {
        name,
        restart,
        word: Bits::new(layout.width),
        roms: [
            Rom::new("even_rows", bank_address, *row_bits, rows.iter().step_by(2)),
            Rom::new("odd_rows", bank_address, *row_bits, rows.iter().skip(1).step_by(2)),
            Rom::new("dictionary", Bits::new(index), layout.width, dictionary.iter()),
            Rom::new("starts", restart, place.width, starts.iter()),
        ],
        place,
        within,
        bank_address,
        bank_at,
        row: Bits::new(*row_bits),
        pair,
        pattern: Bits::new(pattern),
        count: Bits::new(offset + index),
        literal_at: after(1, layout.width),
        exact_index_at: after(2, index),
        pattern_at: after(2, pattern),
        offset_at: after(2 + pattern, offset),
        index_at: after(2 + pattern + offset, index),
        count_at: after(2 + pattern, offset + index),
        literal_bits,
        exact_bits,
        masked_bits,
    }
}

impl Microcode {
    pub(super) fn add_modules(&self, rtl: &mut Rtl) -> Result<()> {
        let store = &self.store;
        let address = Bits::new(store.address_bits());
        let restart = Bits::holding(store.restarts.len() as u32 - 1);
        let mut pieces = Vec::new();
        for (number, slice) in store.slices.iter().enumerate() {
            let name = format!("{}__slice{number}", rtl.name());
            if let Some(coded) = &slice.coded {
                rtl.add(&decoder(name, coded, restart))?;
            } else {
                let rom =
                    Rom::new("words", address, slice.columns.len() as u32, slice.words.iter());
                rtl.add(&Plain {
                    purpose: "A slice of the words that does not shrink.",
                    name,
                    address,
                    rom,
                })?;
            }
            let mut lsb = 0;
            for run in slice.columns.chunk_by(|a, b| a + 1 == *b) {
                let width = run.len() as u32;
                pieces.push((Bits::at(run[0] as u32, width), number, Bits::at(lsb, width)));
                lsb += width;
            }
        }

        let constant = |&at: &usize| address.of(at as u32);
        let targets = store.restarts.iter().map(constant).zip((0..).map(|n: u32| restart.of(n)));
        let (interval, last) = (self.interval.unwrap_or(1) as u32, store.depth as u32 - 1);
        let steady = store.steady.iter();
        let slices =
            store.slices.iter().map(|it| (Bits::new(it.columns.len() as u32), it.coded.is_some()));
        rtl.add(&Top {
            name: rtl.name(),
            word: Bits::new(self.image.width as u32),
            address,
            last,
            is_full: store.depth == 1 << address.width,
            restart,
            targets: self.interval.is_none().then(|| targets.collect()),
            block: (store.restarts.len() > 1).then(|| Bits::at(interval.ilog2(), restart.width)),
            block_mask: address.hex(u64::from(!(interval - 1)) % (1 << address.width)),
            skips: interval > 1,
            has_codes: store.slices.iter().any(|it| it.coded.is_some()),
            slices: slices.collect(),
            pieces,
            steady: steady
                .map(|it| (it.column, it.first.into(), it.changes.iter().map(constant).collect()))
                .collect(),
        })
    }

    /// The image as it is, with zeros for its don't-cares.
    pub(super) fn plain_rom(&self) -> Result<Vec<Source>> {
        let (address, word) =
            (Bits::new(self.store.address_bits()), Bits::new(self.image.width as u32));
        let binary = |bits: &Word| {
            let digits = bits.iter().rev().map(|&bit| if bit == Some(true) { '1' } else { '0' });
            format!("{}'b{}", word.width, digits.collect::<String>())
        };
        let words = self.image.words.iter().map(binary).collect();
        let rom = Rom { name: "words", word, last: self.store.depth.max(2) as u32 - 1, words };
        let text =
            render(&Plain { purpose: "The ROM, uncompressed.", name: PLAIN.into(), address, rom })?;
        Ok(vec![Source { path: format!("{PLAIN}.v"), text }])
    }

    pub(super) fn sheet(&self) -> Result<String> {
        let interval = self.interval.unwrap_or(1);
        render(&Sheet {
            store: &self.store,
            width: self.image.width,
            stored_bits: self.stored_bits(),
            listed: self.interval.is_none(),
            interval,
            longest_jump: JUMP_CYCLES + interval.min(self.store.depth) - 1,
        })
    }
}

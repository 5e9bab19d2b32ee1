//! The widths and fields that the `lzss` templates need.

use askama::Template;

use super::{LzssDecoder, Storage};
use crate::codecs::lzss::{Lengths, Lzss};
use crate::generators::decompressor::Ports;
use crate::generators::verilog::Bits;
use crate::generators::{Rtl, render};
use crate::host::Result;

/// Where things are in a copy's code.
struct Fields {
    code: Bits,
    literal: Bits,
    offset: Bits,
    index: Bits,
    two_words: bool,
}

#[derive(Template)]
#[template(path = "lzss/decoder.v")]
struct Top {
    name: String,
    ports: Ports,
    window: u32,
    fields: Fields,
    place: Bits,
    counter: Bits,
    /// Empty if the index is itself the last count.
    table: Vec<Entry>,
}

struct Entry {
    index: String,
    last_count: String,
    length: u32,
}

struct WindowPorts {
    name: String,
    word: Bits,
    offset: Bits,
    words: u32,
}

#[derive(Template)]
#[template(path = "lzss/window_shift.v")]
struct ShiftWindow {
    ports: WindowPorts,
}

#[derive(Template)]
#[template(path = "lzss/window_ram.v")]
struct RamWindow {
    ports: WindowPorts,
    last_word: u32,
    block: bool,
}

#[derive(Template)]
#[template(path = "lzss/sheet.md")]
struct Sheet<'a> {
    codec: &'a Lzss,
    fields: Fields,
}

impl Fields {
    fn new(codec: &Lzss) -> Self {
        let code = Bits::new(codec.width() * codec.copy_words());
        Self {
            code,
            literal: Bits::at(code.width - codec.width(), codec.width()),
            offset: Bits::new(codec.offset_bits()),
            index: Bits::at(codec.offset_bits(), codec.index_bits()),
            two_words: codec.copy_words() == 2,
        }
    }
}

pub(super) fn generate(decoder: &LzssDecoder, ports: Ports, rtl: &mut Rtl) -> Result<()> {
    let codec = &decoder.codec;
    let fields = Fields::new(codec);
    let window = WindowPorts {
        name: rtl.name(),
        word: ports.word,
        offset: fields.offset,
        words: codec.window(),
    };
    match decoder.storage {
        Storage::Shift => {
            decoder.shift_register().add_to(rtl)?;
            rtl.add(&ShiftWindow { ports: window })?;
        }
        Storage::Ram => {
            rtl.add(&RamWindow {
                ports: window,
                last_word: codec.window() - 1,
                block: decoder.in_block_ram(),
            })?;
        }
    }
    let counter = decoder.counter();
    let entry = |(index, &length): (u32, &u32)| Entry {
        index: fields.index.of(index),
        last_count: counter.of(length - 1),
        length,
    };
    let table = match codec.lengths() {
        Lengths::Table(table) => (0..).zip(table).map(entry).collect(),
        Lengths::UpTo(_) => Vec::new(),
    };
    let place = Bits::holding(codec.width() - 1);
    rtl.add(&Top { name: rtl.name(), ports, window: codec.window(), fields, place, counter, table })
}

pub(super) fn data_sheet(decoder: &LzssDecoder) -> Result<String> {
    render(&Sheet { codec: &decoder.codec, fields: Fields::new(&decoder.codec) })
}

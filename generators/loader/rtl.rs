//! The loader's modules, C header and data sheet.

use askama::Template;

use super::interface::{ADDRESS_BITS, CAUSES};
use super::{Loader, Port, Registers, Source};
use crate::codecs::Framing;
use crate::generators::parts::{AxiLite, Packets};
use crate::generators::verilog::Bits;
use crate::generators::{Rtl, render};
use crate::host::Result;

/// The words that may come before the sync word.
const MOST_PREAMBLE: u32 = 4096;

/// The widths of the relocator's column and row.
#[derive(Clone, Copy)]
struct Place {
    x: Bits,
    y: Bits,
}

impl Place {
    fn signals(self) -> [(&'static str, Bits); 6] {
        let Self { x, y } = self;
        [
            ("column_offset", Bits::new(x.width + 1)),
            ("row_offset", Bits::new(y.width + 1)),
            ("first_column", x),
            ("last_column", x),
            ("first_row", y),
            ("last_row", y),
        ]
    }
}

#[derive(Template)]
#[template(path = "loader/top.v")]
struct Top<'a> {
    name: &'a str,
    core: &'a Loader,
    reads: bool,
    address: Bits,
    file: Bits,
    lane_bits: u32,
    pins: Bits,
    regions: Bits,
    place: Option<Place>,
    /// The bits of the length that count the decompressor's beats within one of the memory's.
    last_piece: Option<Bits>,
}

#[derive(Template)]
#[template(path = "loader/registers.v")]
struct RegisterFile<'a> {
    name: &'a str,
    core: &'a Loader,
    reads: bool,
    lanes: Bits,
    word: Bits,
    regions: Bits,
    place: Option<Place>,
}

#[derive(Template)]
#[template(path = "loader/control.v")]
struct Control<'a> {
    name: &'a str,
    regions: Bits,
}

#[derive(Template)]
#[template(path = "loader/monitor.v")]
struct Monitor<'a> {
    name: &'a str,
    patience: Bits,
    needs_start: bool,
}

#[derive(Template)]
#[template(path = "loader/reader.v")]
struct Reader<'a> {
    name: &'a str,
    depth: u32,
    file: Bits,
    /// A beat and its `last`.
    entry: Bits,
    lanes: Bits,
    beats: Bits,
    pointer: Bits,
    slot: Bits,
}

#[derive(Template)]
#[template(path = "loader/unpack.v")]
struct Unpack<'a> {
    name: &'a str,
    file: Bits,
    beat: Bits,
    word: Bits,
    keep: Bits,
    /// Counts the decompressor's words in 32 bits.
    pieces: Bits,
    last_piece: Option<Bits>,
    checked: bool,
    has_keep: bool,
}

#[derive(Template)]
#[template(path = "loader/narrow.v")]
struct Narrow<'a> {
    name: &'a str,
}

#[derive(Template)]
#[template(path = "loader/port.v")]
struct Driver<'a> {
    name: &'a str,
    core: &'a Loader,
    pins: Bits,
    pieces: Bits,
}

#[derive(Template)]
#[template(path = "primitives/icap.v")]
struct Icap {
    primitive: &'static str,
    port: Port,
}

#[derive(Template)]
#[template(path = "loader/header.h")]
struct Header<'a> {
    name: &'a str,
    upper: String,
    core: &'a Loader,
}

#[derive(Template)]
#[template(path = "loader/sheet.md")]
struct Sheet<'a> {
    core: &'a Loader,
}

pub(super) fn data_sheet(core: &Loader) -> Result<String> {
    render(&Sheet { core })
}

pub(super) fn generate(core: &Loader, rtl: &mut Rtl) -> Result<()> {
    let name = &rtl.name();
    let (reads, (beat, word)) = (core.source == Source::Axi4, core.widths());
    let [file, pins, regions] = [core.file_width(), core.port_width, core.regions].map(Bits::new);
    let lanes = Bits::new((file.width / 8).ilog2());
    let pieces = |width: u32| Bits::holding((32 / width).saturating_sub(1));
    let last_piece = (beat < file.width).then(|| Bits::at((beat / 8).ilog2(), pieces(beat).width));
    let place = core.relocator.as_ref().map(|it| Place { x: it.column(), y: it.row() });

    if core.registers == Registers::Axi4Lite {
        AxiLite { address_bits: ADDRESS_BITS }.add_to(rtl)?;
    }
    if reads {
        rtl.add(&Reader {
            name,
            depth: core.fifo,
            file,
            entry: Bits::new(file.width + 1),
            lanes,
            beats: Bits::new(32 - lanes.width),
            pointer: Bits::holding(core.fifo),
            slot: Bits::holding(core.fifo - 1),
        })?;
    }
    if let Some(decompressor) = &core.decompressor {
        rtl.add_core("decompressor", decompressor.as_ref())?;
        let checked = core.file_format().is_some_and(|format| format.framing == Framing::Checked);
        rtl.add(&Unpack {
            name,
            file,
            beat: Bits::new(beat),
            word: Bits::new(word),
            keep: Bits::new(word / 8),
            pieces: pieces(word),
            last_piece: last_piece.map(|piece| Bits::new(piece.width)),
            checked,
            has_keep: checked && word > 8,
        })?;
    }
    if let Some(relocator) = &core.relocator {
        rtl.add_core("relocator", relocator)?;
    }
    if last_piece.is_some() || word > 32 || pins.width < 32 {
        rtl.add(&Narrow { name })?;
    }
    if let Some(primitive) = core.port.primitive() {
        rtl.add_model(&Icap { primitive, port: core.port })?;
    }
    let needs_start = core.port == Port::Icape3;
    rtl.add(&Packets { name: rtl.name() })?;
    rtl.add(&Monitor { name, patience: Bits::holding(MOST_PREAMBLE), needs_start })?;
    rtl.add(&Driver { name, core, pins, pieces: pieces(pins.width) })?;
    rtl.add(&Control { name, regions })?;
    rtl.add(&RegisterFile { name, core, reads, lanes, word: Bits::new(32), regions, place })?;
    rtl.add_file("h", render(&Header { name, upper: name.to_uppercase(), core })?);
    let (address, lane_bits) = (Bits::new(ADDRESS_BITS), lanes.width);
    rtl.add(&Top { name, core, reads, address, file, lane_bits, pins, regions, place, last_piece })
}

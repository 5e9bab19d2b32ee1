//! The widths and fields that the `parallel` templates need, and what they cost.

use askama::Template;

use crate::codecs::bitmask::{Bitmask, Field, Layout, Selection};
use crate::codecs::parallel::{LaneCodec, MORE_BIT, Parallel};
use crate::generators::bitmask::{add_dictionary, dictionary_cost};
use crate::generators::decompressor::Ports;
use crate::generators::huffman::Lane;
use crate::generators::parts::Splitter;
use crate::generators::verilog::Bits;
use crate::generators::{Cost, Rtl, Target, render};
use crate::host::Result;

#[derive(Template)]
#[template(path = "parallel/decoder.v")]
struct Top {
    name: String,
    ports: Ports,
    splitter: Splitter,
    /// Each lane's part of a word.
    words: Vec<Bits>,
    has_runs: bool,
    tail: Bits,
    /// The counter of a block's words, and its last value.
    block: Option<(Bits, u32)>,
    more_bit: u32,
}

/// The fields that end in `_at` are places in the view.
#[derive(Template)]
#[template(path = "parallel/bitmask_lane.v")]
struct BitmaskLane {
    name: String,
    view: Bits,
    length: Bits,
    word: Bits,
    offset: Bits,
    count: Bits,
    entry_at: Bits,
    literal_at: Bits,
    exact_index_at: Bits,
    pattern_at: Bits,
    offset_at: Bits,
    index_at: Bits,
    count_at: Bits,
}

#[derive(Template)]
#[template(path = "parallel/sheet.md")]
struct Sheet<'a> {
    codec: &'a Parallel,
}

fn with_loaded_dictionary(layout: &Layout) -> Bitmask {
    Bitmask { layout: layout.clone(), aligned: false, fixed: None, selection: Selection::Savings }
}

fn bitmask_lane(name: String, layout: &Layout, splitter: Splitter) -> BitmaskLane {
    let (view, width) = (splitter.view(), layout.width);
    let (offset, index) = (layout.bits(Field::Offset), layout.bits(Field::Index));
    let after = |before: u32, width: u32| Bits::at(view.width - before - width, width);
    BitmaskLane {
        name,
        view,
        length: splitter.length(),
        word: Bits::new(width),
        offset: Bits::new(offset),
        count: Bits::new(offset + index),
        entry_at: after(0, width),
        literal_at: after(1, width),
        exact_index_at: after(2, index),
        pattern_at: after(2, 2),
        offset_at: after(4, offset),
        index_at: after(4 + offset, index),
        count_at: after(4, offset + index),
    }
}

pub(super) fn generate(codec: &Parallel, ports: Ports, rtl: &mut Rtl) -> Result<()> {
    let (splitter, width) = (Splitter(codec.shape()), codec.lane.word_bits());
    splitter.add_to(rtl)?;
    match &codec.lane {
        &LaneCodec::Huffman(limits) => {
            Lane { limits, fixed: None }.add_showing_load(
                &format!("{}__lane", rtl.name()),
                true,
                rtl,
            )?;
        }
        LaneCodec::Bitmask(layout) => {
            add_dictionary(&with_loaded_dictionary(layout), rtl)?;
            rtl.add(&bitmask_lane(rtl.name(), layout, splitter))?;
        }
    }
    rtl.add(&Top {
        name: rtl.name(),
        ports,
        splitter,
        words: (0..codec.lanes).map(|lane| Bits::at(lane * width, width)).collect(),
        has_runs: matches!(codec.lane, LaneCodec::Bitmask(_)),
        tail: Bits::new(codec.tail_bits()),
        block: codec.block_words.map(|words| (Bits::holding(words - 1), words - 1)),
        more_bit: MORE_BIT,
    })
}

pub(super) fn data_sheet(codec: &Parallel) -> Result<String> {
    render(&Sheet { codec })
}

/// Fitted to Yosys's counts.
pub(super) fn cost(codec: &Parallel, target: Target) -> Cost {
    let lane = match &codec.lane {
        &LaneCodec::Huffman(limits) => Lane { limits, fixed: None }.cost(target),
        LaneCodec::Bitmask(layout) => {
            let (width, count) = (layout.width, layout.count_bits());
            let player = Cost {
                luts: width * target.mux_luts(6) + 2 * count + 20,
                ffs: 2 * width + count + 12,
                brams: 0,
            };
            player + dictionary_cost(&with_loaded_dictionary(layout), target)
        }
    };
    let counters = codec.tail_bits() + codec.block_words.map_or(0, u32::ilog2);
    let control = Cost { luts: 2 * counters + 3 * codec.lanes + 8, ffs: counters + 4, brams: 0 };
    (0..codec.lanes).fold(control + Splitter(codec.shape()).cost(target), |all, _| all + lane)
}

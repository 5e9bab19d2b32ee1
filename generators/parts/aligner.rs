//! Turns a packed stream into a view of its next bits, wherever in a beat they start.

use askama::Template;

use crate::codecs::packed::beats_held;
use crate::generators::verilog::Bits;
use crate::generators::{Cost, Rtl, Target};
use crate::host::Result;

/// The module `<name>__aligner`, for codes of up to `longest` bits.
#[derive(Clone, Copy)]
pub(crate) struct Aligner {
    pub beat: u32,
    pub longest: u32,
}

#[derive(Template)]
#[template(path = "parts/aligner.v")]
struct Module {
    name: String,
    beat: Bits,
    view: Bits,
    length: Bits,
    /// A beat's bytes, first to last.
    lanes: Vec<Bits>,
    buffer: Bits,
    kept: Bits,
    held: u32,
    live: Bits,
    spent: Bits,
    /// The first beat passes through and leaves.
    at_start: u32,
    pointer: Bits,
    /// The pointer's bits that count beats, and those that count bits.
    beats: Bits,
    place: Bits,
    /// Those of `beats` that a code's length can set.
    reached: Bits,
    shifts: Vec<Shift>,
}

struct Shift {
    bit: u32,
    by: u32,
    to: Bits,
    from: String,
    near: Bits,
    far: Bits,
}

impl Aligner {
    pub fn view(self) -> Bits {
        Bits::new(self.longest)
    }

    pub fn length(self) -> Bits {
        Bits::holding(self.longest)
    }

    fn held(self) -> u32 {
        beats_held(self.beat, self.longest)
    }

    /// The longest shift comes first, which leaves the later ones fewer bits to move.
    fn shifts(self) -> Vec<Shift> {
        let (mut from, mut top) = ("buffer".to_owned(), self.held() * self.beat);
        let shift = |bit: u32| {
            let (by, width) = (1 << bit, self.longest + (1 << bit) - 1);
            let near = Bits::at(std::mem::replace(&mut top, width) - width, width);
            let from = std::mem::replace(&mut from, format!("by_{by}"));
            Shift { bit, by, to: Bits::new(width), from, near, far: Bits::at(near.lsb - by, width) }
        };
        (0..self.beat.ilog2()).rev().map(shift).collect()
    }

    pub fn add_to(self, rtl: &mut Rtl) -> Result<()> {
        let (held, place) = (self.held(), Bits::holding(self.beat - 1));
        let beats = Bits::at(place.width, Bits::holding(held + 1).width);
        rtl.add(&Module {
            name: rtl.name(),
            beat: Bits::new(self.beat),
            view: self.view(),
            length: self.length(),
            lanes: (0..self.beat / 8).map(|lane| Bits::at(8 * lane, 8)).collect(),
            buffer: Bits::new(held * self.beat),
            kept: Bits::new((held - 1) * self.beat),
            held,
            live: Bits::new(held),
            spent: Bits::new(beats.width),
            at_start: held + 1,
            reached: Bits::at(beats.lsb, Bits::holding(held).width),
            pointer: Bits::new(place.width + beats.width),
            beats,
            place,
            shifts: self.shifts(),
        })
    }

    pub fn cost(self, target: Target) -> Cost {
        let muxes: u32 = self.shifts().iter().map(|shift| shift.near.width).sum();
        let luts = if target.lut_inputs() == 4 { muxes + 24 } else { muxes * 6 / 10 + 18 };
        Cost { luts, ffs: self.held() * (self.beat + 1) + self.beat.ilog2() + 4, brams: 0 }
    }
}

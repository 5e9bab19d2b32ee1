//! The checkpoint logic: the widths of its links to the design, and its modules.

use askama::Template;

use super::{Checkpoint, Interface, Method};
use crate::generators::Rtl;
use crate::generators::verilog::{Bits, Signal};
use crate::host::Result;

/// The registers of a bus port fill this many address bits.
const REGISTER_ADDRESS_BITS: u32 = 5;

/// What every template knows of the image.
#[derive(Clone)]
pub(super) struct Unit {
    name: String,
    beat: Bits,
    header: String,
    words: u32,
    state: Bits,
    /// The flip-flops, made up to whole words.
    ring: Bits,
    has_flops: bool,
    index: Bits,
    /// Counts the beats of a wide memory word, if there is one.
    lane: Option<Bits>,
    /// Holds all but the last of those beats.
    stage: Vec<Bits>,
    memories: Vec<Words>,
    waits: bool,
    links: Vec<Signal>,
}

/// One memory's part of the image.
#[derive(Clone)]
struct Words {
    number: usize,
    width: u32,
    last_lane: u32,
    /// What the last beat and the others give to a word.
    from_beat: Bits,
    from_stage: Bits,
    /// A word, made up to a power of two of beats, and the bits that count them.
    padded: Bits,
    lane: Bits,
    first_word: u32,
    end_word: u32,
    /// Divides a word's number by the beats in a word: multiply, then take these bits.
    reciprocal: String,
    product: Bits,
    quotient: Bits,
    lanes: String,
}

#[derive(Template)]
#[template(path = "checkpoint/control.v")]
struct Control {
    name: String,
    waits: bool,
    swap: bool,
    shadowed: bool,
    background: bool,
    /// Whether a load needs a cycle before and after it.
    guarded: bool,
    /// The phase after an image that needs no load, and the one after a load.
    finish: &'static str,
    resume: &'static str,
}

#[derive(Template)]
#[template(path = "checkpoint/position.v")]
struct Position {
    unit: Unit,
    parts: Bits,
    /// After the header: each part's bit, last index and last lane.
    ends: Vec<(usize, u32, u32)>,
}

#[derive(Template)]
#[template(path = "checkpoint/stream.v")]
struct Stream {
    unit: Unit,
    parts: Bits,
    first_memory: u32,
    swap: bool,
    shadowed: bool,
    chains: Bits,
    /// Counts the shifts of a beat, if it takes more than one.
    slice: Option<Bits>,
    /// The ring without the bits that leave it, if any are left.
    staying: Option<Bits>,
    /// The bits of a beat that have already come round.
    returned: Bits,
    padding: Option<Bits>,
}

#[derive(Template)]
#[template(path = "checkpoint/mapped.v")]
struct Mapped {
    unit: Unit,
    address: Bits,
    /// A word's number, with a spare bit.
    word: Bits,
    /// The header and the flip-flops, made up to a power of two of words.
    front_words: Bits,
    front_index: Bits,
    front: Bits,
    front_end: u32,
    loads: Bits,
}

#[derive(Template)]
#[template(path = "checkpoint/registers.v")]
struct Registers {
    unit: Unit,
    swap: bool,
}

impl Checkpoint {
    /// A design with memories alone still gets one bit, since Verilog has no empty vector.
    pub(super) fn state_bits(&self) -> usize {
        self.layout.flops.len().max(1)
    }

    pub(super) fn next_bits(&self) -> usize {
        if self.method == Method::Mapped { self.layout.map.width } else { self.state_bits() }
    }

    pub(super) fn load_bits(&self) -> usize {
        if self.method == Method::Mapped { self.layout.flop_words().max(1) } else { 1 }
    }

    pub(super) fn index_bits(&self) -> usize {
        let depths = self.layout.map.memories.iter().map(|memory| memory.depth);
        let flop_words = if self.method == Method::Mapped { 1 } else { self.layout.flop_words() };
        Bits::holding(depths.fold(flop_words, usize::max) as u32 - 1).width as usize
    }

    /// Of a bus port. With `mapped`, the image fills the upper half.
    pub fn address_bits(&self) -> u32 {
        let window = Bits::holding(self.layout.map.words as u32 - 1).width + 2;
        match self.method {
            Method::Mapped => window.max(REGISTER_ADDRESS_BITS) + 1,
            Method::Scan | Method::Shadow => REGISTER_ADDRESS_BITS,
        }
    }

    /// The unit's ports towards the design. The top has a `ckpt_` wire for each.
    pub(super) fn links(&self) -> Vec<Signal> {
        let mut links = vec![
            Signal::output("paused", 1).about("To the design: masks for its asynchronous resets"),
            Signal::output("frozen", 1),
            Signal::input("state", self.state_bits() as u32)
                .about("Its flip-flops, and what they load"),
            Signal::output("next", self.next_bits() as u32),
            Signal::output("load", self.load_bits() as u32),
        ];
        if self.safe.is_some() {
            links.push(Signal::input("safe", 1).about("High in a state that may be saved"));
        }
        if !self.layout.memories.is_empty() {
            let index = self.index_bits() as u32;
            links.extend([
                Signal::output("walk", 1)
                    .about("Takes over its memories; a clocked read uses `ahead`"),
                Signal::output("fetch", 1),
                Signal::output("index", index),
                Signal::output("ahead", index),
            ]);
        }
        for (number, memory) in self.layout.map.memories.iter().enumerate() {
            links.extend([
                Signal::input(format!("mem{number}_out"), memory.width as u32),
                Signal::output(format!("mem{number}_in"), memory.width as u32),
                Signal::output(format!("mem{number}_write"), 1),
            ]);
        }
        links
    }

    pub(super) fn add_unit(&self, rtl: &mut Rtl) -> Result<()> {
        let unit = self.unit(rtl.name());
        if self.method == Method::Mapped {
            return rtl.add(&self.mapped(unit));
        }
        let (waits, swap, shadowed) = (unit.waits, self.swap, self.method == Method::Shadow);
        let background = self.in_background();
        let guarded = !background || waits || self.netlist.async_resets().next().is_some();
        let finish = if background { "IDLE" } else { "SETTLE" };
        let resume = if swap { "swapping ? SEND : IDLE" } else { "IDLE" };
        let name = rtl.name();
        rtl.add(&Control { name, waits, swap, shadowed, background, guarded, finish, resume })?;
        if self.interface != Interface::Stream {
            rtl.add(&Registers { unit: unit.clone(), swap })?;
        }

        let flops = unit.has_flops.then(|| (self.layout.flop_words(), 1));
        let memories = self.layout.map.memories.iter().map(|it| (it.depth, it.words_per_entry));
        let sizes = (1..).zip(flops.into_iter().chain(memories));
        let ends: Vec<_> =
            sizes.map(|(n, (depth, lanes))| (n, depth as u32 - 1, lanes as u32 - 1)).collect();
        let parts = Bits::new(ends.len() as u32 + 1);
        rtl.add(&Position { unit: unit.clone(), parts, ends })?;

        let (chains, width, ring) = (self.chains as u32, unit.beat.width, unit.ring.width);
        rtl.add(&Stream {
            parts,
            first_memory: 1 + u32::from(unit.has_flops),
            swap,
            shadowed,
            chains: Bits::new(chains),
            slice: (chains < width).then(|| Bits::holding(width / chains - 1)),
            staying: (ring > chains).then(|| Bits::at(chains, ring - chains)),
            returned: Bits::at(ring - (width - chains), width - chains),
            padding: (ring > unit.state.width)
                .then(|| Bits::at(unit.state.width, ring - unit.state.width)),
            unit,
        })
    }

    fn word_number(&self) -> Bits {
        Bits::new(self.address_bits() - 2)
    }

    fn mapped(&self, unit: Unit) -> Mapped {
        let loads = self.load_bits() as u32;
        let front_index = Bits::holding(loads);
        let front_words = Bits::new(1 << front_index.width);
        Mapped {
            address: Bits::new(self.address_bits()),
            word: self.word_number(),
            front: Bits::new(front_words.width * unit.beat.width),
            front_words,
            front_index,
            front_end: 1 + self.layout.flop_words() as u32,
            loads: Bits::at(1, loads),
            unit,
        }
    }

    fn unit(&self, name: String) -> Unit {
        let map = &self.layout.map;
        let (beat, index) = (Bits::new(map.width as u32), Bits::new(self.index_bits() as u32));
        let words = |(number, memory): (usize, &super::map::Array)| {
            let (width, lanes) = (memory.width as u32, memory.words_per_entry as u32);
            let (staged, lane) = ((lanes - 1) * beat.width, Bits::holding(lanes - 1));
            let shift = self.word_number().width + lane.width;
            let product = Bits::new(shift + self.word_number().width);
            Words {
                number,
                width,
                last_lane: lanes - 1,
                from_beat: Bits::new(width - staged),
                from_stage: Bits::new(staged),
                padded: Bits::new(beat.width << lane.width),
                lane,
                first_word: memory.first_word as u32,
                end_word: (memory.first_word + memory.words()) as u32,
                reciprocal: product.hex((1_u64 << shift).div_ceil(lanes.into())),
                product,
                quotient: Bits::at(shift, self.word_number().width),
                lanes: self.word_number().of(lanes),
            }
        };
        let memories: Vec<Words> = map.memories.iter().enumerate().map(words).collect();
        let last_lane = memories.iter().map(|memory| memory.last_lane).max().unwrap_or(0);
        Unit {
            name,
            beat,
            header: beat.hex(map.header().into()),
            words: map.words as u32,
            state: Bits::new(self.state_bits() as u32),
            ring: Bits::new(self.state_bits().next_multiple_of(map.width) as u32),
            has_flops: !self.layout.flops.is_empty(),
            index,
            lane: (last_lane > 0).then(|| Bits::holding(last_lane)),
            stage: (0..last_lane).map(|lane| Bits::at(lane * beat.width, beat.width)).collect(),
            memories,
            waits: self.safe.is_some(),
            links: self.links(),
        }
    }
}

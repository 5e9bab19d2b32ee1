//! The fabric: the row of tiles, and the static side's end of each signal class.

use askama::Template;

use super::Recobus;
use super::signals::{Read, Signals, SlotPort, Write};
use super::tile::{Bundle, Chain, Tile};
use crate::generators::Rtl;
use crate::generators::parts::{Positions, Rotate};
use crate::generators::verilog::{Bits, Signal};
use crate::host::Result;

#[derive(Template)]
#[template(path = "recobus/fabric.v")]
struct Fabric<'a> {
    name: String,
    module: String,
    bus: &'a Recobus,
    signals: &'a Signals,
    tile: Tile<'a>,
    ports: Vec<Signal>,
    slot_ports: Vec<SlotPort>,
    address: Bits,
    position: Bits,
    bars: Bits,
    lines: Bits,
    /// The links in a piece of a chain, and the first slot of each piece.
    links: u32,
    pieces: Vec<u32>,
}

pub(super) fn generate(
    bus: &Recobus,
    signals: &Signals,
    module: String,
    rtl: &mut Rtl,
) -> Result<()> {
    let chains = bus.chains;
    if signals.selects[0].position_write.is_some() {
        Positions { address_bits: bus.select_bits, chains }.add_to(rtl)?;
        if !signals.reads.is_empty() {
            Rotate { chains, demultiplex: false }.add_to(rtl)?;
        }
        if bus.interleaved_writes > 0 {
            Rotate { chains, demultiplex: true }.add_to(rtl)?;
        }
    }
    let clock = vec![
        Signal::input("clk", 1).about("One clock; synchronous reset, active high"),
        Signal::input("rst", 1),
    ];
    let links = if bus.is_static() { bus.links_in_a_lut() } else { bus.slots };
    rtl.add(&Fabric {
        links,
        pieces: (0..bus.slots).step_by((links * chains) as usize).collect(),
        name: rtl.name(),
        module,
        bus,
        signals,
        tile: Tile::new(bus, signals, rtl.name()),
        ports: [clock, bus.static_ports(signals), bus.all_slot_ports(signals)].concat(),
        slot_ports: bus.slot_ports(signals),
        address: Bits::new(bus.select_bits),
        position: Bits::new(bus.position_bits()),
        lines: Bits::new(bus.interrupts),
        bars: Bits::new(bus.bars * bus.bar_bits),
    })
}

impl Fabric<'_> {
    /// All lanes of a word side by side, which may be wider than the word.
    fn lanes(&self, lane: &Bits) -> Bits {
        Bits::new(lane.width * self.bus.chains)
    }

    /// One entry of each chain, from this slot on.
    fn side_by_side(&self, chain: &Chain, first: u32) -> String {
        let entries = (first..first + self.bus.chains).rev();
        let entries: Vec<_> = entries.map(|slot| format!("{}_chain[{slot}]", chain.name)).collect();
        if self.bus.chains == 1 { entries.concat() } else { format!("{{{}}}", entries.join(", ")) }
    }

    /// The operator that joins one bit from each chain.
    fn any(&self) -> &'static str {
        if self.bus.chains == 1 { "" } else { "|" }
    }

    /// A write as it goes into the pipeline register.
    fn dealt(&self, write: &Write) -> Signal {
        match write.interleaved {
            true => Signal::input(format!("{}_lanes", write.name), self.lanes(&write.each).width),
            false => Signal::input(write.name, write.bits.width),
        }
    }

    /// What feeds a tile's input in slot `s`.
    fn source(&self, bundle: &Bundle, input: &Signal) -> String {
        let source = match self.signals.writes.iter().find(|write| write.name == input.name) {
            Some(write) if self.bus.is_pipelined() => format!("{}_q", write.name),
            Some(write) => self.dealt(write).name,
            None if input.name == "config_route" => "route_lanes".into(),
            None => input.name.clone(),
        };
        if bundle.stride == 1 {
            source
        } else {
            format!("{source}{}", field(&format!("(s % {})", bundle.stride), input.width))
        }
    }

    fn slot_field(&self, port: &SlotPort) -> String {
        field("s", port.field.width)
    }

    fn read(&self, chain: &Chain) -> Option<&Read> {
        self.signals.reads.iter().find(|read| read.name == chain.name)
    }

    /// The word that a chain's lanes make on the static side, unless they are ORed.
    fn word(&self, chain: &Chain) -> Option<Bits> {
        match self.read(chain) {
            Some(read) => read.in_lanes.then_some(read.bits),
            None => (!chain.from_slot).then(|| Bits::new(self.bus.requests)),
        }
    }

    /// The position by which a chain's lanes are aligned, as late as its data.
    fn aligned_by(&self, chain: &Chain) -> Option<String> {
        let read = self.read(chain).filter(|read| read.in_lanes && self.bus.chains > 1)?;
        Some(format!("{}_position{}", read.select, ["", "_1", "_2"][self.bus.latency() as usize]))
    }

    /// The suffix of the wire that holds a chain's word.
    fn last_stage(&self, chain: &Chain) -> &'static str {
        if self.aligned_by(chain).is_some() { "aligned" } else { "ends" }
    }

    fn aligns(&self, select: &str) -> bool {
        self.signals.reads.iter().any(|read| read.select == select)
    }

    /// The inputs beyond the last tile: one for each chain, and as many again for the bypass.
    fn spare(&self) -> u32 {
        self.bus.chains * (1 + u32::from(self.bus.glitch_free))
    }

    /// The bits of the lanes that lie beyond a word.
    fn padding(&self, chain: &Chain, word: &Bits) -> Option<Bits> {
        Some(Bits::at(word.width, self.lanes(&chain.lane).width - word.width))
            .filter(|bits| bits.width > 0)
    }
}

fn field(index: &str, width: u32) -> String {
    if width == 1 {
        format!("[{}]", index.trim_matches(['(', ')']))
    } else {
        format!("[{index}*{width} +: {width}]")
    }
}

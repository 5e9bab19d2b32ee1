//! The tile: one slot's tables, registers and links. Every slot has the same one.

use askama::Template;

use super::Recobus;
use super::signals::Signals;
use crate::generators::Rtl;
use crate::generators::parts::{Link, Table};
use crate::generators::verilog::{Bits, Signal};
use crate::host::Result;

/// What a tile holds and how it is wired, for its own template, the fabric's and the harness.
#[derive(Template)]
#[template(path = "recobus/tile.v")]
pub(super) struct Tile<'a> {
    name: String,
    bus: &'a Recobus,
    signals: &'a Signals,
    ports: Vec<Signal>,
    /// What comes from the static side.
    pub bundles: Vec<Bundle>,
    pub tables: Vec<TableUse>,
    pub chains: Vec<Chain>,
    route: Bits,
    bars: Bits,
    /// The bit of `slot_bar_drive` and the bits of each bar.
    each_bar: Vec<(String, String)>,
    /// A registered select is cut short after the module's ack.
    pub answers: bool,
}

/// Signals that take the same way to the tiles.
pub(super) struct Bundle {
    pub name: &'static str,
    /// The slots from one tile that carries it to the next.
    pub stride: u32,
    pub bits: Bits,
    pub signals: Vec<Signal>,
}

pub(super) struct TableUse {
    pub name: String,
    input: String,
    address: String,
    hit: String,
    last: String,
}

pub(super) struct Chain {
    pub name: &'static str,
    pub lane: Bits,
    select: String,
    /// Whether the data is the module's signal of this name, and not the route.
    pub from_slot: bool,
}

impl<'a> Tile<'a> {
    pub fn new(bus: &'a Recobus, signals: &'a Signals, name: String) -> Self {
        let (bundles, chains) = (bundles(bus, signals), chains(bus, signals));
        let bars = Signal::input("", bus.bars * bus.bar_bits);
        let drives = Signal::input("slot_bar_drive", bus.bars);
        Self {
            name,
            bus,
            signals,
            ports: ports(bus, signals, &bundles, &chains),
            bundles,
            tables: tables(bus, signals),
            chains,
            route: Bits::new(bus.lane(bus.requests)),
            bars: bars.bits(),
            each_bar: (0..bus.bars)
                .map(|n| (drives.part(n, 1), bars.part(n * bus.bar_bits, bus.bar_bits)))
                .collect(),
            answers: bus.bus().is_some() && bus.is_registered(),
        }
    }
}

pub(super) fn generate(bus: &Recobus, signals: &Signals, rtl: &mut Rtl) -> Result<()> {
    let tile = Tile::new(bus, signals, rtl.name());
    Table { address_bits: bus.select_bits }.add_to(rtl)?;
    if !tile.chains.is_empty() {
        // In the static region several links share a LUT, which is smaller still.
        Link { bypass: bus.glitch_free, packed: !bus.is_static() }.add_to(rtl)?;
    }
    rtl.add(&tile)
}

fn bundles(bus: &Recobus, signals: &Signals) -> Vec<Bundle> {
    let flag = |name, present: bool| Signal::input(name, present.into());
    let writes = |interleaved| {
        let chosen = signals.writes.iter().filter(move |write| write.interleaved == interleaved);
        chosen.map(|write| Signal::input(write.name, write.each.width))
    };
    let mut common = vec![flag("advance", signals.selects[0].waits)];
    common.extend(signals.selects.iter().map(|select| bus.address_of(select)));
    common.push(Signal::input("interrupt_address", bus.interrupts.min(1) * bus.select_bits));
    common.extend(writes(false));
    common.extend([flag("config_data", true), flag("config_shift", !bus.is_static())]);
    let lane =
        writes(true).chain([Signal::input("config_route", bus.lane(bus.requests))]).collect();

    let bundle = |(name, stride, mut signals): (_, _, Vec<Signal>)| {
        signals.retain(|signal| signal.width > 0);
        let bits = Bits::new(signals.iter().map(|signal| signal.width).sum());
        (bits.width > 0).then_some(Bundle { name, stride, bits, signals })
    };
    [("common", 1, common), ("lane", bus.chains, lane)].into_iter().filter_map(bundle).collect()
}

/// In the order in which a bit passes through them.
fn tables(bus: &Recobus, signals: &Signals) -> Vec<TableUse> {
    let mut uses = Vec::new();
    for select in &signals.selects {
        let hits = Signal::input(format!("{}_hit", select.name), select.each.width);
        for n in 0..hits.width {
            let name =
                if hits.width > 1 { format!("{}{n}", select.name) } else { select.name.into() };
            uses.push((
                name,
                bus.address_of(select).part(n * bus.select_bits, bus.select_bits),
                hits.part(n, 1),
            ));
        }
    }
    if bus.interrupts > 0 {
        uses.push(("interrupt".into(), "interrupt_address".into(), "interrupt_hit".into()));
    }
    let (count, mut input) = (uses.len(), "config_data".to_owned());
    let end = if bus.is_static() { "unused_last" } else { "armed" };
    let chained = uses.into_iter().enumerate().map(|(n, (name, address, hit))| {
        let last = if n + 1 == count { end.into() } else { format!("{name}_last") };
        TableUse { input: std::mem::replace(&mut input, last.clone()), name, address, hit, last }
    });
    chained.collect()
}

fn chains(bus: &Recobus, signals: &Signals) -> Vec<Chain> {
    let mut chains = Vec::new();
    for read in &signals.reads {
        let select = signals.selects.iter().filter(|select| select.name == read.select);
        chains.extend(select.map(|select| Chain {
            name: read.name,
            lane: read.each,
            select: Signal::input(format!("slot_{}", select.name), select.each.width).part(0, 1),
            from_slot: true,
        }));
    }
    let dedicated =
        [("request", bus.lane(bus.requests), false), ("interrupt", bus.interrupts.min(1), true)];
    for (name, width, from_slot) in dedicated.into_iter().filter(|(_, width, _)| *width > 0) {
        chains.push(Chain {
            name,
            lane: Bits::new(width),
            select: format!("{name}_on"),
            from_slot,
        });
    }
    chains
}

fn ports(bus: &Recobus, signals: &Signals, bundles: &[Bundle], chains: &[Chain]) -> Vec<Signal> {
    let mut ports = vec![Signal::input("clk", 1)];
    let mut group = |about, mut signals: Vec<Signal>| {
        signals.retain(|signal| signal.width > 0);
        signals
            .iter_mut()
            .enumerate()
            .for_each(|(n, it)| it.about = if n == 0 { about } else { "" });
        ports.extend(signals);
    };
    if bus.is_static() {
        let own = ["rst", "config_arm", "config_lock", "config_shift"];
        group("This slot's configuration", own.map(|name| Signal::input(name, 1)).into());
    }
    let triple = |Bundle { name, bits, .. }: &Bundle| {
        let wires = ["near", "middle", "far"]
            .map(|wire| Signal::input(format!("{name}_{wire}"), bits.width));
        wires.into_iter().chain([Signal::output(format!("{name}_out"), bits.width)])
    };
    match bus.glitch_free {
        true => group(
            "From the static side, on wires that three earlier tiles drive",
            bundles.iter().flat_map(triple).collect(),
        ),
        false => group(
            "From the static side",
            bundles.iter().flat_map(|it| it.signals.clone()).collect(),
        ),
    }
    let ends = chains.iter().flat_map(|Chain { name, lane, .. }| {
        [
            Signal::input(format!("{name}_in"), lane.width),
            Signal::input(format!("{name}_bypass"), lane.width * u32::from(bus.glitch_free)),
            Signal::output(format!("{name}_out"), lane.width),
        ]
    });
    group("Along the chains, towards the static side", ends.collect());
    let bars = bus.bars * bus.bar_bits;
    group(
        "Along the I/O bars",
        vec![Signal::input("bar_in", bars), Signal::output("bar_out", bars)],
    );
    group(
        "The module in this slot",
        bus.slot_ports(signals).into_iter().map(|it| it.field).collect(),
    );
    ports
}

//! What a bus costs: by our formulas, which follow Yosys, and by the papers'.

use super::signals::Signals;
use super::tile::Tile;
use super::{DATA_BITS, Protocol, Recobus, Timing};
use crate::generators::Cost;
use crate::generators::parts::{AxiLite, Link, Positions, Rotate, Table};
use crate::host::Report;

/// The paper's configuration interface.
const CONFIG_LUTS: u32 = 28;
/// The paper counts 4-input LUTs.
const K: u32 = 4;

/// In ns, under ISE, for slots one and two CLBs wide: the address to the first slots, the address
/// to each further group of slots, the select generator, a link, and the alignment multiplexer.
const DELAYS: [(&str, [f64; 5]); 6] = [
    ("spartan3_w1", [1.637, 0.335, 1.239, 1.563, 3.169]),
    ("spartan3_w2", [1.972, 0.670, 1.239, 1.535, 4.098]),
    ("virtex2_w1", [1.095, 0.486, 1.988, 0.986, 2.068]),
    ("virtex2_w2", [1.581, 0.972, 1.988, 1.053, 2.099]),
    ("virtex4_w1", [1.828, 0.374, 1.244, 0.658, 1.531]),
    ("virtex4_w2", [1.415, 0.748, 1.244, 0.691, 1.801]),
];

pub(super) fn ours(bus: &Recobus) -> Cost {
    let signals = bus.signals();
    let tile = Tile::new(bus, &signals, String::new());
    let Cost { luts, ffs, .. } = of_tile(bus, &signals, &tile);
    Cost { luts: luts * bus.slots, ffs: ffs * bus.slots, brams: 0 }
        + of_static_side(bus, &signals, &tile)
        + of_port(bus)
}

fn logic(luts: u32, ffs: u32) -> Cost {
    Cost { luts, ffs, brams: 0 }
}

fn of_tile(bus: &Recobus, signals: &Signals, tile: &Tile) -> Cost {
    let target = bus.target.counted_on();
    let selects: u32 = signals.selects.iter().map(|select| select.each.width).sum();
    let lanes: u32 = tile.chains.iter().map(|chain| chain.lane.width).sum();
    let bars = bus.bars * bus.bar_bits;

    let table = Table { address_bits: bus.select_bits }.cost(bus.target);
    let mut cost =
        tile.tables.iter().fold(logic(1 + bars, bus.lane(bus.requests)), |cost, _| cost + table);
    cost = cost + if bus.latency() == 0 { logic(selects, 0) } else { logic(0, selects) };
    cost = cost + logic(bus.requests.min(1) + 2 * u32::from(tile.answers), tile.answers.into());
    if bus.is_registered() {
        cost = cost + logic(bus.interrupts.min(1), lanes + tile.chains.len() as u32);
    }
    if bus.is_static() {
        return cost + logic(target.tree_luts(5), 1 + bars);
    }
    if bus.is_registered() {
        cost = cost + logic(0, signals.writes.iter().map(|write| write.each.width).sum());
    }
    if bus.glitch_free {
        cost = cost + logic(tile.bundles.iter().map(|bundle| bundle.bits.width).sum(), 0);
    }
    let link = Link { bypass: bus.glitch_free, packed: true };
    tile.chains.iter().fold(cost, |cost, chain| cost + link.cost(chain.lane.width, bus.target))
}

fn of_static_side(bus: &Recobus, signals: &Signals, tile: &Tile) -> Cost {
    let (target, chains) = (bus.target.counted_on(), bus.chains);
    let wires = chains * tile.chains.iter().map(|chain| chain.lane.width).sum::<u32>();
    let mut cost = logic(wires * u32::from(bus.glitch_free), 0);
    if bus.is_static() {
        let pieces = bus.slots.div_ceil(chains).div_ceil(bus.links_in_a_lut());
        cost = cost + logic(wires * (pieces + target.tree_luts(pieces)), 0);
    }
    if bus.is_pipelined() || (bus.is_registered() && bus.is_static()) {
        cost = cost + logic(0, signals.writes.iter().map(|write| write.bits.width).sum());
    }
    if bus.interrupts > 0 {
        cost = cost + logic(bus.interrupts + 3, bus.interrupts + bus.select_bits);
    }
    if chains > 1 {
        let read = signals.reads.iter().filter(|read| read.in_lanes).map(|read| read.each.width);
        let lanes = read.sum::<u32>() + bus.lane(bus.interleaved_writes);
        let positions = Positions { address_bits: bus.select_bits, chains }.cost(target);
        cost = cost + Rotate { chains, demultiplex: false }.cost(lanes, target);
        cost = signals.selects.iter().fold(cost, |cost, _| cost + positions);
    }
    cost
}

fn of_port(bus: &Recobus) -> Cost {
    let Some(port) = bus.bus() else { return Cost::default() };
    let (target, address_bits) = (bus.target.counted_on(), bus.address_bits(port));
    let controller = logic(if target.lut_inputs() == 6 { 20 } else { 26 } + bus.interrupts, 12);
    let command = bus.command_bits(port);
    let arbiter = if bus.requests > 0 {
        logic(command + DATA_BITS + 35, command + 12)
    } else {
        Cost::default()
    };
    let adapter = if port.protocol == Protocol::AxiLite {
        AxiLite { address_bits }.cost(target)
    } else {
        Cost::default()
    };
    controller + arbiter + adapter
}

/// Equations 1 to 7 of *Efficient Reconfigurable On-Chip Buses for FPGAs*.
pub(super) fn papers(bus: &Recobus) -> Report {
    let (signals, slots) = (bus.signals(), bus.slots);
    let writes: u32 = signals.writes.iter().map(|write| write.bits.width).sum();
    let reads: u32 = signals.reads.iter().map(|read| read.bits.width).sum();
    let selects: u32 = signals.selects.iter().map(|select| select.each.width).sum();
    let interrupts = match bus.interrupts {
        0 => 0,
        lines => slots + lines + lines.next_power_of_two().ilog2(),
    };
    let parts = [
        ("shared_writes", writes + writes.div_ceil(K)),
        ("dedicated_writes", slots * selects * (1 << (bus.select_bits - K))),
        ("shared_reads", 2 * reads + bus.lane(reads) * slots),
        ("dedicated_reads", bus.lane(bus.requests) * slots + interrupts),
        ("configuration", CONFIG_LUTS),
    ];
    let groups = f64::from(slots.div_ceil(bus.chains) - 1);
    let delay = |[first, further, select, link, align]: [f64; 5]| {
        let (forward, back) = (first + groups * further, align + groups * link);
        let ns = match bus.timing {
            Timing::Combinational => forward + select + back,
            _ => forward.max(back).max(forward.min(back) + select),
        };
        (ns * 1000.0).round() / 1000.0
    };
    let report = Report::default();
    report
        .clone()
        .with("paper_luts", parts.iter().map(|(_, luts)| luts).sum::<u32>())
        .with(
            "paper_luts_by_class",
            parts.iter().fold(report.clone(), |all, (name, luts)| all.with(name, luts)),
        )
        .with(
            "paper_delay_ns",
            DELAYS.iter().fold(report, |all, (name, times)| all.with(name, delay(*times))),
        )
}

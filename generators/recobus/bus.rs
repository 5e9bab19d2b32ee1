//! What stands between a bus port and the fabric: adapter, arbiter and controller.
//!
//! Inside, all three speak pipelined Wishbone.

use askama::Template;

use super::signals::Signals;
use super::{Bus, DATA_BITS, Protocol, Recobus, fabric, register};
use crate::generators::Rtl;
use crate::generators::parts::AxiLite;
use crate::generators::verilog::{Bits, Signal};
use crate::host::Result;

/// The names of a pipelined Wishbone link's signals, after its prefix.
const LINK: [&str; 10] =
    ["cyc", "stb", "we", "adr", "sel", "dat_w", "dat_r", "ack", "err", "stall"];

/// The cycles from a reply until the arbiter sees the request fall, with the slowest timing.
const SHORTEST_ROUND: u32 = 3;

#[derive(Template)]
#[template(path = "recobus/top.v")]
struct Top<'a> {
    name: String,
    bus: &'a Recobus,
    protocol: Protocol,
    address: Bits,
    /// The ports that lead straight to the fabric.
    ports: Vec<Signal>,
    /// The fabric's other ports.
    inner: Vec<Signal>,
    controller: Vec<Signal>,
    arbiter: Vec<Signal>,
    links: Vec<&'static str>,
}

#[derive(Template)]
#[template(path = "recobus/controller.v")]
struct Controller<'a> {
    name: String,
    bus: &'a Recobus,
    timeout: u32,
    address: Bits,
    module: Bits,
    word: Bits,
    waited: Bits,
    ports: Vec<Signal>,
    /// The halves of a mask of slots, each in a register of its own.
    masks: Vec<Mask>,
    data: Bits,
    select: Bits,
    position: Bits,
    route: Bits,
}

impl Controller<'_> {
    /// The offset of a register, or of a later word of it.
    fn at(&self, register: u32, further: u32) -> String {
        Bits::new(6).hex((register + further).into())
    }
}

struct Mask {
    slots: Bits,
    data: Bits,
    offset: u32,
}

#[derive(Template)]
#[template(path = "recobus/arbiter.v")]
struct Arbiter<'a> {
    name: String,
    bus: &'a Recobus,
    address: Bits,
    word: Bits,
    line: Bits,
    /// The request lines, and idle ones up to [`SHORTEST_ROUND`].
    lines: Bits,
    /// The command without its `valid`.
    fields: Bits,
    select: Bits,
    ports: Vec<Signal>,
}

pub(super) fn generate(bus: &Recobus, port: Bus, signals: &Signals, rtl: &mut Rtl) -> Result<()> {
    fabric::generate(bus, signals, format!("{}__fabric", rtl.name()), rtl)?;
    let outside = bus.outside_ports();
    let mut inner = bus.static_ports(signals);
    inner.retain(|signal| outside.iter().all(|port| port.name != signal.name));
    let turned = |signal: &Signal| Signal { is_output: !signal.is_output, ..signal.clone() };
    let for_masters = ["grant_address", "done", "error", "reply", "command", "request"];
    let (arbiter, mut controller): (Vec<_>, Vec<_>) =
        inner.iter().map(turned).partition(|signal| for_masters.contains(&signal.name.as_str()));
    controller.extend(outside.iter().filter(|port| port.name == "interrupts").map(turned));

    let address = Bits::new(bus.address_bits(port));
    let mask = |half: u32| {
        let slots = Bits::at(half * DATA_BITS, (bus.slots - half * DATA_BITS).min(DATA_BITS));
        Mask { slots, data: Bits::new(slots.width), offset: 4 * half }
    };
    rtl.add(&Controller {
        name: rtl.name(),
        bus,
        timeout: port.timeout,
        address,
        module: Bits::at(port.offset_bits, bus.select_bits),
        word: Bits::at(2, port.offset_bits - 2),
        waited: Bits::holding(port.timeout - 1 + 2 * u32::from(bus.is_registered())),
        ports: controller.clone(),
        masks: (0..bus.slots.div_ceil(DATA_BITS)).map(mask).collect(),
        data: Bits::new(DATA_BITS),
        select: Bits::new(bus.select_bits),
        position: Bits::at(8, bus.position_bits()),
        route: Bits::new(bus.requests),
    })?;
    if bus.requests > 0 {
        let lines = Bits::new(bus.requests.max(SHORTEST_ROUND));
        rtl.add(&Arbiter {
            name: rtl.name(),
            bus,
            address,
            word: Bits::new(address.width - 2),
            line: Bits::holding(lines.msb()),
            lines,
            fields: Bits::at(1, bus.command_bits(port) - 1),
            select: Bits::new(bus.select_bits),
            ports: arbiter.clone(),
        })?;
    }
    if port.protocol == Protocol::AxiLite {
        AxiLite { address_bits: address.width }.add_to(rtl)?;
    }
    rtl.add(&Top {
        name: rtl.name(),
        bus,
        protocol: port.protocol,
        address,
        ports: [outside, bus.all_slot_ports(signals)].concat(),
        inner,
        controller,
        arbiter,
        links: if bus.requests > 0 { vec!["host", "winner"] } else { vec!["host"] },
    })
}

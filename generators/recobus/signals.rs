//! What travels on the fabric, by signal class. A bus port is one choice of such signals.

use super::{DATA_BITS, Port, Recobus};
use crate::generators::verilog::{Bits, Signal};

pub(super) struct Signals {
    pub writes: Vec<Write>,
    pub selects: Vec<Select>,
    pub reads: Vec<Read>,
}

/// A shared write.
pub(super) struct Write {
    pub name: &'static str,
    pub bits: Bits,
    /// What one slot gets: all of it, or a lane.
    pub each: Bits,
    pub interleaved: bool,
    /// In the pipeline register it moves on only with `advance`.
    pub waits: bool,
    about: &'static str,
}

/// One or more dedicated writes, each with a table in every slot.
pub(super) struct Select {
    pub name: &'static str,
    pub each: Bits,
    pub waits: bool,
    /// The port that stores a position for its addresses, if anything needs one.
    pub position_write: Option<&'static str>,
    about: &'static str,
}

/// A shared read.
pub(super) struct Read {
    pub name: &'static str,
    pub bits: Bits,
    pub each: Bits,
    /// The select whose first table lets it onto the chains.
    pub select: &'static str,
    /// Its lanes make a word; otherwise they are ORed.
    pub in_lanes: bool,
    about: &'static str,
}

/// A port towards the slots, with the width of one slot's field.
pub(super) struct SlotPort {
    pub field: Signal,
    /// The width of the whole word, if a module gets one lane of it in each slot.
    pub word: Option<Bits>,
}

impl Recobus {
    pub(super) fn signals(&self) -> Signals {
        let waits = self.bus().is_some() && self.is_pipelined();
        let write = |name, bits, about| Write {
            name,
            bits: Bits::new(bits),
            each: Bits::new(bits),
            interleaved: false,
            waits,
            about,
        };
        let lanes = |write: Write| Write {
            each: Bits::new(self.lane(write.bits.width)),
            interleaved: self.chains > 1,
            ..write
        };
        let select = |name, count, position_write, about| Select {
            name,
            each: Bits::new(count),
            waits,
            position_write: Some(position_write).filter(|_| self.chains > 1),
            about,
        };
        let read = |name, bits, select, about| Read {
            name,
            bits: Bits::new(bits),
            each: Bits::new(self.lane(bits)),
            select,
            in_lanes: true,
            about,
        };

        let mut signals = match self.port {
            Port::Raw(raw) => Signals {
                writes: vec![
                    write("write", raw.shared_writes, "Shared writes"),
                    lanes(write(
                        "interleaved_write",
                        self.interleaved_writes,
                        "Interleaved writes",
                    )),
                ],
                selects: vec![select(
                    "select",
                    raw.dedicated_writes,
                    "position_write",
                    "Dedicated writes",
                )],
                reads: vec![read(
                    "read",
                    raw.shared_reads,
                    "select",
                    "Shared reads, from the module of the first select",
                )],
            },
            Port::Bus(bus) => {
                let data = write("write_data", DATA_BITS, "");
                Signals {
                    writes: vec![
                        write("write", 1, "The transfer; the address counts words"),
                        write("address", bus.offset_bits - 2, ""),
                        write("byte_enable", DATA_BITS / 8, ""),
                        if self.interleaved_writes > 0 { lanes(data) } else { data },
                    ],
                    selects: vec![select(
                        "select",
                        1,
                        "position_write",
                        "A transfer for a module, until its ack",
                    )],
                    reads: vec![
                        Read { in_lanes: false, ..read("ack", 1, "select", "The module's answer") },
                        read("read_data", DATA_BITS, "select", ""),
                    ],
                }
            }
        };
        if let Some(bus) = self.bus().filter(|_| self.requests > 0) {
            let reply = [
                ("done", 1, "The end of the granted master's transfer"),
                ("error", 1, ""),
                ("reply", DATA_BITS, ""),
            ];
            signals.writes.extend(
                reply.map(|(name, bits, about)| Write { waits: false, ..write(name, bits, about) }),
            );
            let grant = select("grant", 1, "master_position_write", "A master's turn");
            signals.selects.push(Select { waits: false, ..grant });
            let about = "A master's {write, byte_enable, word address, write_data, valid}";
            signals.reads.push(read("command", self.command_bits(bus), "grant", about));
        }
        signals.writes.retain(|write| write.bits.width > 0);
        signals.reads.retain(|read| read.bits.width > 0);
        if signals.reads.is_empty() && self.interleaved_writes == 0 {
            signals.selects[0].position_write = None;
        }
        signals
    }

    /// The fabric's ports on the static side, but for the clock and the reset.
    pub(super) fn static_ports(&self, signals: &Signals) -> Vec<Signal> {
        let mut ports = Vec::new();
        if signals.selects[0].waits {
            ports.push(
                Signal::input("advance", 1).about("The pipeline register takes the next transfer"),
            );
        }
        ports.extend(
            signals.selects.iter().map(|select| self.address_of(select).about(select.about)),
        );
        ports.extend(
            signals.writes.iter().map(|it| Signal::input(it.name, it.bits.width).about(it.about)),
        );
        ports.extend(
            signals.reads.iter().map(|it| Signal::output(it.name, it.bits.width).about(it.about)),
        );
        ports.push(Signal::output("request", self.requests).about("Request lines"));
        ports.extend(self.outside_ports());

        let mask = if self.is_static() { self.slots } else { 0 };
        ports.extend([
            Signal::input("config_shift", mask.max(1))
                .about("Shifts a bit into the tables of armed slots"),
            Signal::input("config_data", 1),
            Signal::input("config_route", self.requests)
                .about("The request lines of slots as they lock"),
            Signal::input("config_arm", mask).about("Arms or locks the slots in a mask"),
            Signal::input("config_lock", mask),
        ]);
        let position_writes = signals.selects.iter().filter_map(|select| select.position_write);
        let about = "Stores a module's first slot, modulo the chains, for an address";
        ports.extend(position_writes.map(|name| Signal::input(name, 1).about(about)));
        if signals.selects[0].position_write.is_some() {
            ports.push(Signal::input("position_address", self.select_bits));
            ports.push(Signal::input("position", self.position_bits()));
        }
        ports.retain(|port| port.width > 0);
        ports
    }

    /// The static side's ports that no protocol hides.
    pub(super) fn outside_ports(&self) -> Vec<Signal> {
        let bars = self.bars * self.bar_bits;
        let ports = [
            Signal::output("interrupts", self.interrupts).about("Interrupt lines, active high"),
            Signal::input("bar_in", bars).about("The two ends of the I/O bars"),
            Signal::output("bar_out", bars),
        ];
        ports.into_iter().filter(|port| port.width > 0).collect()
    }

    pub(super) fn address_of(&self, select: &Select) -> Signal {
        Signal::input(format!("{}_address", select.name), select.each.width * self.select_bits)
    }

    /// One slot's ports, as the bus sees them.
    pub(super) fn slot_ports(&self, signals: &Signals) -> Vec<SlotPort> {
        let port = |is_output, name, width, about| SlotPort {
            field: Signal { name: format!("slot_{name}"), width, is_output, about },
            word: None,
        };
        let mut ports = vec![port(
            true,
            "reset",
            1,
            "The slot is armed: its module is in reset and off the bus",
        )];
        ports.extend(signals.selects.iter().map(|it| port(true, it.name, it.each.width, it.about)));
        ports.extend(signals.writes.iter().map(|it| SlotPort {
            word: it.interleaved.then_some(it.bits),
            ..port(true, it.name, it.each.width, it.about)
        }));
        ports.extend(signals.reads.iter().map(|it| SlotPort {
            word: it.in_lanes.then_some(it.bits),
            ..port(false, it.name, it.each.width, it.about)
        }));
        let bars = self.bars * self.bar_bits;
        ports.extend([
            port(
                false,
                "request",
                self.requests.min(1),
                "A request, which a module drives in all its slots",
            ),
            port(false, "interrupt", self.interrupts.min(1), "An interrupt, as a level"),
            port(
                true,
                "bar_in",
                bars,
                "The I/O bars; a bit of slot_bar_drive replaces that bar's stream",
            ),
            port(false, "bar_out", bars, ""),
            port(false, "bar_drive", self.bars, ""),
        ]);
        ports.retain(|port| port.field.width > 0);
        ports
    }

    /// The same for all slots side by side.
    pub(super) fn all_slot_ports(&self, signals: &Signals) -> Vec<Signal> {
        let all = |port: SlotPort| Signal { width: port.field.width * self.slots, ..port.field };
        let mut ports: Vec<_> = self.slot_ports(signals).into_iter().map(all).collect();
        ports[0].about =
            "A field for each slot from here on, slot 0 lowest. An armed slot is in reset";
        ports
    }
}

impl SlotPort {
    /// Its width in a module that has the parameter `SLOTS`.
    pub fn all_slots(&self) -> String {
        if self.field.width == 1 { "SLOTS".into() } else { format!("SLOTS*{}", self.field.width) }
    }

    /// The name without `slot_`.
    pub fn short(&self) -> &str {
        self.field.name.trim_start_matches("slot_")
    }
}

//! A wrapper for simulation that does to in-slot tiles what loading their slots would do.

use askama::Template;

use super::Recobus;
use super::tile::Tile;
use crate::generators::parts::Table;
use crate::generators::verilog::{Bits, Signal};
use crate::generators::{Port, render};
use crate::host::Result;

#[derive(Template)]
#[template(path = "recobus/harness.v")]
struct Harness<'a> {
    name: &'a str,
    bus: &'a Recobus,
    ports: Vec<Signal>,
    slots: Bits,
    /// The path from the top module to the tiles.
    fabric: &'static str,
    /// Each register that has an initial value, with that value.
    state: Vec<(String, String)>,
    /// The outputs of an erased column, with their values.
    outputs: Vec<(String, String)>,
}

impl Recobus {
    /// The module `<name>__harness`: the bus's ports, and the masks `load` and `erase`.
    ///
    /// As `load` leaves zero, the tiles that it names return to their initial state. While its bit
    /// of `erase` is high, a glitch-free tile drives ones on the chains, and the input
    /// `voted_level` on the wires that lead to voters.
    pub fn loading_harness(&self, name: &str, ports: &[Port]) -> Result<String> {
        let signals = self.signals();
        let tile = Tile::new(self, &signals, name.to_owned());
        let mut state = Vec::new();
        for table in &tile.tables {
            let registers =
                Table { address_bits: self.select_bits }.registers(self.target).into_iter();
            state.extend(registers.map(|(path, width)| {
                (format!("{}_table.{path}", table.name), Bits::new(width).ones())
            }));
        }
        let mut cleared = Vec::new();
        if self.latency() > 0 {
            cleared.extend(signals.selects.iter().map(|select| format!("{}_q", select.name)));
        }
        if self.is_registered() {
            cleared.extend(tile.chains.iter().map(|chain| format!("{}_enable", chain.name)));
        }
        cleared.extend(tile.answers.then(|| "answered".into()));
        state.extend(cleared.into_iter().map(|path| (path, "0".into())));

        let forward = tile
            .bundles
            .iter()
            .map(|it| (it.name, format!("{{{}{{voted_level}}}}", it.bits.width)));
        let outputs = forward.chain(tile.chains.iter().map(|it| (it.name, it.lane.ones())));
        let signal = |port: &Port| Signal {
            is_output: port.direction == "output",
            ..Signal::input(&port.name, port.width)
        };
        render(&Harness {
            name,
            bus: self,
            ports: ports.iter().map(signal).collect(),
            slots: Bits::new(self.slots),
            fabric: if self.bus().is_some() { "bus.fabric" } else { "bus" },
            state,
            outputs: outputs.map(|(name, value)| (format!("{name}_out"), value)).collect(),
        })
    }
}

//! Declares the registers under their own names, and says when each one changes.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::Transform;
use crate::generators::checkpoint::circuit::{Block, Branch, Kind, Target};
use crate::generators::checkpoint::netlist::{Bit, Control, Controls, Flop, Net, Wire, nets};

/// One bit of storage.
pub(super) struct Stored<'a> {
    pub store: Bit,
    /// Its enable is not used here.
    pub controls: &'a Controls,
    pub reset_values: Vec<Bit>,
    /// After the resets, and by priority: conditions and the value that they store.
    pub updates: Vec<(Vec<Control>, Bit)>,
}

impl Transform<'_> {
    pub(super) fn registers(&mut self) {
        let netlist = self.netlist;
        let flops: HashMap<Net, &Flop> = netlist.flops.iter().map(|it| (it.output, it)).collect();
        let ports = netlist.ports.iter().enumerate().filter(|(_, port)| port.is_output);
        let ports: HashMap<&str, usize> = ports.map(|(n, port)| (&*port.wire.name, n)).collect();
        let mut stored = Vec::new();
        for wire in netlist.wires.iter().filter(|wire| wire.is_register) {
            let port = ports.get(&*wire.name).copied();
            if port.is_none() && nets(&wire.bits).next().is_none() {
                continue;
            }
            for flop in self.declare(wire, port, &flops) {
                let output = Bit::Net(flop.output);
                let load =
                    self.way_in(output).map(|(load, next)| (vec![Control::high(load)], next));
                let advance = (self.while_running(&flop.controls.enable), flop.input);
                stored.push(Stored {
                    store: self.stores[flop.output].unwrap_or(output),
                    controls: &flop.controls,
                    reset_values: flop.reset_values.clone(),
                    updates: load.into_iter().chain([advance]).collect(),
                });
            }
        }
        self.add_blocks(&stored, "");
    }

    /// Declares a register, and returns the flip-flops that no earlier one has.
    fn declare<'f>(
        &mut self,
        wire: &Wire,
        port: Option<usize>,
        flops: &HashMap<Net, &'f Flop>,
    ) -> Vec<&'f Flop> {
        let mut own = Vec::new();
        for net in nets(&wire.bits) {
            if let (Some(&flop), None) = (flops.get(&net), self.stores[net]) {
                self.stores[net] = Some(Bit::Net(net));
                own.push(flop);
            }
        }
        // Nothing reads a register's constant bits, but through a port.
        let needed = if port.is_some() { wire.bits.len() } else { nets(&wire.bits).count() };
        let is_whole = !own.is_empty() && own.len() == needed;

        let circuit = &mut self.circuit;
        let symbol = port.unwrap_or_else(|| {
            let identifier = circuit.name(&wire.name);
            let kind = if is_whole { Kind::Register } else { Kind::Wire };
            circuit.declare(identifier, kind, wire.shape, &vec![Bit::Unknown; wire.bits.len()])
        });
        for (index, bit) in wire.bits.iter().enumerate() {
            if let Some(net) = bit.net().filter(|&net| self.stores[net].is_some()) {
                circuit.homes[net].get_or_insert((symbol, index));
            }
        }
        if is_whole {
            let initial = |bit: &Bit| bit.net().map_or(*bit, |net| flops[&net].initial);
            circuit.symbols[symbol].initial = wire.bits.iter().map(initial).collect();
            if port.is_some() {
                circuit.symbols[symbol].kind = Kind::OutputRegister;
            }
            return own;
        }
        // The name stands for bits that are kept elsewhere, or only partly here.
        if !own.is_empty() {
            let initial = own.iter().map(|flop| flop.initial).collect();
            let bits = circuit.register(&format!("{}__bits", wire.name), initial);
            own.iter().zip(bits).for_each(|(flop, bit)| self.stores[flop.output] = Some(bit));
        }
        let store = |&bit: &Bit| bit.net().and_then(|net| self.stores[net]).unwrap_or(bit);
        circuit.assignments.push((symbol, wire.bits.iter().map(store).collect()));
        own
    }

    /// Adds one block for each set of conditions.
    pub(super) fn add_blocks(&mut self, stored: &[Stored], comment: &str) {
        let mut groups: IndexMap<_, Vec<&Stored>> = IndexMap::new();
        for bit in stored {
            let updates: Vec<_> = bit.updates.iter().map(|(condition, _)| condition).collect();
            let key = (&bit.controls.async_resets, &bit.controls.sync_reset, updates);
            groups.entry(key).or_default().push(bit);
        }
        let mut comment = comment.to_owned();
        for ((async_resets, sync_reset, updates), bits) in groups {
            let events: Vec<Control> = async_resets.iter().map(|&it| self.masked(it)).collect();
            let mut conditions: Vec<_> = events.iter().map(|&event| vec![event]).collect();
            conditions.extend((!sync_reset.is_empty()).then(|| self.while_running(sync_reset)));
            let resets = conditions.len();
            conditions.extend(updates.into_iter().cloned());
            let branch = |(n, condition): (usize, Vec<Control>)| {
                let value = |bit: &&Stored| match n.checked_sub(resets) {
                    None => bit.reset_values[n],
                    Some(update) => bit.updates[update].1,
                };
                let target = Target::Bits(bits.iter().map(|bit| bit.store).collect());
                Branch { condition, target, value: bits.iter().map(value).collect() }
            };
            let branches = conditions.into_iter().enumerate().map(branch).collect();
            let comment = std::mem::take(&mut comment);
            let block = Block { comment, events, branches, exclusive: true, guard: Vec::new() };
            self.circuit.blocks.push(block);
        }
    }
}

//! Gives each bit of state its place in the image.

use wildmatch::WildMatch;

use super::map::{Array, LeftOut, MAP_VERSION, Part, Place, Register, StateMap};
use super::netlist::{Bit, Net, Netlist, Wire};

pub(crate) struct Layout {
    pub map: StateMap,
    /// The flip-flops, in the image's order.
    pub flops: Vec<Net>,
    /// For each net, its index in `flops`.
    pub positions: Vec<Option<usize>>,
    /// For each memory of the map, its index in the netlist.
    pub memories: Vec<usize>,
}

/// The `exclude` patterns, and which of them have matched.
pub(super) struct Exclusions(Vec<(WildMatch, bool)>);

impl Exclusions {
    pub fn new(patterns: &[String]) -> Self {
        Self(patterns.iter().map(|pattern| (WildMatch::new(pattern.trim()), false)).collect())
    }

    fn cover(&mut self, name: &str) -> bool {
        let matching = self.0.iter_mut().filter(|(pattern, _)| pattern.matches(name));
        matching.map(|(_, used)| *used = true).count() > 0
    }

    /// The index of a pattern that has matched nothing.
    pub fn idle(&self) -> Option<usize> {
        self.0.iter().position(|(_, used)| !used)
    }
}

impl Layout {
    pub(super) fn new(
        netlist: &Netlist,
        top: &str,
        width: usize,
        excluded: &mut Exclusions,
    ) -> Self {
        let map = StateMap {
            format_version: MAP_VERSION,
            top: top.to_owned(),
            width,
            words: 0,
            fingerprint: String::new(),
            registers: Vec::new(),
            memories: Vec::new(),
            left_out: Vec::new(),
        };
        let positions = vec![None; netlist.net_count];
        let mut layout = Self { map, flops: Vec::new(), positions, memories: Vec::new() };
        let mut is_state = vec![false; netlist.net_count];
        netlist.state_nets().for_each(|net| is_state[net] = true);

        for wire in netlist.wires.iter().filter(|wire| wire.is_register) {
            if excluded.cover(&wire.name) {
                layout.leave_out(&wire.name, "excluded");
            } else {
                layout.add_register(wire, &is_state);
            }
        }
        layout.map.words = 1 + layout.flop_words();
        for (index, memory) in netlist.memories.iter().enumerate() {
            if excluded.cover(&memory.name) {
                layout.leave_out(&memory.name, "excluded");
            } else if memory.writes.is_empty() {
                layout.leave_out(&memory.name, "never written");
            } else {
                let array = Array {
                    name: memory.name.clone(),
                    width: memory.width,
                    depth: memory.depth,
                    first_index: memory.first_index,
                    first_word: layout.map.words,
                    words_per_entry: memory.width.div_ceil(width),
                };
                layout.map.words += array.words();
                layout.map.memories.push(array);
                layout.memories.push(index);
            }
        }
        for name in &netlist.unused {
            excluded.cover(name);
            layout.leave_out(name, "reaches no output");
        }
        layout.map.left_out.sort_by(|a, b| a.name.cmp(&b.name));
        layout.map.fingerprint = layout.map.hash_text();
        layout
    }

    pub fn flop_words(&self) -> usize {
        self.flops.len().div_ceil(self.map.width)
    }

    fn add_register(&mut self, wire: &Wire, is_state: &[bool]) {
        let mut parts: Vec<Part> = Vec::new();
        for (bit, value) in wire.bits.iter().enumerate() {
            let place = match *value {
                Bit::Constant(value) => Place::Constant(value.into()),
                Bit::Net(net) if is_state[net] => Place::ImageBit(self.map.width + self.place(net)),
                _ => continue,
            };
            match parts.last_mut() {
                Some(run) if (run.bit + run.width, run.place.plus(run.width)) == (bit, place) => {
                    run.width += 1;
                }
                _ => parts.push(Part { bit, width: 1, place }),
            }
        }
        if parts.iter().all(|part| matches!(part.place, Place::Constant(_))) {
            let is_constant = wire.bits.iter().all(|bit| matches!(bit, Bit::Constant(_)));
            self.leave_out(&wire.name, if is_constant { "constant" } else { "reaches no output" });
        } else {
            let (name, width) = (wire.name.clone(), wire.bits.len());
            self.map.registers.push(Register { name, width, parts });
        }
    }

    /// Registers that always hold the same value are one flip-flop, and share its place.
    fn place(&mut self, net: Net) -> usize {
        *self.positions[net].get_or_insert_with(|| {
            self.flops.push(net);
            self.flops.len() - 1
        })
    }

    fn leave_out(&mut self, name: &str, reason: &str) {
        self.map.left_out.push(LeftOut { name: name.to_owned(), reason: reason.to_owned() });
    }
}

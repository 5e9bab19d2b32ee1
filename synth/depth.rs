//! The logic depth of a Xilinx netlist. It ranks designs, and says nothing of routing.

use std::collections::HashMap;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
struct Netlist {
    modules: HashMap<String, Module>,
}

#[derive(Deserialize)]
struct Module {
    cells: indexmap::IndexMap<String, Cell>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    port_directions: HashMap<String, String>,
    connections: indexmap::IndexMap<String, Vec<Value>>,
}

impl Cell {
    /// The levels that the cell adds to a path, if any path leads through it.
    fn levels(&self) -> Option<u32> {
        match &self.kind {
            kind if kind.starts_with("RAMB") => None,
            kind if starts(kind, &["LUT", "INV", "SRL", "RAM", "ROM"]) => Some(1),
            kind if starts(kind, &["CARRY", "MUXCY", "XORCY", "MUXF"]) => Some(0),
            _ => None,
        }
    }

    /// Through a memory, only the read address reaches the output without a clock.
    fn passes(&self, input: &str) -> bool {
        !starts(&self.kind, &["SRL", "RAM"]) || starts(input, &["A", "DPRA"])
    }

    fn nets(&self, direction: &str) -> impl Iterator<Item = (&str, u64)> {
        let wanted =
            move |port: &str| self.port_directions.get(port).is_some_and(|it| it == direction);
        let ports = self.connections.iter().filter(move |(port, _)| wanted(port));
        ports.flat_map(|(port, bits)| {
            bits.iter().flat_map(|bit| Some((port.as_str(), bit.as_u64()?)))
        })
    }
}

fn starts(name: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| name.starts_with(prefix))
}

/// The most LUTs on a path between registers or ports, from Yosys's JSON.
pub(super) fn levels(netlist: &[u8], top: &str) -> Option<u32> {
    let netlist: Netlist = serde_json::from_slice(netlist).ok()?;
    let cells = netlist.modules.get(top)?.cells.values();
    let cells: Vec<(&Cell, u32)> = cells.flat_map(|cell| Some((cell, cell.levels()?))).collect();
    let mut graph = DiGraph::<u32, ()>::new();
    let mut drivers = HashMap::new();
    for (cell, _) in &cells {
        let node = graph.add_node(0);
        // A shift register's last stage is a plain flip-flop.
        let outputs = cell.nets("output").filter(|(port, _)| !["Q15", "Q31"].contains(port));
        drivers.extend(outputs.map(|(_, net)| (net, node)));
    }
    for (index, (cell, _)) in cells.iter().enumerate() {
        let inputs = cell.nets("input").filter(|(port, _)| cell.passes(port));
        for &driver in inputs.flat_map(|(_, net)| drivers.get(&net)) {
            graph.add_edge(NodeIndex::new(index), driver, ());
        }
    }
    let mut walk = DfsPostOrder::empty(&graph);
    for start in graph.node_indices() {
        walk.move_to(start);
        while let Some(node) = walk.next(&graph) {
            let before = graph.neighbors(node).map(|driver| graph[driver]).max();
            graph[node] = before.unwrap_or(0) + cells[node.index()].1;
        }
    }
    Some(graph.node_weights().copied().max().unwrap_or(0))
}

#[test]
fn a_path_ends_at_a_register_and_passes_a_carry_and_an_address() {
    let cell = |kind: &str, input: &str, from: u32, to: u32| {
        serde_json::json!({
            "type": kind,
            "port_directions": {input: "input", "O": "output"},
            "connections": {input: [from, "0"], "O": [to]},
        })
    };
    for (kind, input, expected) in
        [("FDRE", "D", 2), ("SRL16E", "D", 3), ("CARRY4", "S", 3), ("SRL16E", "A0", 4)]
    {
        let netlist = serde_json::json!({"modules": {"top": {"cells": {
            "d": cell("LUT2", "I0", 4, 5),
            "a": cell("LUT2", "I0", 1, 2),
            "b": cell(kind, input, 2, 3),
            "c": cell("LUT2", "I0", 3, 4),
        }}}});
        assert_eq!(levels(netlist.to_string().as_bytes(), "top"), Some(expected), "{kind} {input}");
    }
}

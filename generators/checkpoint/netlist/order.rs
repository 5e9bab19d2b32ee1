//! Sorts logic so that each cell follows those that feed it, and finds loops.

use std::collections::HashMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Cell, Net, Operator, nets};

/// The nets of a combinational loop, and the source of a cell in it.
pub(crate) struct Loop {
    pub nets: Vec<Net>,
    pub source: String,
}

pub(crate) fn sort(mut cells: Vec<Cell>, net_count: usize) -> (Vec<Cell>, Vec<Loop>) {
    // The search lists unrelated cells backwards.
    cells.reverse();
    let mut graph = DiGraph::<(), ()>::new();
    let mut drivers = vec![None; net_count];
    for cell in &cells {
        let node = graph.add_node(());
        nets(&cell.output).for_each(|net| drivers[net] = Some(node));
    }
    let mut feeds_itself = vec![false; cells.len()];
    for (index, cell) in cells.iter().enumerate() {
        let inputs = cell.inputs.iter().flat_map(|bits| nets(bits));
        let mut feeders: Vec<NodeIndex> = inputs.filter_map(|net| drivers[net]).collect();
        feeders.dedup();
        for feeder in feeders {
            feeds_itself[index] |= feeder.index() == index;
            graph.add_edge(NodeIndex::new(index), feeder, ());
        }
    }

    let mut unsorted: Vec<Option<Cell>> = cells.into_iter().map(Some).collect();
    let (mut sorted, mut loops) = (Vec::new(), Vec::new());
    for ring in kosaraju_scc(&graph) {
        let start = sorted.len();
        sorted.extend(ring.iter().filter_map(|node| unsorted[node.index()].take()));
        if ring.len() > 1 || feeds_itself[ring[0].index()] {
            sorted[start..].iter_mut().for_each(|cell| cell.tangled = true);
            loops.extend(true_loop(&sorted[start..]));
        }
    }
    (sorted, loops)
}

/// A vector may feed its own higher bits, so a ring of cells need not be a loop.
fn true_loop(cells: &[Cell]) -> Option<Loop> {
    let mut graph = DiGraph::<Option<(Net, usize)>, ()>::new();
    let mut nodes = HashMap::new();
    for (index, cell) in cells.iter().enumerate() {
        nodes.extend(nets(&cell.output).map(|net| (net, graph.add_node(Some((net, index))))));
    }
    for cell in cells {
        // Stands for the inputs that reach every output bit from here on.
        let mut common = graph.add_node(None);
        let is_per_bit = |operand| match cell.operator {
            Operator::Bitwise(_) | Operator::Carrying(_) => true,
            Operator::Choose => operand != 1,
            Operator::Shift("<<") => operand == 0,
            _ => false,
        };
        let operands = || cell.inputs.iter().enumerate();
        let shared = operands().filter(|(n, _)| !is_per_bit(*n)).flat_map(|(_, bits)| nets(bits));
        for &input in shared.filter_map(|net| nodes.get(&net)) {
            graph.add_edge(input, common, ());
        }
        for (index, output) in nets(&cell.output).enumerate() {
            let own = graph.add_node(None);
            let inputs = operands().filter(|(n, _)| is_per_bit(*n));
            for &input in inputs.filter_map(|(_, bits)| nodes.get(&bits[index].net()?)) {
                graph.add_edge(input, own, ());
            }
            graph.extend_with_edges([(common, own), (own, nodes[&output])]);
            if matches!(cell.operator, Operator::Carrying(_) | Operator::Shift(_)) {
                common = own;
            }
        }
    }
    let ring = kosaraju_scc(&graph).into_iter().find(|ring| ring.len() > 1)?;
    let mut members: Vec<(Net, usize)> = ring.iter().filter_map(|&node| graph[node]).collect();
    members.sort_unstable();
    let mut sources = members.iter().map(|&(_, index)| &cells[index].source);
    let source = sources.find(|source| !source.is_empty()).cloned().unwrap_or_default();
    Some(Loop { nets: members.iter().map(|&(net, _)| net).collect(), source })
}

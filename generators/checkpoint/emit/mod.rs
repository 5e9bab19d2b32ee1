//! Writes a circuit as the parts of a Verilog module.

mod logic;
mod text;

use std::collections::HashMap;

use askama::Template;
use logic::{Definition, Logic};
pub(super) use text::range;
use text::select;

use super::circuit::{Block, Branch, Circuit, Kind, Symbol, Target};
use super::netlist::{Bit, Control, Memory, Netlist, Shape};
use crate::generators::render;
use crate::host::Result;

#[derive(Template)]
#[template(path = "checkpoint/design.vh")]
struct Body {
    clock: String,
    registers: Vec<Declaration>,
    wires: Vec<Declaration>,
    links: Vec<Declaration>,
    arrays: Vec<Array>,
    definitions: Vec<Definition>,
    assignments: Vec<(String, String)>,
    blocks: Vec<Always>,
}

pub(super) struct Declaration {
    /// Such as `output reg`.
    pub kind: &'static str,
    pub range: String,
    pub name: String,
    /// Empty if there is none.
    pub initial: String,
}

struct Array {
    name: String,
    attributes: Vec<(String, String)>,
    range: String,
    first: usize,
    last: usize,
    /// A loop's variable, and the value that it gives every word before `words` get theirs.
    fill: Option<(String, String)>,
    words: Vec<(usize, String)>,
}

struct Always {
    comment: String,
    events: Vec<(&'static str, String)>,
    guard: String,
    exclusive: bool,
    /// A condition, which may be empty, with targets and their values.
    branches: Vec<(String, Vec<(String, String)>)>,
}

/// The design's own ports, and the text of its declarations and logic.
pub(super) fn write(circuit: Circuit, netlist: &Netlist) -> Result<(Vec<Declaration>, String)> {
    let (mut logic, cells) = Logic::new(circuit);
    let blocks = std::mem::take(&mut logic.circuit.blocks);
    let assignments = std::mem::take(&mut logic.circuit.assignments);
    assignments.iter().for_each(|(_, value)| logic.note(value));
    blocks.iter().for_each(|block| note(&mut logic, block));
    let definitions = logic.define(&cells);
    let arrays =
        netlist.memories.iter().enumerate().map(|(n, it)| array(&mut logic, n, it)).collect();

    let symbols = &logic.circuit.symbols;
    let declared = |kinds: &[Kind]| -> Vec<Declaration> {
        let symbols = symbols.iter().filter(|symbol| kinds.contains(&symbol.kind));
        symbols.map(|symbol| declaration(&logic, symbol)).collect()
    };
    let assignment = |(symbol, value): &(usize, Vec<Bit>)| {
        (symbols[*symbol].identifier.clone(), logic.show(value).text)
    };
    let body = Body {
        clock: symbols[netlist.clock].identifier.clone(),
        registers: declared(&[Kind::Register]),
        wires: declared(&[Kind::Wire]),
        links: declared(&[Kind::Link]),
        arrays,
        definitions,
        assignments: assignments.iter().map(assignment).collect(),
        blocks: blocks.iter().map(|block| always(&logic, block)).collect(),
    };
    Ok((declared(&[Kind::Input, Kind::Output, Kind::OutputRegister]), text::wrap(&render(&body)?)))
}

fn declaration(logic: &Logic, symbol: &Symbol) -> Declaration {
    let has_initial = symbol.initial.iter().any(|&bit| bit != Bit::Unknown);
    Declaration {
        kind: match symbol.kind {
            Kind::Input => "input wire",
            Kind::Output => "output wire",
            Kind::OutputRegister => "output reg",
            Kind::Register => "reg",
            Kind::Wire | Kind::Link | Kind::Declared => "wire",
        },
        range: range(symbol.shape, symbol.width),
        name: symbol.identifier.clone(),
        initial: if has_initial { logic.show(&symbol.initial).text } else { String::new() },
    }
}

fn array(logic: &mut Logic, index: usize, memory: &Memory) -> Array {
    const FEWEST_FILLED: usize = 8;
    let words = || (memory.first_index..).zip(memory.initial.chunks(memory.width));
    let is_set = |word: &[Bit]| word.iter().any(|&bit| bit != Bit::Unknown);
    let mut counts: HashMap<&[Bit], (usize, usize)> = HashMap::new();
    words().for_each(|(at, word)| counts.entry(word).or_insert((0, at)).0 += 1);
    let is_full = counts.keys().all(|word| is_set(word));
    let usual = counts.into_iter().max_by_key(|&(_, count_and_place)| count_and_place);
    let usual = usual.filter(|(_, (count, _))| is_full && *count >= FEWEST_FILLED).map(|it| it.0);
    let listed = words().filter(|&(_, word)| is_set(word) && Some(word) != usual);
    Array {
        words: listed.map(|(at, word)| (at, logic.show(word).text)).collect(),
        fill: usual
            .map(|word| (logic.circuit.name(&format!("word{index}")), logic.show(word).text)),
        name: logic.circuit.arrays[index].clone(),
        attributes: memory.attributes.clone(),
        range: range(Shape::default(), memory.width),
        first: memory.first_index,
        last: memory.first_index + memory.depth - 1,
    }
}

fn note(logic: &mut Logic, block: &Block) {
    let conditions = block.branches.iter().flat_map(|branch| &branch.condition);
    block.guard.iter().chain(conditions).for_each(|control| logic.note(&[control.bit]));
    for branch in &block.branches {
        if let Target::Word { address, .. } = &branch.target {
            logic.note_address(address);
        }
        split(logic, branch).into_iter().for_each(|(_, value)| logic.note(value));
    }
}

/// A branch's assignments, one for each register.
fn split<'a>(logic: &Logic, branch: &'a Branch) -> Vec<(String, &'a [Bit])> {
    match &branch.target {
        Target::Word { memory, address, lsb } => {
            let width = logic.circuit.array_widths[*memory];
            let lane = select(Shape::default(), width, *lsb, branch.value.len());
            vec![(logic.word(*memory, address) + &lane, &branch.value)]
        }
        Target::Bits(bits) => {
            let mut rest = &branch.value[..];
            let take = |(target, count)| Some((target, rest.split_off(..count)?));
            logic.targets(bits).into_iter().filter_map(take).collect()
        }
    }
}

fn always(logic: &Logic, block: &Block) -> Always {
    let event = |event: &Control| {
        (if event.level { "posedge" } else { "negedge" }, logic.show(&[event.bit]).text)
    };
    let branch = |branch: &Branch| {
        let writes = split(logic, branch).into_iter();
        let writes = writes.map(|(target, value)| (target, logic.show(value).text));
        (logic.condition(&branch.condition), writes.collect())
    };
    Always {
        comment: block.comment.trim_end().to_owned(),
        events: block.events.iter().map(event).collect(),
        guard: logic.condition(&block.guard),
        exclusive: block.exclusive,
        branches: block.branches.iter().map(branch).collect(),
    }
}

//! The transformed design, in a form that maps straight to Verilog.

use std::collections::{HashMap, HashSet};

use super::netlist::{Bit, Cell, Control, Operator, Shape, nets};
use crate::generators::verilog::identifier;

#[derive(Default)]
pub(super) struct Circuit {
    /// Ports, registers and assigned wires, in the order of their declarations.
    pub symbols: Vec<Symbol>,
    /// For each net, the symbol and the bit of it that it is read from. Logic's nets have none.
    pub homes: Vec<Option<(usize, usize)>>,
    pub cells: Vec<Cell>,
    /// Names for the outputs of cells.
    pub labels: HashMap<Vec<Bit>, (String, Shape)>,
    /// A symbol and its value.
    pub assignments: Vec<(usize, Vec<Bit>)>,
    pub blocks: Vec<Block>,
    /// The identifier of each memory.
    pub arrays: Vec<String>,
    pub array_widths: Vec<usize>,
    taken: HashSet<String>,
}

pub(super) struct Symbol {
    pub identifier: String,
    pub width: usize,
    pub shape: Shape,
    pub kind: Kind,
    /// Empty if there is none.
    pub initial: Vec<Bit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Input,
    Output,
    OutputRegister,
    Register,
    Wire,
    /// A wire to or from the checkpoint logic.
    Link,
    /// A port of the checkpoint logic, which its template declares.
    Declared,
}

/// One `always` block.
#[derive(Default)]
pub(super) struct Block {
    pub comment: String,
    /// Besides the clock.
    pub events: Vec<Control>,
    /// A condition around all the branches.
    pub guard: Vec<Control>,
    /// Whether the branches are joined by `else`; otherwise a later one wins.
    pub exclusive: bool,
    pub branches: Vec<Branch>,
}

pub(super) struct Branch {
    /// All of these; none is always.
    pub condition: Vec<Control>,
    pub target: Target,
    pub value: Vec<Bit>,
}

pub(super) enum Target {
    Bits(Vec<Bit>),
    /// As many bits as the value has, from `lsb` up, of a memory's word.
    Word {
        memory: usize,
        address: Vec<Bit>,
        lsb: usize,
    },
}

impl Circuit {
    pub fn new(net_count: usize) -> Self {
        Self { homes: vec![None; net_count], ..Self::default() }
    }

    /// Claims exactly this name, which must be fit for Verilog.
    pub fn claim(&mut self, name: &str) -> String {
        self.taken.insert(name.to_owned());
        identifier(name)
    }

    /// An identifier as near to this name as is safe and free.
    pub fn name(&mut self, wanted: &str) -> String {
        let safe = |c: char| c.is_ascii_alphanumeric() || "_.[]".contains(c);
        let mut name = wanted.replace(|c| !safe(c), "_");
        if name.starts_with("ckpt_") {
            name.insert(0, '_');
        }
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let mut names = std::iter::once(name.clone()).chain(numbered);
        let name = names.find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.claim(&name)
    }

    pub fn new_nets(&mut self, width: usize) -> Vec<Bit> {
        let first = self.homes.len();
        self.homes.resize(first + width, None);
        (first..first + width).map(Bit::Net).collect()
    }

    /// Declares a symbol, which becomes the home of those of the bits that have none.
    pub fn declare(&mut self, identifier: String, kind: Kind, shape: Shape, bits: &[Bit]) -> usize {
        let symbol = self.symbols.len();
        self.symbols.push(Symbol {
            identifier,
            width: bits.len(),
            shape,
            kind,
            initial: Vec::new(),
        });
        for (index, bit) in bits.iter().enumerate() {
            if let Some(net) = bit.net() {
                self.homes[net].get_or_insert((symbol, index));
            }
        }
        symbol
    }

    /// A new register, as wide as its initial value.
    pub fn register(&mut self, name: &str, initial: Vec<Bit>) -> Vec<Bit> {
        let (name, bits) = (self.name(name), self.new_nets(initial.len()));
        let symbol = self.declare(name, Kind::Register, Shape::default(), &bits);
        self.symbols[symbol].initial = initial;
        bits
    }

    /// A new wire that the checkpoint logic drives.
    pub fn link_in(&mut self, name: &str, kind: Kind, width: usize) -> Vec<Bit> {
        let (name, bits) = (self.claim(name), self.new_nets(width));
        self.declare(name, kind, Shape::default(), &bits);
        bits
    }

    /// A new wire that brings a value to the checkpoint logic.
    pub fn link_out(&mut self, name: &str, value: Vec<Bit>) {
        self.link_in(name, Kind::Link, value.len());
        self.assignments.push((self.symbols.len() - 1, value));
    }

    pub fn cell(&mut self, operator: Operator, inputs: Vec<Vec<Bit>>, width: usize) -> Vec<Bit> {
        let output = self.new_nets(width);
        let (signed, tangled, source) = (false, false, String::new());
        self.cells.push(Cell { operator, inputs, output: output.clone(), signed, tangled, source });
        output
    }

    /// `select ? chosen : otherwise`
    pub fn choose(&mut self, select: Bit, chosen: &[Bit], otherwise: &[Bit]) -> Vec<Bit> {
        let inputs = vec![otherwise.to_vec(), vec![select], chosen.to_vec()];
        self.cell(Operator::Choose, inputs, chosen.len())
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        self.gate("&&", false, a, b)
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        self.gate("||", true, a, b)
    }

    fn gate(&mut self, symbol: &'static str, dominant: bool, a: Bit, b: Bit) -> Bit {
        match (a, b) {
            (Bit::Constant(value), other) | (other, Bit::Constant(value)) => {
                if value == dominant {
                    Bit::Constant(value)
                } else {
                    other
                }
            }
            _ => self.cell(Operator::Logical(symbol), vec![vec![a], vec![b]], 1)[0],
        }
    }

    pub fn not(&mut self, a: Bit) -> Bit {
        self.cell(Operator::Logical("!"), vec![vec![a]], 1)[0]
    }

    /// Gives a cell's output a name, if it has none.
    pub fn label(&mut self, bits: &[Bit], name: String) {
        if nets(bits).count() == bits.len() {
            self.labels.entry(bits.to_vec()).or_insert((name, Shape::default()));
        }
    }
}

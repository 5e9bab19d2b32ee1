//! The design's own ports, of any width, on the original or on a transformed copy.

use std::fmt;

use fastrand::Rng;

use crate::generators::checkpoint::netlist::Netlist;
use crate::host::Result;
use crate::sim::Dut;
use crate::sim::verilator::Pin;

/// Some bits, the least significant first.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Value(pub Vec<u64>);

impl Value {
    pub fn read(dut: &Dut, pin: Pin, lsb: u32, width: u32) -> Self {
        Self(pieces(width).map(|(at, bits)| dut.field(pin, lsb + at, bits)).collect())
    }

    pub fn random(rng: &mut Rng, width: u32) -> Self {
        Self(pieces(width).map(|_| rng.u64(..)).collect())
    }

    pub fn filled(word: u64, width: u32) -> Self {
        Self(pieces(width).map(|_| word).collect())
    }

    pub fn bit(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = self.0.iter().rev();
        write!(f, "{:#x}", words.next().unwrap_or(&0))?;
        words.try_for_each(|word| write!(f, "{word:016x}"))
    }
}

fn pieces(width: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..width).step_by(64).map(move |lsb| (lsb, 64.min(width - lsb)))
}

#[derive(Clone)]
pub(super) struct Wire {
    pub name: String,
    pub width: u32,
    pin: Pin,
}

#[derive(Clone)]
pub(super) struct Wires {
    /// All but the clock.
    pub inputs: Vec<Wire>,
    pub outputs: Vec<Wire>,
}

impl Wires {
    pub fn new(dut: &Dut, netlist: &Netlist) -> Result<Self> {
        let mut wires = Self { inputs: Vec::new(), outputs: Vec::new() };
        for (_, port) in netlist.ports.iter().enumerate().filter(|&(n, _)| n != netlist.clock) {
            let (name, width) = (port.wire.name.clone(), port.wire.bits.len() as u32);
            let wire = Wire { pin: dut.port(&name, width)?, name, width };
            if port.is_output { wires.outputs.push(wire) } else { wires.inputs.push(wire) }
        }
        Ok(wires)
    }

    pub fn drive(&self, dut: &mut Dut, values: &[Value]) {
        for (wire, value) in self.inputs.iter().zip(values) {
            for ((lsb, width), &word) in pieces(wire.width).zip(&value.0) {
                dut.set_field(wire.pin, lsb, width, word);
            }
        }
    }

    pub fn sample(&self, dut: &Dut) -> Vec<Value> {
        self.outputs.iter().map(|wire| Value::read(dut, wire.pin, 0, wire.width)).collect()
    }

    pub fn noise(&self, rng: &mut Rng) -> Vec<Value> {
        self.inputs.iter().map(|wire| Value::random(rng, wire.width)).collect()
    }
}

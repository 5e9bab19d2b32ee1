//! A short test that is written down from a core's manual page. Making it needs no tool.

use super::stream::transformation;
use super::vectors::{Column, Row, Then, Vectors, fields};
use crate::generators::Port;
use crate::host::{Result, Source};
use crate::sim::Bench;

/// Inputs start at zero and hold their values. An expectation holds for one cycle.
///
/// A port that the core lacks is passed over, so that one script serves all its variants.
pub(crate) struct Script {
    inputs: Vec<Column>,
    outputs: Vec<Column>,
    next: Row,
    rows: Vec<Row>,
    streams: Option<(Vec<u8>, Vec<u8>)>,
}

/// No files, if the bench has no script.
pub(crate) fn scripted_testbench(
    top: &str,
    ports: &[Port],
    bench: &dyn Bench,
) -> Result<Vec<Source>> {
    let columns = |direction: &str| {
        let ports = ports.iter().filter(|it| it.direction == direction);
        let ports = ports.filter(|port| Some(port.name.as_str()) != bench.clock());
        Vec::from_iter(ports.map(|port| (port.name.clone(), port.width)))
    };
    let (inputs, outputs) = (columns("input"), columns("output"));
    let zeros = |side: &[Column]| side.iter().flat_map(|it| fields(it.1)).map(|_| 0).collect();
    let (expected, checked) = (zeros(&outputs), zeros(&outputs));
    let next = Row { then: Then::Check, inputs: zeros(&inputs), expected, checked };
    let mut script = Script { inputs, outputs, next, rows: Vec::new(), streams: None };
    bench.script(&mut script);
    let Script { inputs, outputs, rows, streams, next } = script;
    if let Some((input, output)) = streams {
        let setting = |port: &str| {
            let before = inputs.iter().take_while(|(name, _)| name != port);
            next.inputs[before.flat_map(|(_, width)| fields(*width)).count()]
        };
        return transformation(top, ports, setting, &input, &output);
    }
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    let (module, purpose, clock) = (top.to_owned(), "A short test of", bench.clock());
    Vectors { top, module, purpose, clock, inputs, outputs, rows, allows_unknown: false }.files()
}

impl Script {
    /// Drives a port, or the low 64 bits of a wider one.
    pub(in crate::sim) fn set(&mut self, port: &str, value: u64) -> &mut Self {
        (0..64).fold(self, |script, bit| script.set_bit(port, bit, value >> bit & 1 == 1))
    }

    pub(in crate::sim) fn set_bit(&mut self, port: &str, bit: u32, value: bool) -> &mut Self {
        put(&self.inputs, &mut self.next.inputs, port, bit, value);
        self
    }

    pub(in crate::sim) fn expect(&mut self, port: &str, value: u64) -> &mut Self {
        (0..64).fold(self, |script, bit| script.expect_bit(port, bit, value >> bit & 1 == 1))
    }

    pub(in crate::sim) fn expect_bit(&mut self, port: &str, bit: u32, value: bool) -> &mut Self {
        put(&self.outputs, &mut self.next.expected, port, bit, value);
        put(&self.outputs, &mut self.next.checked, port, bit, true);
        self
    }

    /// Ends the cycle.
    pub(in crate::sim) fn tick(&mut self) -> &mut Self {
        self.end(Then::CheckAndClock)
    }

    /// Ends the first cycle in which the expectations hold.
    pub(in crate::sim) fn wait(&mut self) -> &mut Self {
        self.end(Then::Wait)
    }

    /// Drives a port for one cycle.
    pub(in crate::sim) fn pulse(&mut self, port: &str) -> &mut Self {
        self.set(port, 1).tick().set(port, 0)
    }

    /// In place of cycles: with the other inputs as they are set, `s_axis` must give `m_axis`.
    pub(in crate::sim) fn stream(&mut self, input: Vec<u8>, output: Vec<u8>) {
        self.streams = Some((input, output));
    }

    /// A whole transfer on an idle Wishbone port that answers with no wait states of its own.
    pub(in crate::sim) fn wishbone_write(&mut self, address: u64, word: u64) {
        self.set("wb_adr_i", address).set("wb_dat_i", word).set("wb_sel_i", 15).set("wb_we_i", 1);
        self.set("wb_cyc_i", 1).set("wb_stb_i", 1).expect("wb_stall_o", 0).wait();
        self.set("wb_stb_i", 0).tick().set("wb_cyc_i", 0).tick();
    }

    fn end(&mut self, then: Then) -> &mut Self {
        self.rows.push(Row { then, ..self.next.clone() });
        self.next.checked.fill(0);
        self
    }
}

fn put(columns: &[Column], words: &mut [u64], port: &str, bit: u32, value: bool) {
    if let Some(at) = columns.iter().position(|(name, width)| name == port && bit < *width) {
        let before: u32 = columns[..at].iter().map(|(_, width)| width.div_ceil(64)).sum();
        let word = &mut words[(before + bit / 64) as usize];
        *word = *word & !(1 << (bit % 64)) | u64::from(value) << (bit % 64);
    }
}

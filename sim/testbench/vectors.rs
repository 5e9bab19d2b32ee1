//! Rows of inputs and expected outputs, and the Verilog that plays them.

use askama::Template;

use super::{BANNER, files, path};
use crate::generators::identifier;
use crate::host::{Result, Source};

/// A port's name and width.
pub(super) type Column = (String, u32);

/// What follows once a row's inputs are set.
#[derive(Clone, Copy)]
pub(super) enum Then {
    Check = 0,
    CheckAndClock = 1,
    /// Clock up to and including the cycle in which the outputs are as expected.
    Wait = 3,
}

/// Each list holds the [`fields`] of its ports, one port after another.
#[derive(Clone)]
pub(super) struct Row {
    pub then: Then,
    pub inputs: Vec<u64>,
    pub expected: Vec<u64>,
    pub checked: Vec<u64>,
}

#[derive(Template)]
#[template(path = "testbench/vectors.v")]
pub(super) struct Vectors<'a> {
    pub top: &'a str,
    /// The top module, or its harness.
    pub module: String,
    pub purpose: &'a str,
    pub clock: Option<&'a str>,
    pub inputs: Vec<Column>,
    pub outputs: Vec<Column>,
    pub rows: Vec<Row>,
    /// Whether outputs may rightly stay unknown, as those of a user's design may.
    pub allows_unknown: bool,
}

/// A port's pieces of up to 64 bits, lowest first, each as its start and its width.
pub(super) fn fields(width: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..width).step_by(64).map(move |lsb| (lsb, (width - lsb).min(64)))
}

impl Vectors<'_> {
    pub fn files(&self) -> Result<Vec<Source>> {
        let mut text = String::from("// Action, inputs, expected outputs, and the bits to check\n");
        for Row { then, inputs, expected, checked } in &self.rows {
            let expected =
                Vec::from_iter(expected.iter().zip(checked).map(|(bits, mask)| bits & mask));
            let outputs = hex(&self.outputs, &expected) + &hex(&self.outputs, checked);
            text += &format!("{}{}{outputs}\n", *then as u8, hex(&self.inputs, inputs));
        }
        files(self.top, self, &text)
    }
}

/// Each port takes whole hex digits.
fn bits(columns: &[Column]) -> u32 {
    columns.iter().map(|(_, width)| width.next_multiple_of(4)).sum()
}

/// Each port's name in Verilog, with its start and its width in a vector.
fn places(columns: &[Column]) -> Vec<(String, u32, u32)> {
    let place =
        |(n, (name, width)): (usize, &Column)| (identifier(name), bits(&columns[n + 1..]), *width);
    columns.iter().enumerate().map(place).collect()
}

fn hex(columns: &[Column], words: &[u64]) -> String {
    let mut words = words.iter();
    let digits = |&(_, width): &Column| {
        let field = |((_, width), word): ((u32, u32), &u64)| {
            format!("{:01$x}", word & (u64::MAX >> (64 - width)), width.div_ceil(4) as usize)
        };
        let mut fields = Vec::from_iter(fields(width).zip(&mut words).map(field));
        fields.reverse();
        format!("_{}", fields.concat())
    };
    columns.iter().map(digits).collect()
}

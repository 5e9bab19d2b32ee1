//! The parts of Yosys's `write_json` that we read.

use std::collections::BTreeMap;
use std::fmt;

use indexmap::IndexMap;
use serde::de::{self, Deserialize, Deserializer, Visitor};

use super::{Bit, Control, Net};

#[derive(serde::Deserialize)]
pub(super) struct Design {
    pub modules: BTreeMap<String, Module>,
}

#[derive(serde::Deserialize, Default)]
#[serde(default)]
pub(super) struct Module {
    pub attributes: Values,
    pub ports: IndexMap<String, Port>,
    pub cells: BTreeMap<String, Cell>,
    pub netnames: BTreeMap<String, Wire>,
}

#[derive(serde::Deserialize)]
pub(super) struct Port {
    pub direction: String,
}

#[derive(serde::Deserialize, Default)]
#[serde(default)]
pub(super) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    pub parameters: Values,
    pub attributes: Values,
    pub connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(serde::Deserialize, Default)]
#[serde(default)]
pub(super) struct Wire {
    pub bits: Vec<Bit>,
    pub offset: i64,
    pub upto: u8,
    pub signed: u8,
    pub attributes: Values,
}

/// Parameters or attributes: text, or binary digits with the most significant first.
#[derive(serde::Deserialize, Default)]
pub(super) struct Values(BTreeMap<String, String>);

impl Values {
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&String, &String)> {
        self.0.iter()
    }

    pub fn number(&self, name: &str) -> usize {
        usize::from_str_radix(self.text(name), 2).unwrap_or(0)
    }

    pub fn flag(&self, name: &str) -> bool {
        self.text(name).contains('1')
    }

    /// The value's bits, made up to `width` with unknown ones.
    pub fn bits(&self, name: &str, width: usize) -> Vec<Bit> {
        let digits = self.text(name).bytes().rev().chain(std::iter::repeat(b'x'));
        digits.take(width).map(|digit| constant(digit).unwrap_or(Bit::Unknown)).collect()
    }

    /// Whether the bit with this significance is one.
    pub fn bit(&self, name: &str, index: usize) -> bool {
        self.text(name).as_bytes().iter().nth_back(index) == Some(&b'1')
    }
}

impl Cell {
    pub fn port(&self, name: &str) -> &[Bit] {
        self.connections.get(name).map_or(&[], Vec::as_slice)
    }

    /// One bit of a port with a `_POLARITY`, unless the cell has none or it never acts.
    pub fn control(&self, name: &str, index: usize) -> Option<Control> {
        let bit = *self.port(name).get(index)?;
        let level = self.parameters.flag(&format!("{name}_POLARITY"));
        (bit != Bit::Constant(!level)).then_some(Control { bit, level })
    }

    pub fn source(&self) -> &str {
        self.attributes.text("src")
    }

    pub fn is_output(port: &str) -> bool {
        matches!(port, "Y" | "Q" | "RD_DATA")
    }
}

fn constant(digit: u8) -> Option<Bit> {
    match digit {
        b'0' | b'1' => Some(Bit::Constant(digit == b'1')),
        _ => None,
    }
}

impl<'de> Deserialize<'de> for Bit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(BitVisitor)
    }
}

struct BitVisitor;

impl Visitor<'_> for BitVisitor {
    type Value = Bit;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a net's number or a constant bit")
    }

    fn visit_u64<E: de::Error>(self, net: u64) -> Result<Bit, E> {
        Ok(Bit::Net(net as Net))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Bit, E> {
        let other = if text == "z" { Bit::Floating } else { Bit::Unknown };
        Ok(text.bytes().next().and_then(constant).unwrap_or(other))
    }
}

//! The core's sections of its data sheet.

use askama::Template;

use super::map::{Part, Place, Register, StateMap};
use super::{Checkpoint, Interface, Method};
use crate::generators::render;
use crate::host::Result;

#[derive(Template)]
#[template(path = "checkpoint/sheet.md")]
struct Sheet<'a> {
    map: &'a StateMap,
    mapped: bool,
    background: bool,
    bus: bool,
    swap: bool,
    pause: usize,
    safe: Option<String>,
    header: String,
    window: String,
    /// Each one's name, width and parts.
    registers: Vec<(String, usize, String)>,
}

impl Checkpoint {
    pub(super) fn sheet(&self) -> Result<String> {
        let map = &self.layout.map;
        let register = |Register { name, width, parts }: &Register| {
            (quoted(name), *width, parts.iter().map(describe).collect::<Vec<_>>().join(", "))
        };
        let extra_shifts = self.layout.flop_words() * (map.width / self.chains - 1);
        let safe = self.safe_when.as_ref();
        render(&Sheet {
            map,
            mapped: self.method == Method::Mapped,
            background: self.in_background(),
            bus: self.interface != Interface::Stream,
            swap: self.swap,
            pause: map.words + extra_shifts + 2,
            safe: safe.map(|it| format!("{}{}", if it.level { "" } else { "!" }, it.signal)),
            header: format!("{:#010x}", map.header()),
            window: format!("{:#x}", 1_u32 << (self.address_bits() - 1)),
            registers: map.registers.iter().map(register).collect(),
        })
    }
}

fn describe(&Part { bit, width, place }: &Part) -> String {
    let range =
        |lsb| if width == 1 { format!("{lsb}") } else { format!("{}–{lsb}", lsb + width - 1) };
    match place {
        Place::ImageBit(at) => format!("{}: {}", range(bit), range(at)),
        Place::Constant(value) => format!("{}: always {value}", range(bit)),
    }
}

/// A name that cannot leave its code span or its table cell.
fn quoted(name: &str) -> String {
    name.replace(|c: char| c.is_control() || "`|".contains(c), "_")
}

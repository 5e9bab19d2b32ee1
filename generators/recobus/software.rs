//! What comes with a bus: module templates, the C header and the data sheet.

use askama::Template;

use super::signals::{Signals, SlotPort};
use super::{Recobus, register};
use crate::generators::verilog::Bits;
use crate::generators::{Rtl, render};
use crate::host::Result;

#[derive(Template)]
#[template(path = "recobus/module.v")]
struct Module<'a> {
    name: String,
    bus: &'a Recobus,
    ports: &'a [SlotPort],
    /// The raw example's register: the writes that it takes, and the reads that it fills.
    echo: Option<(Bits, Bits)>,
}

#[derive(Template)]
#[template(path = "recobus/blank.v")]
struct Blank<'a> {
    name: String,
    ports: &'a [SlotPort],
}

#[derive(Template)]
#[template(path = "recobus/header.h")]
struct Header<'a> {
    name: String,
    upper: String,
    bus: &'a Recobus,
    /// The tables that answer to a module's address.
    selects: u32,
    has_grant: bool,
}

#[derive(Template)]
#[template(path = "recobus/sheet.md")]
struct Sheet<'a> {
    bus: &'a Recobus,
    ports: Vec<SlotPort>,
    addresses: u32,
}

pub(super) fn generate(bus: &Recobus, signals: &Signals, rtl: &mut Rtl) -> Result<()> {
    let (name, ports) = (rtl.name(), &bus.slot_ports(signals));
    let written = signals.writes.first().filter(|write| write.name == "write");
    let echo = written.zip(signals.reads.first()).filter(|_| bus.bus().is_none());
    let echo =
        echo.map(|(write, read)| (Bits::new(write.bits.width.min(read.bits.width)), read.bits));
    rtl.add_template(&Module { name: name.clone(), bus, ports, echo })?;
    rtl.add_template(&Blank { name: name.clone(), ports })?;
    let (selects, has_grant) = (signals.selects[0].each.width, signals.selects.len() > 1);
    rtl.add_file(
        "h",
        render(&Header { upper: name.to_uppercase(), name, bus, selects, has_grant })?,
    );
    Ok(())
}

pub(super) fn data_sheet(bus: &Recobus) -> Result<String> {
    render(&Sheet {
        bus,
        ports: bus.slot_ports(&bus.signals()),
        addresses: (1 << bus.select_bits) - 1,
    })
}

impl Module<'_> {
    /// What the module sees of a port: the whole word, or its first slot's field.
    fn view(&self, port: &SlotPort) -> Bits {
        port.word.unwrap_or(port.field.bits())
    }

    /// The outputs that the example leaves at zero.
    fn is_idle(&self, port: &SlotPort) -> bool {
        let driven: &[&str] = match (self.bus.bus(), self.echo) {
            (Some(_), _) => &["ack", "read_data", "interrupt"],
            (None, Some(_)) => &["read"],
            (None, None) => &[],
        };
        !port.field.is_output && !driven.contains(&port.short())
    }
}

impl Recobus {
    /// The control registers that this bus has: name, offset and meaning.
    fn registers(&self) -> Vec<(&'static str, u32, &'static str)> {
        let (aligned, masters, masks) = (self.chains > 1, self.requests > 0, self.is_static());
        let [zero, one] = match masks {
            true => {
                ["shifts a 0 into a mask of armed slots", "shifts a 1 into a mask of armed slots"]
            }
            false => ["shifts a 0 into every armed slot", "shifts a 1 into every armed slot"],
        };
        let all = [
            (
                aligned,
                ("POSITION", register::POSITION, "a module address, and in bits 10:8 its position"),
            ),
            (
                aligned && masters,
                (
                    "MASTER_POSITION",
                    register::MASTER_POSITION,
                    "a request line, and in bits 10:8 its position",
                ),
            ),
            (masters, ("ROUTE", register::ROUTE, "the request lines of slots as they lock")),
            (true, ("SHIFT0", register::SHIFT0, zero)),
            (true, ("SHIFT1", register::SHIFT1, one)),
            (masks, ("ARM", register::ARM, "arms a mask of slots")),
            (masks, ("LOCK", register::LOCK, "locks a mask of slots")),
        ];
        all.into_iter().filter_map(|(present, register)| present.then_some(register)).collect()
    }
}

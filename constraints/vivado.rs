//! `vivado/`: scripts that add, synthesize and package a core, and its constraints.

use askama::Template;

use super::{BANNER, Design, Interfaces, file};
use crate::generators::{Slots, Target};
use crate::host::{Result, Source};

#[derive(Template)]
#[template(path = "vivado/sources.tcl")]
struct Sources<'a> {
    design: &'a Design<'a>,
}

#[derive(Template)]
#[template(path = "vivado/synth.tcl")]
struct Synthesis<'a> {
    name: &'a str,
    part: &'a str,
}

#[derive(Template)]
#[template(path = "vivado/package.tcl")]
struct Package<'a> {
    name: &'a str,
    part: &'a str,
    interfaces: &'a Interfaces,
}

#[derive(Template)]
#[template(path = "vivado/clock.xdc")]
struct Clock<'a> {
    name: &'a str,
    clock: Option<&'a str>,
}

#[derive(Template)]
#[template(path = "vivado/slots.tcl")]
struct Partitions<'a> {
    name: &'a str,
    slots: &'a Slots,
    is_ultrascale: bool,
}

pub(super) fn files(design: &Design) -> Result<Vec<Source>> {
    let (name, interfaces) = (design.name, &design.interfaces());
    let is_ultrascale = design.target == Target::Xcup;
    let part = if is_ultrascale { "xcku3p-ffva676-1-e" } else { "xc7a35tcpg236-1" };
    let path = |end: &str| format!("vivado/{name}{end}");
    let mut files = vec![
        file(path("_sources.tcl"), &Sources { design })?,
        file(path("_synth.tcl"), &Synthesis { name, part })?,
        file(path("_package.tcl"), &Package { name, part, interfaces })?,
        file(path(".xdc"), &Clock { name, clock: interfaces.clock.as_deref() })?,
    ];
    if let Some(slots) = &design.slots {
        files.push(file(path("_slots.tcl"), &Partitions { name, slots, is_ultrascale })?);
    }
    Ok(files)
}

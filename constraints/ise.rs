//! `ise/`: XST's project and options, and the constraints.

use askama::Template;

use super::{BANNER, Design, file};
use crate::generators::Target;
use crate::host::{Result, Source};

#[derive(Template)]
#[template(path = "ise/options.xst")]
struct Options<'a> {
    name: &'a str,
    part: &'a str,
}

#[derive(Template)]
#[template(path = "ise/constraints.ucf")]
struct Constraints<'a> {
    design: &'a Design<'a>,
    clock: Option<String>,
}

pub(super) fn files(design: &Design) -> Result<Vec<Source>> {
    let part = match design.target {
        Target::Xc3s => "xc3s500e-4-fg320",
        Target::Xc2v => "xc2v6000-4-ff1152",
        Target::Xc5v => "xc5vlx50-1-ff676",
        Target::Xc7 | Target::Xcup => "xc7a100t-1-csg324",
        _ => "xc6slx45-2-csg324",
    };
    let path = |end: &str| format!("ise/{}.{end}", design.name);
    let sources = design.rtl.iter().map(|path| format!("verilog work \"../{path}\"\n"));
    Ok(vec![
        Source { path: path("prj"), text: sources.collect() },
        file(path("xst"), &Options { name: design.name, part })?,
        file(path("ucf"), &Constraints { design, clock: design.interfaces().clock })?,
    ])
}

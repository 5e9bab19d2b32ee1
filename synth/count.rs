//! Synthesizes a design and totals its cells.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use askama::Template;
use serde::{Deserialize, Serialize};

use super::cells::{Cost, cost};
use super::depth;
use super::family::Family;
use crate::host::{Cache, Error, Key, Program, Result, Scratch, Source, YOSYS, check_module_name};

const SCRIPT: &str = include_str!("../templates/yosys/count.ys");
const STATISTICS: &str = "stat.json";
const DEPTH: &str = "depth";

/// What a design occupies after synthesis.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Counts {
    /// LUT sites: logic, shift registers and distributed RAM.
    pub luts: u32,
    /// Flip-flops and latches.
    pub ffs: u32,
    /// Blocks of 18 Kb; on iCE40, of 4 Kb.
    pub brams: u32,
    pub dsps: u32,
    /// On Xilinx families, the most LUTs on a path between registers or ports.
    pub logic_depth: Option<u32>,
    /// The number of cells of each type.
    pub cells: BTreeMap<String, u32>,
    /// Such as `Yosys 0.23`.
    pub tool: String,
    /// The synthesis command.
    pub recipe: String,
}

#[derive(Template)]
#[template(path = "yosys/count.ys")]
struct Script<'a> {
    read: &'a str,
    files: Vec<String>,
    recipe: &'a str,
    top: &'a str,
}

/// The part of `stat -json` that we read.
#[derive(Deserialize)]
struct Statistics {
    design: Design,
}

#[derive(Deserialize)]
struct Design {
    num_cells_by_type: BTreeMap<String, u32>,
}

/// Counts the design's resources on a family such as `xc7`, or takes them from the cache.
///
/// Yosys knows the vendor's primitives, so `sources` should hold no models of them.
pub(crate) fn count(sources: &[Source], top: &str, family: &str) -> Result<Counts> {
    count_with("read_verilog", sources, top, family)
}

/// The same for a user's sources, whose modules may not elaborate with their default parameters.
pub(crate) fn count_users(sources: &[Source], top: &str, family: &str) -> Result<Counts> {
    count_with("read_verilog -defer", sources, top, family)
}

fn count_with(read: &str, sources: &[Source], top: &str, family: &str) -> Result<Counts> {
    check_module_name(top)?;
    let family = Family::named(family)?;
    let recipe = family.recipe(top);
    let yosys = YOSYS.find()?;
    let key = Key::new("count").with(&yosys.identity()).with(SCRIPT).with(read).with(&recipe);
    let (cells, depth) = Cache::open()?.entry(
        &key.with_sources(sources),
        |entry| {
            let script = Script { read, files: Vec::new(), recipe: &recipe, top };
            synthesize(&yosys, sources, script, entry)
        },
        |entry| Ok((read_cells(&entry.join(STATISTICS))?, fs::read_to_string(entry.join(DEPTH)))),
    )?;
    let is_xilinx = matches!(family, Family::Xilinx { .. });
    let logic_depth = depth.ok().and_then(|text| text.parse().ok()).filter(|_| is_xilinx);
    Ok(Counts { tool: yosys.describe(), recipe, logic_depth, ..total(family, cells)? })
}

fn synthesize(yosys: &Program, sources: &[Source], script: Script, to: &Path) -> Result<()> {
    let scratch = Scratch::new()?;
    let top = script.top;
    let script = Script { files: scratch.write_sources(sources)?, ..script };
    scratch
        .write(".count.ys", &script.render().map_err(|cause| Error::tool(cause.to_string()))?)?;
    yosys.run(&scratch, ["-q", "-s", ".count.ys"])?;
    let statistics = scratch.join(".stat.json");
    // Checked now, so that nothing unreadable is cached.
    read_cells(&statistics)?;
    let netlist = fs::read(scratch.join(".netlist.json")).unwrap_or_default();
    let depth = depth::levels(&netlist, top).map(|levels| levels.to_string());
    fs::copy(statistics, to.join(STATISTICS))
        .and_then(|_| fs::write(to.join(DEPTH), depth.unwrap_or_default()))
        .map_err(|cause| Error::host("write", to, cause))
}

fn read_cells(path: &Path) -> Result<BTreeMap<String, u32>> {
    let read = || -> std::io::Result<Statistics> { Ok(serde_json::from_slice(&fs::read(path)?)?) };
    let statistics =
        read().map_err(|cause| Error::tool(format!("Yosys gave no cell counts: {cause}")))?;
    let mut cells = statistics.design.num_cells_by_type;
    // Newer versions leave one of these markers for each module that they flatten.
    cells.remove("$scopeinfo");
    Ok(cells)
}

pub(super) fn total(family: Family, cells: BTreeMap<String, u32>) -> Result<Counts> {
    let mut counts = Counts::default();
    let mut half_brams = 0;
    for (cell, &number) in &cells {
        match cost(family, cell) {
            Some(Cost::Luts(each)) => counts.luts += each * number,
            Some(Cost::FlipFlop) => counts.ffs += number,
            Some(Cost::HalfBrams(each)) => half_brams += each * number,
            Some(Cost::Dsp) => counts.dsps += number,
            Some(Cost::Other) => {}
            None => {
                return Err(Error::tool(format!(
                    "Yosys left {number} of `{cell}`, a cell whose size recogen does not know"
                )));
            }
        }
    }
    Ok(Counts { brams: half_brams.div_ceil(2), cells, ..counts })
}

//! Reads the regions back from a `floorplan.json`.

use std::path::Path;

use serde::Deserialize;

use super::is_cell_name;
use crate::host::{Error, Result, read_text};

#[derive(Deserialize)]
struct File {
    format_version: u32,
    floorplan: Stored,
}

#[derive(Deserialize)]
struct Stored {
    modules: Vec<Module>,
}

#[derive(Deserialize)]
struct Module {
    regions: Vec<Sites>,
}

/// A region's instance and its ranges of sites, all safe in Tcl braces and in UCF.
#[derive(Debug, Clone, Deserialize)]
pub(crate) struct Sites {
    pub cell: String,
    pub ranges: Vec<String>,
}

/// The regions of the first module.
pub(crate) fn read_regions(path: &Path) -> Result<Vec<Sites>> {
    let refuse = |why: &str| Error::input(why).in_file(path);
    let file: File = serde_json::from_str(&read_text(path, "a floorplan", 1)?)
        .map_err(|cause| refuse(&format!("this is no floorplan.json: {cause}")))?;
    if file.format_version != 1 {
        return Err(refuse("its format version needs a newer recogen"));
    }
    let regions =
        file.floorplan.modules.into_iter().next().map(|it| it.regions).unwrap_or_default();
    let is_range =
        |range: &String| range.chars().all(|c| c.is_ascii_alphanumeric() || "_:".contains(c));
    let is_plain =
        regions.iter().all(|it| is_cell_name(&it.cell) && it.ranges.iter().all(is_range));
    is_plain.then_some(regions).ok_or_else(|| refuse("a cell or a range in it is not well formed"))
}

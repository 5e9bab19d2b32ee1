//! A floorplan as constraints, and as a picture of the die.

use askama::Template;

use super::footprints::holds;
use super::{Area, Floorplan, Module, Needs};
use crate::bitstream::device::Device;
use crate::host::Result;
use crate::placement::{MARK, colour, render};

const COLUMN_PIXELS: u32 = 12;
const ROW_PIXELS: u32 = 120;
const MARGIN: u32 = 30;

#[derive(Template)]
#[template(path = "placement/floorplan.xdc", escape = "none")]
struct Xdc<'a> {
    device: &'a str,
    module: &'a Module,
}

#[derive(Template)]
#[template(path = "placement/floorplan.ucf", escape = "none")]
struct Ucf<'a> {
    device: &'a str,
    module: &'a Module,
}

#[derive(Template)]
#[template(path = "placement/floorplan.svg", escape = "html")]
struct Picture<'a> {
    device: &'a str,
    width: u32,
    height: u32,
    /// Each with its class.
    cells: Vec<(Frame, &'static str)>,
    /// Each with its colour and its label.
    regions: Vec<(Frame, &'static str, String)>,
    /// A label and its place.
    axes: Vec<(String, u32, u32)>,
}

struct Frame {
    x: u32,
    y: u32,
    width: u32,
    height: u32,
}

/// The ranges of sites in an area, as both vendors' tools write them.
pub(super) fn ranges(device: &Device, area: Area) -> Vec<String> {
    type Site = (&'static str, fn(Needs) -> u32, u32, u32);
    // The name, the resource, and how many sites a column is wide and a row is high.
    let sites: [Site; 4] = [
        ("SLICE", |it| it.slices, 2, 50),
        ("DSP48", |it| it.dsps, 1, 20),
        ("RAMB18", |it| it.brams, 1, 20),
        ("RAMB36", |it| it.brams, 1, 10),
    ];
    let range = |(name, resource, wide, high): Site| {
        let has = |x: u32, y: u32| {
            device
                .column(x.into(), y.into())
                .and_then(|it| holds(it.kind))
                .is_some_and(|it| resource(it) > 0)
        };
        // A column counts if it has such sites in any row.
        let before =
            |end: u32| (0..end).filter(|&x| (0..device.height()).any(|y| has(x, y))).count() as u32;
        let mut inside = (area.column..area.column + area.columns)
            .filter(|&x| (area.row..area.row + area.rows).any(|y| has(x, y)));
        let first = inside.next()?;
        let (left, right) =
            (wide * before(first), wide * before(inside.next_back().unwrap_or(first) + 1) - 1);
        let (bottom, top) = (high * area.row, high * (area.row + area.rows) - 1);
        Some(format!("{name}_X{left}Y{bottom}:{name}_X{right}Y{top}"))
    };
    sites.into_iter().filter_map(range).collect()
}

impl Floorplan {
    /// Different modules' regions may overlap, so each module after the first has files of its own.
    pub(super) fn files(&self) -> Result<Vec<(String, String)>> {
        let mut description = serde_json::json!({ "note": MARK, "format_version": 1 });
        description["floorplan"] = serde_json::json!(self);
        let mut files = vec![
            ("floorplan.svg".to_owned(), render(&self.picture())?),
            ("floorplan.json".to_owned(), format!("{description:#}\n")),
        ];
        for (number, module) in self.modules.iter().enumerate() {
            let stem =
                if number == 0 { "floorplan".into() } else { format!("floorplan-{}", module.name) };
            files.push((format!("{stem}.xdc"), render(&Xdc { device: &self.part, module })?));
            files.push((format!("{stem}.ucf"), render(&Ucf { device: &self.part, module })?));
        }
        Ok(files)
    }

    fn picture(&self) -> Picture<'_> {
        let (device, height) = (&self.device, self.device.height());
        let frame = |area: Area, inset: u32| Frame {
            x: MARGIN + area.column * COLUMN_PIXELS + inset.min(4),
            y: MARGIN + (height - area.row - area.rows) * ROW_PIXELS + inset,
            width: area.columns * COLUMN_PIXELS - 2 * inset.min(4),
            height: area.rows * ROW_PIXELS - 2 * inset,
        };
        let mut cells = Vec::new();
        for (row, columns) in (0..).zip(&device.rows) {
            for (column, cell) in (0..).zip(columns) {
                let area = Area { column, row, columns: 1, rows: 1 };
                let class = match holds(cell.kind) {
                    Some(_) if self.keep_out.iter().any(|it| it.overlaps(area)) => "kept",
                    Some(Needs { slices: 1.., .. }) => "clb",
                    Some(Needs { brams: 1.., .. }) => "bram",
                    Some(_) => "dsp",
                    None => "other",
                };
                cells.push((frame(area, 0), class));
            }
        }
        let mut regions = Vec::new();
        for (number, module) in self.modules.iter().enumerate() {
            let inset = 2 + 5 * number as u32;
            let label = |n| {
                if self.modules.len() > 1 { format!("{} {n}", module.name) } else { format!("{n}") }
            };
            let all = module.regions.iter().enumerate();
            regions.extend(all.map(|(n, it)| (frame(it.area, inset), colour(number), label(n))));
        }
        let bottom = MARGIN + height * ROW_PIXELS;
        let columns = (0..device.width())
            .step_by(10)
            .map(|x| (x.to_string(), MARGIN + x * COLUMN_PIXELS, bottom + 14));
        let rows = (0..height)
            .map(|y| (y.to_string(), MARGIN / 2, bottom - y * ROW_PIXELS - ROW_PIXELS / 2));
        Picture {
            device: &self.part,
            width: (2 * MARGIN + device.width() * COLUMN_PIXELS).max(560),
            height: bottom + MARGIN,
            cells,
            regions,
            axes: columns.chain(rows).collect(),
        }
    }
}

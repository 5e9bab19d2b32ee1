//! A device's columns and rows as the tables that the relocator looks up.

use askama::Template;
use indexmap::IndexMap;

use super::Relocator;
use crate::bitstream::device::{Column, Device};
use crate::bitstream::packets::FrameAddress;
use crate::bitstream::relocation::takes_mark;
use crate::generators::verilog::Bits;

const LABELS_A_LINE: usize = 8;

#[derive(Template)]
#[template(path = "relocator/layout.v")]
pub(super) struct Layout<'a> {
    name: String,
    device: &'a Device,
    x: Bits,
    y: Bits,
    pub kind: Bits,
    kinds: Vec<Kind>,
    rows: Vec<Row>,
    /// Columns, and the block RAM columns before and through each.
    contents: Vec<(String, u32, u32)>,
}

/// All that must agree between a column and its target.
#[derive(PartialEq)]
struct Kind {
    name: String,
    last_minor: u32,
    takes_mark: u8,
}

struct Row {
    /// Columns, and the name of their kind.
    columns: Vec<(String, String)>,
    contents: u32,
    next: u32,
    /// The half and row of a frame address.
    address: u32,
}

fn contents(columns: &[Column]) -> u32 {
    columns.iter().filter(|column| column.content.is_some()).count() as u32
}

fn longest_row(device: &Device) -> &[Column] {
    device.rows.iter().max_by_key(|row| row.len()).map_or(&[], Vec::as_slice)
}

/// Whether a block RAM column has the same number in every row that has it.
pub(super) fn contents_line_up(device: &Device) -> bool {
    let agrees = |row: &Vec<Column>| {
        let mut pairs = row.iter().zip(longest_row(device));
        pairs.all(|(own, other)| own.content.is_none() || own.content == other.content)
    };
    device.rows.iter().all(agrees)
}

fn kind(row: &[Column], x: usize) -> Kind {
    let column = row[x];
    let mut name = format!("{}_{}", column.kind, column.frames);
    if column.content.is_some() {
        name += if contents(&row[x..]) == 1 { "_LAST_RAM" } else { "_RAM" };
    }
    if x + 1 == row.len() {
        name += "_END";
    }
    Kind { name, last_minor: column.frames - 1, takes_mark: takes_mark(column).into() }
}

/// The labels of a `case` on the column, for each distinct value.
fn cases<T: std::hash::Hash + Eq + Clone>(
    x: Bits,
    values: impl Iterator<Item = T>,
) -> Vec<(String, T)> {
    let mut groups = IndexMap::<T, Vec<String>>::new();
    (0u32..).zip(values).for_each(|(at, value)| groups.entry(value).or_default().push(x.of(at)));
    let lines = groups.iter().flat_map(|(value, labels)| {
        labels.chunks(LABELS_A_LINE).map(|line| (line.join(", "), value.clone()))
    });
    lines.collect()
}

impl<'a> Layout<'a> {
    pub fn new(name: String, core: &'a Relocator) -> Self {
        let (device, x, y) = (&core.device, core.column(), core.row());
        let mut kinds: Vec<Kind> =
            device.rows.iter().flat_map(|row| (0..row.len()).map(|x| kind(row, x))).collect();
        kinds.sort_by(|a, b| (a.last_minor, &a.name).cmp(&(b.last_minor, &b.name)));
        kinds.dedup();
        let row = |(y, columns): (u32, &Vec<Column>)| Row {
            columns: cases(x, (0..columns.len()).map(|x| kind(columns, x).name)),
            contents: contents(columns),
            next: device.rows_by_address().skip_while(|&other| other != y).nth(1).unwrap_or(y),
            address: FrameAddress::at(device, 0, 0, y).word() >> 17,
        };
        let longest = longest_row(device);
        let counts =
            (0..longest.len()).map(|x| (contents(&longest[..x]), contents(&longest[..=x])));
        Self {
            name,
            device,
            x,
            y,
            kind: Bits::holding(kinds.len() as u32),
            kinds,
            rows: (0..).zip(&device.rows).map(row).collect(),
            contents: cases(x, counts).into_iter().map(|(at, (a, b))| (at, a, b)).collect(),
        }
    }
}

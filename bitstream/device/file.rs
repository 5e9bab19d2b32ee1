//! Device files: our own TOML, or a table with one column of the device a line.

use std::collections::BTreeMap;

use serde::Deserialize;
use strum::VariantNames;

use super::{CONTENT_FRAMES, Column, ColumnKind, Device};
use crate::host::{Error, Result};

/// What the fields of a frame address can hold.
const MOST_ROWS_IN_A_HALF: usize = 32;
const MOST_COLUMNS: usize = 1024;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Layout {
    format_version: u32,
    name: String,
    idcode: Option<u32>,
    bottom_rows: u32,
    rows: Vec<String>,
}

/// `name` is for a table, which holds none.
pub(super) fn parse(text: &str, name: &str) -> Result<Device> {
    let first = content(text).next().map_or("", |(_, line)| line);
    let mut device = if first.starts_with('{') {
        return Err(Error::input(
            "a Project X-Ray part.json does not say what kind each column is; \
             give a device file in TOML, or a table of columns",
        ));
    } else if first.contains('=') {
        layout(text)?
    } else {
        table(text, name)?
    };
    device.name = device.name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_");
    let bottom = device.bottom_rows as usize;
    let top = device.rows.len().checked_sub(bottom);
    if device.rows.is_empty() || top.is_none_or(|top| top.max(bottom) > MOST_ROWS_IN_A_HALF) {
        return Err(Error::input(format!(
            "a device has at least one row and at most {MOST_ROWS_IN_A_HALF} in each half, \
             not {} with {bottom} in the bottom half",
            device.rows.len()
        )));
    }
    match device.rows.iter().position(|row| !(1..=MOST_COLUMNS).contains(&row.len())) {
        Some(y) => Err(Error::input(format!("row {y} must have 1 to {MOST_COLUMNS} columns"))),
        None => Ok(device),
    }
}

fn content(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.split(['\n']).map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

fn layout(text: &str) -> Result<Device> {
    let Layout { format_version, name, idcode, bottom_rows, rows } =
        toml::from_str(text).map_err(|cause| Error::input(cause.to_string().trim_end()))?;
    if format_version != 1 {
        let why = format!("format_version is {format_version}, and this recogen reads only 1");
        return Err(Error::input(why));
    }
    let row = |(y, words): (usize, &String)| {
        let mut contents = 0..;
        let column = |word: &str| {
            let plain = word.trim_end_matches('+');
            let (name, count) = plain.split_once(':').map_or((plain, None), |(a, b)| (a, Some(b)));
            let kind = kind(name)?;
            let frames = count.map_or(Ok(kind.usual_frames()), frames)?;
            let content = if kind.is_bram() || plain != word { contents.next() } else { None };
            Ok(Column { kind, frames, content })
        };
        let columns: Result<_, String> = words.split_whitespace().map(column).collect();
        columns.map_err(|why| Error::input(format!("row {y}: {why}")))
    };
    let rows = rows.iter().enumerate().map(row).collect::<Result<_>>()?;
    Ok(Device { name, idcode: idcode.map(|code| code & Device::IDCODE_MASK), bottom_rows, rows })
}

fn table(text: &str, name: &str) -> Result<Device> {
    const FIELDS: [&str; 7] = ["y", "half", "row", "column", "kind", "frames", "content_column"];
    let split = |line: &str| -> Vec<String> {
        let fields: Vec<&str> = match line.contains(['\t', ',', ';']) {
            true => line.split(['\t', ',', ';']).collect(),
            false => line.split_whitespace().collect(),
        };
        fields.iter().map(|field| field.trim().trim_matches('"').to_ascii_lowercase()).collect()
    };
    let mut lines = content(text);
    let heading = split(lines.next().map_or("", |(_, line)| line));
    if let Some(missing) = FIELDS.iter().find(|&name| !heading.iter().any(|field| field == name)) {
        return Err(Error::input(format!(
            "this is not a device file: it is not TOML, and its first line has no `{missing}`"
        )));
    }
    let mut cells = BTreeMap::new();
    for (line, text) in lines {
        let fields = split(text);
        let [y, half, row, x, kind_name, count, content] = FIELDS.map(|name| {
            let mut named = heading.iter().zip(&fields);
            named.find(|(field, _)| *field == name).map_or("", |(_, value)| value.as_str())
        });
        let mut add = || {
            if !matches!(half, "top" | "bottom") {
                return Err(format!("the half is top or bottom, not {half:?}"));
            }
            let content = (!matches!(content, "" | "-")).then(|| number(content)).transpose()?;
            let column = Column { kind: kind(kind_name)?, frames: frames(count)?, content };
            let cell = (line, (half == "bottom", number(row)?), column);
            match cells.insert((number(y)?, number(x)?), cell) {
                Some((earlier, ..)) => Err(format!("line {earlier} has this column too")),
                None => Ok(()),
            }
        };
        add().map_err(|why| Error::input(format!("line {line}: {why}")))?;
    }
    let bottom_rows = cells.iter().filter(|((_, x), (_, half, _))| *x == 0 && half.0).count();
    let mut device =
        Device { name: name.into(), idcode: None, bottom_rows: bottom_rows as u32, rows: vec![] };
    for ((y, x), (line, address, column)) in cells {
        let refuse = |why| Err(Error::input(format!("line {line}: {why}")));
        if address != device.half_and_row(y) {
            return refuse("`half` and `row` do not fit `y`; they count from the middle");
        }
        if y == device.height() {
            device.rows.push(Vec::new());
        }
        let Some(row) = device.rows.get_mut(y as usize).filter(|row| row.len() == x as usize)
        else {
            return refuse("the row or the column before this one is missing");
        };
        let earlier = row.iter().filter(|column| column.content.is_some()).count() as u32;
        if column.content.map_or(column.kind.is_bram(), |content| content != earlier) {
            return refuse("`content_column` must count the row's block RAM columns from 0");
        }
        row.push(column);
    }
    Ok(device)
}

fn kind(word: &str) -> Result<ColumnKind, String> {
    let kinds = || ColumnKind::VARIANTS.join(", ");
    word.parse().map_err(|_| format!("{word:?} is no kind of column; the kinds are {}", kinds()))
}

fn number(word: &str) -> Result<u32, String> {
    word.parse().map_err(|_| format!("{word:?} is not a number"))
}

fn frames(word: &str) -> Result<u32, String> {
    let frames = Some(number(word)?).filter(|frames| (1..CONTENT_FRAMES).contains(frames));
    frames.ok_or_else(|| format!("a column has 1 to {} frames, not {word}", CONTENT_FRAMES - 1))
}

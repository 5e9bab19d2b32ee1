//! Decompressors side by side on the same payloads.

use std::fmt;

use rayon::prelude::*;
use serde::Serialize;

use super::{pareto, total_bytes};
use crate::codecs::Memory;
use crate::flow::Core;
use crate::host::{Error, Result};
use crate::spec::{Resolved, Spec};

/// Each codec as it comes, and the variants that differ most from that.
const STANDARD: &[&str] = &[
    "lzss",
    "lzss width=16",
    "lzss width=32",
    "bitmask",
    "bitmask width=32 entries=256 masks=3s,3s",
    "rle",
    "rle code=toggle",
    "rle code=golomb",
    "huffman",
    "parallel",
    "lzh",
];

/// The specs that `recogen compare` always runs, each with its label.
pub fn comparison_specs() -> Vec<(String, Spec)> {
    let spec = |line: &str| {
        let (core, keys) = line.split_once(' ').unwrap_or((line, ""));
        let pairs = keys.split(' ').filter_map(|pair| pair.split_once('='));
        pairs.fold(Spec::new(core), |spec, (key, value)| spec.set(key, value))
    };
    STANDARD.iter().map(|&line| (line.to_owned(), spec(line))).collect()
}

/// What each core makes of some payloads, all taken together. It prints as a table.
#[derive(Debug, Clone, Serialize)]
pub struct Comparison {
    payload_bytes: usize,
    uncompressed_load_ms: f64,
    codecs: Vec<Row>,
}

#[derive(Debug, Clone, Serialize)]
struct Row {
    label: String,
    spec: Resolved,
    compressed_bytes: usize,
    ratio: f64,
    luts: u32,
    brams: u32,
    bits_per_clock: f64,
    load_ms: f64,
    pareto: bool,
}

/// Compresses the payloads for each labelled spec. It needs no external tool.
pub fn compare(specs: &[(String, Spec)], payloads: &[&[u8]], memory: Memory) -> Result<Comparison> {
    let payload_bytes = total_bytes(payloads)?;
    let row = |(label, spec): &(String, Spec)| {
        let core = Core::new(spec)?;
        core.expect_decompressor()?;
        let (mut compressed_bytes, mut unstalled, mut loading) = (0, 0, 0);
        for payload in payloads {
            let file =
                core.compress(payload).map_err(|it| Error::input(format!("{label}: {it}")))?;
            compressed_bytes += file.len();
            unstalled += core.load_cycles(&file, Memory::UNLIMITED)?;
            loading += core.load_cycles(&file, memory)?;
        }
        let cost = core.estimate_fast()?;
        Ok(Row {
            label: label.replace(char::is_control, "\u{FFFD}"),
            spec: core.keys().clone(),
            compressed_bytes,
            ratio: compressed_bytes as f64 / payload_bytes as f64,
            luts: cost.luts,
            brams: cost.brams,
            bits_per_clock: 8.0 * payload_bytes as f64 / unstalled as f64,
            load_ms: memory.milliseconds(loading),
            pareto: false,
        })
    };
    // Gathered first, so that the error does not depend on which thread came first.
    let rows: Vec<Result<Row>> = specs.par_iter().map(row).collect();
    let mut codecs = rows.into_iter().collect::<Result<Vec<_>>>()?;
    let axes = |row: &Row| [row.ratio, row.luts.into(), row.brams.into(), row.load_ms];
    let front = pareto::front(&Vec::from_iter(codecs.iter().map(axes)));
    codecs.iter_mut().zip(front).for_each(|(row, on_front)| row.pareto = on_front);
    let uncompressed_load_ms = memory.milliseconds_to_read(payload_bytes);
    Ok(Comparison { payload_bytes, uncompressed_load_ms, codecs })
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let head = ["  Spec", "Bytes", "Size", "LUTs", "BRAMs", "Bits/clock", "Load, ms"];
        let mut rows = vec![head.map(str::to_owned)];
        rows.extend(self.codecs.iter().map(|row| {
            [
                format!("{} {}", if row.pareto { '*' } else { ' ' }, row.label),
                row.compressed_bytes.to_string(),
                format!("{:.1}%", 100.0 * row.ratio),
                row.luts.to_string(),
                row.brams.to_string(),
                format!("{:.2}", row.bits_per_clock),
                format!("{:.3}", row.load_ms),
            ]
        }));
        let (bytes, time) =
            (self.payload_bytes.to_string(), format!("{:.3}", self.uncompressed_load_ms));
        rows.push(["  uncompressed", &bytes, "100.0%", "", "", "", &time].map(str::to_owned));

        let width =
            |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        for row in &rows {
            write!(f, "{:1$}", row[0], width(0))?;
            (1..row.len())
                .try_for_each(|column| write!(f, "  {:>1$}", row[column], width(column)))?;
            writeln!(f)?;
        }
        write!(f, "\n* On the Pareto front of size, LUTs, block RAMs and load time")
    }
}

//! Measures every combination of a spec's varied keys.

mod measure;
mod page;
mod plot;
mod store;

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::pareto;
use crate::bitstream::Bitstream;
use crate::host::Report;
use crate::spec::Resolved;

/// The results that the Pareto front weighs, each with the sign that makes lower better.
const GOALS: [(&str, f64); 7] = [
    ("luts", 1.0),
    ("ffs", 1.0),
    ("brams", 1.0),
    ("ratio", 1.0),
    ("bits_per_clock", -1.0),
    ("fmax_mhz", -1.0),
    ("logic_depth", 1.0),
];

/// How a sweep finds each point's cost.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Formulas, with no tool.
    Formulas,
    /// Yosys.
    #[default]
    Synthesis,
    /// Yosys, and nextpnr on the targets that it can route.
    Routing,
}

/// What [`Sweep::run`] measures.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct SweepOptions {
    /// How to find the cost.
    pub method: Method,
    /// Bitstreams, for a decompressor's size and rate.
    pub inputs: Vec<Bitstream>,
    /// `(i, n)` runs the `i`th of `n` shares. Shares count from 0 or from 1: 0 is the same as `n`.
    pub shard: Option<(usize, usize)>,
    /// Points in work at once; by default, one for each processor.
    pub jobs: Option<usize>,
}

/// The results of a sweep, or of one shard. It prints as a table and serializes as `sweep.json`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Sweep {
    format_version: u32,
    #[serde(flatten)]
    plan: Plan,
    /// Each tool's version.
    tools: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    shard: Option<String>,
    points: Vec<Point>,
}

/// What all shards of a sweep have in common.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Plan {
    recogen_version: String,
    spec: Resolved,
    vary: indexmap::IndexMap<String, Vec<Value>>,
    method: Method,
    /// The SHA-256 of each payload.
    inputs: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct Point {
    /// The place in the grid, in which the last key changes fastest.
    index: usize,
    keys: Resolved,
    status: Status,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    reason: String,
    pareto: bool,
    #[serde(flatten)]
    results: Resolved,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
enum Status {
    Ok,
    Invalid,
    Failed,
}

impl Point {
    fn number(&self, result: &str) -> Option<f64> {
        self.results.get(result)?.as_f64()
    }

    /// LUTs compare only within one family.
    fn family(&self) -> &str {
        self.results.get("family").and_then(Value::as_str).unwrap_or_default()
    }

    fn label(&self) -> String {
        let pairs = self.keys.iter().map(|(key, value)| format!("{key}={}", text(value)));
        pairs.collect::<Vec<_>>().join(" ")
    }
}

impl Sweep {
    /// The number of `points`, and of those that are `ok`, `invalid` and `failed`.
    pub fn summary(&self) -> Report {
        let all = Report::default().with("points", self.points.len());
        [Status::Ok, Status::Invalid, Status::Failed].into_iter().fold(all, |report, status| {
            report.with(status.into(), self.points.iter().filter(|it| it.status == status).count())
        })
    }

    fn mark_front(&mut self) {
        let mut families: BTreeMap<String, Vec<&mut Point>> = BTreeMap::new();
        for point in self.points.iter_mut().filter(|point| point.status == Status::Ok) {
            families.entry(point.family().to_owned()).or_default().push(point);
        }
        for points in families.into_values() {
            let goals = |point: &&mut Point| {
                GOALS.map(|(name, sign)| point.number(name).map_or(f64::MAX, |it| it * sign))
            };
            let front = pareto::front(&Vec::from_iter(points.iter().map(goals)));
            points.into_iter().zip(front).for_each(|(point, on_front)| point.pareto = on_front);
        }
    }

    /// The headings, then a row for each point.
    fn table(&self) -> Vec<Vec<String>> {
        let mut results = indexmap::IndexSet::from(["luts", "ffs", "brams"]);
        results.extend(self.points.iter().flat_map(|it| it.results.keys().map(String::as_str)));
        results.retain(|name| !self.plan.vary.contains_key(*name));
        let keys = self.plan.vary.keys().map(String::as_str);
        let headings = keys.chain(results.iter().copied()).chain(["pareto", "status", "reason"]);
        let row = |point: &Point| {
            let results = results.iter().map(|&name| point.results.get(name).map(text));
            let status = <&str>::from(point.status).to_owned();
            let cells = point.keys.values().map(text).chain(results.map(Option::unwrap_or_default));
            cells.chain([point.pareto.to_string(), status, point.reason.clone()]).collect()
        };
        let headings = headings.map(str::to_owned).collect();
        std::iter::once(headings).chain(self.points.iter().map(row)).collect()
    }
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_ROWS: usize = 40;
        let shown = Self {
            points: self.points.iter().take(MOST_ROWS).cloned().collect(),
            plan: self.plan.clone(),
            tools: BTreeMap::new(),
            shard: None,
            ..*self
        };
        let rows = shown.table();
        for row in &rows {
            let cell = |(column, cell): (usize, &String)| {
                let width = rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
                format!("{:width$}  ", cell.replace(char::is_control, " "))
            };
            writeln!(f, "{}", row.iter().enumerate().map(cell).collect::<String>().trim_end())?;
        }
        if self.points.len() > MOST_ROWS {
            writeln!(f, "and {} more", self.points.len() - MOST_ROWS)?;
        }
        write!(f, "\n{}", self.summary())
    }
}

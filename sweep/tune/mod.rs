//! Searches one codec's parameters: a grid on a sample, then steps downhill from its best points.

mod space;

use std::collections::HashMap;

use rayon::prelude::*;

use super::total_bytes;
use crate::codecs::Memory;
use crate::flow::Core;
use crate::host::{Error, Report, Result};
use crate::spec::Spec;
use space::{Settings, Space};

const SAMPLE_BYTES: usize = 1 << 18;
/// Longer than any window, and whole words at every width.
const PIECE_BYTES: usize = 1 << 14;
/// The grid's points from which the search goes on.
const STARTS: usize = 3;
/// The most steps downhill, on the sample and then on the whole payloads.
const STEPS: (usize, usize) = (40, 2);

/// What [`tune`] makes as small as it can.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub enum Goal {
    /// The bytes of all compressed files.
    #[default]
    Size,
    /// The time to load them all from this memory.
    LoadTime(Memory),
}

/// The goal and the limits of [`tune`]. Costs are those of [`Core::estimate_fast`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct TuneOptions {
    /// Size, by default.
    pub goal: Goal,
    /// The most LUTs that the core may take.
    pub max_luts: Option<u32>,
    /// The most block RAMs.
    pub max_brams: Option<u32>,
}

/// The best spec that [`tune`] found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Tuned {
    /// The spec, as the text of a TOML file.
    pub toml: String,
    /// Its keys and figures, beside those of the spec that the search started from.
    pub report: Report,
}

#[derive(Clone)]
struct Point {
    settings: Settings,
    /// The goal's figure, and the LUTs to break a tie.
    score: (u64, u32),
}

struct Search<'a> {
    base: &'a Spec,
    space: Space,
    options: &'a TuneOptions,
    sample: &'a [&'a [u8]],
    /// What is scored: the sample, or the whole payloads.
    payloads: &'a [&'a [u8]],
    /// The scores so far, by resolved keys. A core that cannot take the payloads has none.
    scores: HashMap<String, Option<u64>>,
}

/// Searches the keys that `base` leaves out. The result is never worse than `base` itself, if that
/// is within the limits.
pub fn tune(base: &Spec, payloads: &[&[u8]], options: &TuneOptions) -> Result<Tuned> {
    let payload_bytes = total_bytes(payloads)?;
    let space = Space::of(base)?;
    let samples: Vec<_> = payloads.iter().map(|payload| sample(payload, payload_bytes)).collect();
    let sample = &Vec::from_iter(samples.iter().map(Vec::as_slice));
    let search =
        |payloads| Search { base, space, options, sample, payloads, scores: HashMap::new() };

    let mut rough = search(sample);
    let mut starts = rough.ranked(space.grid(base));
    starts.truncate(STARTS);
    starts.extend(rough.ranked(vec![Settings::new()]));
    let ends = starts.into_iter().map(|start| rough.descend(start, STEPS.0).settings);
    let finalists = ends.chain([Settings::new()]).collect();

    let mut exact = search(payloads);
    let Some(best) = exact.ranked(finalists).into_iter().next() else {
        let core = Core::new(base)?;
        payloads.iter().try_for_each(|payload| core.compress(payload).map(drop))?;
        return Err(Error::input(
            "no core of this kind is within the limits on LUTs and block RAMs",
        ));
    };
    let best = exact.descend(best, STEPS.1);
    let core = Core::new(&with(base, &best.settings))?;

    let mut keys = core.keys().clone();
    if !base.has("name") {
        keys.shift_remove("name");
    }
    let toml = toml::to_string(&keys).map_err(|error| Error::input(error.to_string()))?;
    let mut report = Report::default().with("spec", keys).with("payload_bytes", payload_bytes);
    for (prefix, core) in [("", Ok(core)), ("untuned_", Core::new(base))] {
        if let Ok(figures) = core.and_then(|core| figures(&core, payloads, options.goal)) {
            report = figures.into_iter().fold(report, |report, (name, value)| {
                report.with(&format!("{prefix}{name}"), value)
            });
        }
    }
    Ok(Tuned { toml, report: report.with("specs_tried", rough.scores.len() + exact.scores.len()) })
}

fn figures(
    core: &Core,
    payloads: &[&[u8]],
    goal: Goal,
) -> Result<Vec<(&'static str, serde_json::Value)>> {
    let cost = core.estimate_fast()?;
    let mut figures = vec![("compressed_bytes", measure(core, payloads, Goal::Size)?.into())];
    if let Goal::LoadTime(memory) = goal {
        figures.push(("load_ms", memory.milliseconds(measure(core, payloads, goal)?).into()));
    }
    figures.extend([("luts", cost.luts.into()), ("brams", cost.brams.into())]);
    Ok(figures)
}

fn measure(core: &Core, payloads: &[&[u8]], goal: Goal) -> Result<u64> {
    let one = |payload: &&[u8]| {
        let file = core.compress(payload)?;
        match goal {
            Goal::Size => Ok(file.len() as u64),
            Goal::LoadTime(memory) => core.load_cycles(&file, memory),
        }
    };
    payloads.iter().map(one).sum()
}

/// Evenly spaced pieces: this payload's share of the sample.
fn sample(payload: &[u8], all_bytes: usize) -> Vec<u8> {
    let share = (payload.len() as u64 * SAMPLE_BYTES as u64).div_ceil(all_bytes.max(1) as u64);
    let pieces = (share as usize).div_ceil(PIECE_BYTES);
    if pieces * PIECE_BYTES >= payload.len() {
        return payload.to_vec();
    }
    let stride = payload.len() / pieces;
    let piece = |n| &payload[(n * stride + (stride - PIECE_BYTES) / 2) & !3..][..PIECE_BYTES];
    (0..pieces).map(piece).collect::<Vec<_>>().concat()
}

/// The user's own keys win.
fn with(base: &Spec, settings: &Settings) -> Spec {
    let free = settings.iter().filter(|(key, _)| !base.has(key));
    free.fold(base.clone(), |spec, (key, value)| spec.set(key, value))
}

impl Search<'_> {
    /// The distinct, valid points within the limits, best first.
    fn ranked(&mut self, candidates: Vec<Settings>) -> Vec<Point> {
        let within = |limit: Option<u32>, cost| limit.is_none_or(|limit| cost <= limit);
        let mut found: Vec<(String, Settings, u32)> = Vec::new();
        for settings in candidates {
            let Ok(core) = Core::new(&with(self.base, &settings)) else { continue };
            let Ok(cost) = core.estimate_fast() else { continue };
            let name = format!("{core:?}");
            let fits = within(self.options.max_luts, cost.luts)
                && within(self.options.max_brams, cost.brams);
            if fits && found.iter().all(|(other, ..)| *other != name) {
                found.push((name, settings, cost.luts));
            }
        }
        let fresh = found.par_iter().filter(|(name, ..)| !self.scores.contains_key(name));
        let scores: Vec<_> = fresh
            .map(|(name, settings, ..)| {
                let core = Core::new(&with(self.base, settings));
                (
                    name.clone(),
                    core.and_then(|it| measure(&it, self.payloads, self.options.goal)).ok(),
                )
            })
            .collect();
        self.scores.extend(scores);

        let point =
            |(name, settings, luts)| Some(Point { settings, score: (self.scores[&name]?, luts) });
        let mut points: Vec<_> = found.into_iter().filter_map(point).collect();
        points.sort_by_key(|point| point.score);
        points
    }

    fn descend(&mut self, mut point: Point, steps: usize) -> Point {
        for _ in 0..steps {
            let Ok(core) = Core::new(&with(self.base, &point.settings)) else { break };
            let neighbours = self.space.neighbours(&point.settings, &core, self.sample);
            match self.ranked(neighbours).into_iter().next() {
                Some(better) if better.score < point.score => point = better,
                _ => break,
            }
        }
        point
    }
}

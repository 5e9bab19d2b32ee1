//! Lays out scatter plots, in the coordinates of the page's SVG.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::{Point, text};
use crate::sweep::pareto;

const LEFT: f64 = 70.0;
const RIGHT: f64 = 410.0;
const TOP: f64 = 14.0;
const BOTTOM: f64 = 230.0;
const MOST_TICKS: usize = 9;

/// A result to plot against LUTs, its title, and the sign that makes lower better.
type Trade = (&'static str, &'static str, f64);

pub(super) const TRADES: [Trade; 4] = [
    ("ratio", "Compressed size ÷ payload", 1.0),
    ("bits_per_clock", "Bits a clock", -1.0),
    ("fmax_mhz", "Routed Fmax, MHz", -1.0),
    ("logic_depth", "Logic depth, LUTs", 1.0),
];

pub(super) struct Plot {
    pub x_title: String,
    pub y_title: &'static str,
    pub x_ticks: Vec<(i32, String)>,
    pub y_ticks: Vec<(i32, String)>,
    /// Each line's class and points.
    pub lines: Vec<(String, String)>,
    pub dots: Vec<Dot>,
}

pub(super) struct Dot {
    pub x: i32,
    pub y: i32,
    pub family: usize,
    pub on_front: bool,
    pub title: String,
}

/// From zero to a round number.
struct Scale {
    step: f64,
    steps: f64,
    pixels: (f64, f64),
}

impl Scale {
    fn new(values: impl Iterator<Item = f64>, pixels: (f64, f64)) -> Self {
        let most = Some(values.fold(0.0, f64::max)).filter(|&most| most > 0.0).unwrap_or(1.0);
        let unit = 10f64.powf((most / 6.0).log10().floor());
        let step =
            [1.0, 2.0, 5.0].into_iter().find(|it| it * unit * 6.0 >= most).unwrap_or(10.0) * unit;
        Self { step, steps: (most / step).ceil(), pixels }
    }

    fn at(&self, value: f64) -> i32 {
        let (from, to) = self.pixels;
        (from + (to - from) * value / (self.step * self.steps)).round() as i32
    }

    fn ticks(&self) -> Vec<(i32, String)> {
        let values =
            (0..=self.steps as u32).map(|n| (f64::from(n) * self.step * 1e6).round() / 1e6);
        values.map(|value| (self.at(value), value.to_string())).collect()
    }
}

/// LUTs against a key, whose values are evenly spaced. Lines join the cheapest at each value.
pub(super) fn by_key(key: &str, values: &[Value], points: &[&Point], families: &[&str]) -> Plot {
    let x = |n: usize| (LEFT + (RIGHT - LEFT) * (n as f64 + 0.5) / values.len() as f64) as i32;
    let places: HashMap<_, _> = values.iter().enumerate().map(|(n, it)| (it, x(n))).collect();
    let place = |point: &Point| places.get(point.keys.get(key)?).copied();
    let counts = points.iter().flat_map(|it| [it.number("luts"), it.number("paper_luts")]);
    let scale = Scale::new(counts.flatten(), (BOTTOM, TOP));

    let cheapest = |result: &str, family: Option<&str>| {
        let mut lowest = BTreeMap::new();
        for point in points.iter().filter(|it| family.is_none_or(|name| it.family() == name)) {
            if let (Some(x), Some(luts)) = (place(point), point.number(result)) {
                let y = lowest.entry(x).or_insert(0);
                *y = scale.at(luts).max(*y);
            }
        }
        polyline(lowest)
    };
    let line = |(n, family): (usize, &&str)| (format!("f{n}"), cheapest("luts", Some(family)));
    let mut lines = Vec::from_iter(families.iter().enumerate().map(line));
    lines.push(("paper".into(), cheapest("paper_luts", None)));
    lines.retain(|(_, points)| !points.is_empty());

    let labelled = values.iter().enumerate().step_by(values.len().div_ceil(MOST_TICKS).max(1));
    let room = 54 / values.len().clamp(1, MOST_TICKS);
    let short = |label: String| match label.chars().count() > room {
        true => label.chars().take(room - 1).chain(['…']).collect(),
        false => label,
    };
    Plot {
        x_title: key.to_owned(),
        y_title: "LUTs",
        x_ticks: labelled.map(|(n, value)| (x(n), short(text(value)))).collect(),
        y_ticks: scale.ticks(),
        lines,
        dots: dots(points, families, |it| Some((place(it)?, scale.at(it.number("luts")?)))),
    }
}

/// A result against LUTs, with each family's front in these two.
pub(super) fn trade(
    &(result, y_title, sign): &Trade,
    points: &[&Point],
    families: &[&str],
) -> Option<Plot> {
    let pair = |point: &Point| Some((point.number("luts")?, point.number(result)?));
    let pairs = Vec::from_iter(points.iter().filter_map(|point| pair(point)));
    pairs.first()?;
    let across = Scale::new(pairs.iter().map(|it| it.0), (LEFT, RIGHT));
    let up = Scale::new(pairs.iter().map(|it| it.1), (BOTTOM, TOP));
    let line = |(n, family): (usize, &&str)| {
        let own = points.iter().filter(|it| it.family() == *family).filter_map(|it| pair(it));
        let own = Vec::from_iter(own.map(|(luts, value)| [luts, value * sign]));
        let front = own.iter().zip(pareto::front(&own)).filter(|(_, on_front)| *on_front);
        let pixels = front.map(|([luts, value], _)| (across.at(*luts), up.at(value * sign)));
        (format!("f{n}"), polyline(pixels.collect()))
    };
    Some(Plot {
        x_title: "LUTs".into(),
        y_title,
        x_ticks: across.ticks(),
        y_ticks: up.ticks(),
        lines: families.iter().enumerate().map(line).collect(),
        dots: dots(points, families, |it| pair(it).map(|(x, y)| (across.at(x), up.at(y)))),
    })
}

/// One dot for each place and family, with those on the front drawn last.
fn dots(
    points: &[&Point],
    families: &[&str],
    place: impl Fn(&Point) -> Option<(i32, i32)>,
) -> Vec<Dot> {
    let mut dots = BTreeMap::new();
    for point in points {
        let Some((x, y)) = place(point) else { continue };
        let family = families.iter().position(|&it| it == point.family()).unwrap_or(0);
        dots.entry((point.pareto, x, y, family)).or_insert_with(|| {
            let title = format!("{}: {} LUTs", point.label(), point.results["luts"]);
            Dot { x, y, family, on_front: point.pareto, title }
        });
    }
    dots.into_values().collect()
}

fn polyline(points: BTreeMap<i32, i32>) -> String {
    Vec::from_iter(points.iter().map(|(x, y)| format!("{x},{y}"))).join(" ")
}

//! Where the search starts for each codec, and the steps that it can take from a point.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::codecs::bitmask::Mask;
use crate::codecs::lzss::{Lzss, fitted_lengths};
use crate::codecs::{Kind, WIDTHS, huffman};
use crate::flow::Core;
use crate::host::{Error, Result};
use crate::spec::Spec;

/// Keys and values, as for `--set`. Those that make no valid core are passed over.
pub(super) type Settings = BTreeMap<&'static str, String>;

const MASKS: [&str; 7] = ["1s", "2s", "3s", "4s", "2f", "3f", "4f"];

#[derive(Clone, Copy)]
pub(super) struct Space(Kind);

/// Each of the points with each of the values. An empty value leaves the key out.
fn times<T: ToString>(
    points: &[Settings],
    key: &'static str,
    values: impl IntoIterator<Item = T>,
) -> Vec<Settings> {
    let values: Vec<_> = values.into_iter().map(|value| value.to_string()).collect();
    let with = |point: &Settings, value: &String| {
        let mut point = point.clone();
        point.insert(key, value.clone());
        point.retain(|_, value| !value.is_empty());
        point
    };
    points.iter().flat_map(|point| values.iter().map(|value| with(point, value))).collect()
}

fn powers(exponents: std::ops::RangeInclusive<u32>) -> impl Iterator<Item = u32> {
    exponents.map(|exponent| 1 << exponent)
}

/// Algorithm 4 of the thesis: a field suits a decoder if it comes to a power of two with up to two
/// flags. In ours it then needs few queues.
fn suits_decoder(bits: u32) -> bool {
    (bits..=bits + 2).any(u32::is_power_of_two)
}

fn suitable_masks(width: u32) -> Vec<&'static str> {
    let suits = |mask: Mask| suits_decoder(mask.offset_bits(width) + mask.size);
    MASKS.into_iter().filter(|mask| mask.parse().is_ok_and(suits)).collect()
}

/// Algorithm 2: every width, every size of dictionary, and one or two of the suitable masks.
fn bitmask_grid(width: u32, any_masks: bool) -> Vec<Settings> {
    let masks = if any_masks { MASKS.to_vec() } else { suitable_masks(width) };
    let pairs = masks
        .iter()
        .enumerate()
        .flat_map(|(n, a)| masks[n..].iter().map(move |b| format!("{a},{b}")));
    let sets = masks.iter().map(|&mask| mask.to_owned()).chain(pairs);
    let sizes = powers(0..=9).filter(|entries| any_masks || suits_decoder(entries.ilog2()));
    times(&times(&times(&[Settings::new()], "width", [width]), "entries", sizes), "masks", sets)
}

/// The masks with one of them changed, in every way.
fn other_masks(masks: Option<&Value>) -> Vec<Value> {
    let masks = masks.and_then(Value::as_array).cloned().unwrap_or_default();
    let changed = |at: usize, other: &str| {
        let mut masks = masks.clone();
        masks[at] = other.into();
        Value::Array(masks)
    };
    (0..masks.len()).flat_map(|at| MASKS.map(|other| changed(at, other))).collect()
}

impl Space {
    pub fn of(base: &Spec) -> Result<Self> {
        if base.has("train") {
            return Err(Error::input(
                "tune without `train`, and then add it to the spec that comes out",
            ));
        }
        Ok(Self(Core::new(base)?.format()?.codec.kind()))
    }

    pub fn grid(self, base: &Spec) -> Vec<Settings> {
        let origin = [Settings::new()];
        let widths = times(&origin, "width", WIDTHS);
        match self.0 {
            Kind::Lzss => {
                times(&times(&widths, "window", powers(4..=12)), "max_length", ["", "256"])
            }
            Kind::Lzh => times(&origin, "window", powers(9..=13)),
            Kind::Parallel => {
                times(&times(&origin, "lanes", [2, 4, 8]), "codec", ["huffman", "bitmask"])
            }
            Kind::Rle => {
                let golomb = times(&times(&origin, "code", ["golomb"]), "group", powers(1..=8));
                [widths, times(&origin, "code", ["toggle"]), golomb].concat()
            }
            Kind::Huffman => {
                let lengths = times(&origin, "max_length", huffman::LONGEST);
                times(&times(&lengths, "min_length", 1..=4), "input_width", WIDTHS)
            }
            Kind::Bitmask => {
                let placement =
                    Core::new(base).ok().and_then(|it| it.keys().get("placement").cloned());
                let unaligned = placement.is_some_and(|it| it == "unaligned");
                WIDTHS.iter().flat_map(|&width| bitmask_grid(width, unaligned)).collect()
            }
        }
    }

    /// `core` is what the point's settings came to. Tables are fitted to the sample.
    pub fn neighbours(self, point: &Settings, core: &Core, sample: &[&[u8]]) -> Vec<Settings> {
        let (here, keys) = ([point.clone()], core.keys());
        let number = |key| keys.get(key).and_then(Value::as_u64);
        let scaled = |key| times(&here, key, number(key).into_iter().flat_map(|n| [n / 2, 2 * n]));
        match self.0 {
            Kind::Lzss => {
                let codec =
                    core.format().ok().and_then(|it| Lzss::from_parameters(&it.codec.parameters()));
                let table = codec.and_then(|codec| fitted_lengths(&codec, sample)).map(Value::from);
                [times(&here, "lengths", table), scaled("max_length"), scaled("window")].concat()
            }
            Kind::Lzh => Vec::new(),
            Kind::Parallel => {
                [scaled("entries"), times(&here, "max_length", huffman::LONGEST)].concat()
            }
            Kind::Rle => scaled("group"),
            Kind::Huffman => times(&here, "max_length", huffman::LONGEST),
            Kind::Bitmask => [
                scaled("entries"),
                scaled("group"),
                times(&here, "masks", other_masks(keys.get("masks"))),
                times(&here, "mask_coding", ["full", "short"]),
                times(&times(&here, "group", [""]), "runs", ["mask", "golomb", "none"]),
            ]
            .concat(),
        }
    }
}

#[test]
fn algorithm_4_offers_the_masks_that_align() {
    assert_eq!(suitable_masks(16), ["2s", "3s", "4s", "3f", "4f"]);
    assert_eq!(Vec::from_iter((0..=9).filter(|&bits| !suits_decoder(bits))), [5, 9]);
}

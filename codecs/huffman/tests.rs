use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::codecs::samples;
use crate::codecs::tests::{bit_string, encoded};

const WIDEST: Limits = Limits { shortest: 1, longest: 16 };

pub(crate) fn random(rng: &mut Rng) -> Huffman {
    let limits = Limits { shortest: rng.u32(SHORTEST), longest: rng.u32(LONGEST) };
    let fixed = rng.bool().then(|| trained(&[samples::skewed(rng, 5000)], limits));
    Huffman { input_width: WIDTHS[rng.usize(..3)], limits, fixed }
}

fn bits(table: &Table, counts: &[u64; 256]) -> u64 {
    table.codes().iter().zip(counts).map(|(code, count)| u64::from(code.length) * count).sum()
}

/// The fewest bits for falling counts, by trying every rising row of lengths that fits the room.
fn fewest_bits(counts: &[u64], limits: Limits, room: u32) -> Option<u64> {
    let Some((count, rest)) = counts.split_first() else { return Some(0) };
    let with = |shortest| {
        let room = room.checked_sub(1_u32 << (limits.longest - shortest))?;
        Some(count * u64::from(shortest) + fewest_bits(rest, Limits { shortest, ..limits }, room)?)
    };
    limits.range().filter_map(with).min()
}

proptest! {
    #[test]
    fn no_code_within_the_limits_is_shorter(
        scales in prop::collection::vec(0..12_u32, 1..12), shortest in 1..4_u32, longest in 4..7_u32,
    ) {
        let limits = Limits { shortest, longest };
        let mut counts = [0; 256];
        counts.iter_mut().zip(&scales).for_each(|(count, scale)| *count = 3_u64.pow(*scale) / 2 + 1);
        let table = Table::best_for(&counts, limits);
        let found = bits(&table, &counts);
        counts.sort_by(|a, b| b.cmp(a));
        prop_assert_eq!(Some(found), fewest_bits(&counts[..scales.len()], limits, 1 << longest));
    }
}

/// Li and Hauck's example, which is also the manual's.
#[test]
fn xilinx_takes_13_bits() {
    let table = Table::best_for(&counts(b"IIIIIINNLX"), WIDEST);
    assert_eq!(bits(&table, &counts(b"XILINX")), 13);
    assert_eq!(table.symbols(), b"INLX");
    let codec = Huffman { input_width: 8, limits: WIDEST, fixed: Some(table) };
    assert_eq!(bit_string(&encoded(&codec, b"XILINX"), 1), "001 1 000 1 01 001".replace(' ', ""));
}

#[test]
fn one_symbol_takes_a_bit() {
    let codec = Huffman { input_width: 8, limits: WIDEST, fixed: None };
    assert_eq!(encoded(&codec, &[7; 8000]).len(), 1 + 16 + 2 + 1000);
}

/// Equation 4 of Koch, Beckhoff and Teich, for the worst table.
#[test]
fn growth_is_bounded_by_the_longest_code() {
    let noise = samples::noise(&mut Rng::with_seed(1), 8000);
    let steepest = std::array::from_fn(|symbol| (1_u64 << 40 >> symbol.min(40)) + 1);
    for longest in LONGEST {
        let limits = Limits { shortest: 1, longest };
        let own = Huffman { input_width: 16, limits, fixed: None };
        assert!(encoded(&own, &noise).len() <= 8000 + 276);
        let table = Table::best_for(&steepest, limits);
        assert_eq!(table.codes().iter().map(|code| code.length).max(), Some(longest));
        let fixed = Huffman { fixed: Some(table), ..own };
        assert!(encoded(&fixed, &noise).len() <= 1000 * longest as usize + 2);
    }
}

#[test]
fn a_table_that_is_no_complete_code_is_refused() {
    let limits = Limits { shortest: 7, longest: 9 };
    for opens in [[129, 0, 0], [1, 3, 0], [1, 1, 1], [128, 128, 0]] {
        let mut bytes = opens.into_iter().chain(std::iter::repeat(0));
        let error = Table::read(limits, || Ok(bytes.next().unwrap())).unwrap_err();
        assert!(error.to_string().contains("no complete code"), "{opens:?}");
    }
}

use fastrand::Rng;
use proptest::prelude::*;

use super::masks::{Placed, cover};
use super::*;
use crate::codecs::samples;
use crate::codecs::tests::{bit_string, encoded};

pub(crate) fn random(rng: &mut Rng) -> Bitmask {
    let most_entries = 1 << rng.u32(..10);
    let layout = Layout {
        width: WIDTHS[rng.usize(..3)],
        entries: rng.u32(1..=most_entries),
        masks: (0..rng.u8(1..3))
            .map(|_| Mask { size: rng.u32(1..5), slides: rng.bool() })
            .collect(),
        short_masks: rng.bool(),
        runs: [Runs::None, Runs::Mask, Runs::Golomb { group: 2 << rng.u32(..8) }][rng.usize(..3)],
    };
    let training = samples::like_a_bitstream(rng, 400);
    let fixed = rng.bool().then(|| select(&layout, Selection::Savings, &[&training]));
    Bitmask { layout, aligned: rng.bool(), fixed, selection: Selection::Savings }
}

fn on_bytes(entries: u32, mask: &str, runs: Runs) -> Layout {
    Layout { width: 8, entries, masks: vec![mask.parse().unwrap()], short_masks: false, runs }
}

fn fixed(layout: Layout, dictionary: &[u32], aligned: bool) -> Bitmask {
    Bitmask { layout, aligned, fixed: Some(dictionary.to_vec()), selection: Selection::Savings }
}

fn bits(layout: Layout, dictionary: &[u32], words: &[u8]) -> String {
    bit_string(&encoded(&fixed(layout, dictionary, false), words), 1)
}

#[test]
fn five_equal_words_take_15_bits_plain_and_10_with_a_run() {
    assert_eq!(bits(on_bytes(2, "2f", Runs::None), &[0, 0x42], &[0; 5]), "010".repeat(5));
    assert_eq!(
        bits(on_bytes(2, "2f", Runs::Mask), &[0, 0x42], &[0; 5]),
        "010".to_owned() + "0000011"
    );
}

#[test]
fn the_default_codes_have_the_lengths_of_the_thesis() {
    let layout = Layout { width: 16, ..on_bytes(16, "2s", Runs::Mask) };
    assert_eq!((layout.word_bits(), layout.run_bits()), ([6, 12, 12, 17], 12));
}

/// Chapter 5: `01` is `10` one place over, so one bit tells the two-bit patterns apart.
#[test]
fn a_short_mask_saves_a_bit_and_loses_no_difference() {
    let full = on_bytes(1, "2s", Runs::None);
    let short = Layout { short_masks: true, ..full.clone() };
    for word in (0..8).flat_map(|at| [1_u8 << at, 3 << at]) {
        let [full, short] = [&full, &short].map(|it| bits(it.clone(), &[0], &[word]).len());
        assert_eq!((full, short), (7, 6), "{word:08b}");
    }
}

#[test]
fn the_example_in_the_manual() {
    let (layout, words) = (on_bytes(2, "2f", Runs::Mask), [0, 0, 0, 0, 0, 0x72, 0x99]);
    let wanted = "01 0  00 00 01 1  00 11 10 1  1 10011001".replace(' ', "");
    assert_eq!(bits(layout.clone(), &[0, 0x42], &words), wanted);
    let aligned = encoded(&fixed(layout, &[0, 0x42], true), &words);
    assert_eq!(aligned, [0x08, 0x01, 0x0C, 0x09, 0x06, 0x99]);
}

#[test]
fn savings_prefer_a_word_with_many_neighbours_to_a_more_frequent_one() {
    let (layout, words) = (on_bytes(1, "1s", Runs::None), [0xF0, 0xF0, 0, 1, 2, 4, 8]);
    assert_eq!(select(&layout, Selection::Frequency, &[&words]), [0xF0]);
    assert_eq!(select(&layout, Selection::Savings, &[&words]), [0]);
}

/// Figure 3-2: what one entry has saved, its neighbours cannot claim again.
#[test]
fn savings_are_not_counted_twice() {
    let words = [[0].repeat(9), [1].repeat(4), [0xFF].repeat(3)].concat();
    assert_eq!(select(&on_bytes(2, "1s", Runs::None), Selection::Savings, &[&words]), [0, 0xFF]);
}

#[test]
fn a_frequent_word_is_found_after_a_million_others() {
    let layout = Layout { width: 32, ..on_bytes(1, "2s", Runs::None) };
    let words = [samples::noise(&mut Rng::with_seed(1), 4 << 20), vec![0x5A; 40]].concat();
    assert_eq!(select(&layout, Selection::Savings, &[&words]), [0x5A5A_5A5A]);
}

proptest! {
    #[test]
    fn whatever_two_masks_flip_is_covered(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let Layout { width, masks, .. } = random(rng).layout;
        let flips = |uses: [Option<Placed>; 2]| {
            masks.iter().zip(uses).fold(0, |all, (mask, it)| all ^ it.map_or(0, |it| mask.flips(it, width)))
        };
        for _ in 0..100 {
            let mut place = |mask: &Mask| Placed {
                offset: rng.u32(..width / mask.stride()),
                pattern: rng.u32(1..1 << mask.size),
            };
            let uses = [0, 1].map(|n| masks.get(n).map(&mut place));
            let difference = flips(uses);
            prop_assert_eq!(cover(&masks, difference).map(flips), Some(difference));
        }
    }

    #[test]
    fn savings_never_lose_to_frequency(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let codec = Bitmask { aligned: false, fixed: None, ..random(rng) };
        let plain = Bitmask { selection: Selection::Frequency, ..codec.clone() };
        let words = samples::like_a_bitstream(rng, 2000);
        prop_assert!(encoded(&codec, &words).len() <= encoded(&plain, &words).len());
    }
}

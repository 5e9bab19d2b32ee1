use fastrand::Rng;

use super::*;
use crate::codecs::tests::{bit_string, encoded};
use crate::codecs::{packed, samples};

const FLAG: Rle = Rle::Flag { width: 8 };
const TOGGLE: Rle = Rle::Bits(BitCode::Toggle);

pub(crate) fn random(rng: &mut Rng) -> Rle {
    match rng.u8(..3) {
        0 => Rle::Flag { width: WIDTHS[rng.usize(..3)] },
        1 => TOGGLE,
        _ => Rle::Bits(BitCode::Golomb { group: 2 << rng.u32(..8) }),
    }
}

/// Vigneshwaran and Sreekanth, figure 5: `01 0000001 0001 000001 001 1`.
#[test]
fn the_golomb_example_of_the_paper() {
    let (code, wanted) =
        (BitCode::Golomb { group: 4 }, "001 1010 011 1001 010 000".replace(' ', ""));
    let mut stream = Vec::new();
    let mut writer = packed::Writer::new(&mut stream, 1);
    [2, 7, 4, 6, 3, 1]
        .into_iter()
        .for_each(|run| bits::put_run(&code.tokens()[0], run, &mut writer));
    writer.finish();
    assert_eq!(bit_string(&stream, 1), wanted);

    // One more 1 makes whole bytes, and the closing 1 follows.
    let stream = encoded(&Rle::Bits(code), &[0b0100_0000, 0b1000_1000, 0b0010_0111]);
    assert_eq!(bit_string(&stream, 1), wanted + "000" + "000");
}

#[test]
fn the_examples_in_the_manual() {
    assert_eq!(encoded(&FLAG, b"ABBBBC"), [0x02, 0x41, 0x42, 0x02, 0x43]);
    assert_eq!(bit_string(&encoded(&TOGGLE, &[0x06]), 1), "1000101 10 00 0".replace(' ', ""));
}

#[test]
fn growth_is_within_the_bounds_of_the_paper() {
    let noise = samples::noise(&mut Rng::with_seed(1), 8000);
    assert!(encoded(&FLAG, &noise).len() <= 9000);
    assert!(encoded(&TOGGLE, &noise).len() <= 10_500);
    for pattern in 0..=u8::MAX {
        assert!(encoded(&TOGGLE, &[pattern; 1000]).len() <= 1503, "{pattern:08b}");
    }
}

#[test]
fn every_row_of_bits_starts_with_one_token() {
    for tokens in BitCode::Toggle.tokens() {
        for bits in 0..16 {
            let starts = |token: &&Token| bits >> (4 - token.prefix_bits) == token.prefix;
            assert_eq!(tokens.iter().filter(starts).count(), 1);
        }
    }
}

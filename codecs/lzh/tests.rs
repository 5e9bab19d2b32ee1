use fastrand::Rng;

use super::*;
use crate::codecs::samples;

const DEFAULT: Lzh = Lzh { window: 1024 };

fn encoded(payload: &[u8]) -> Vec<u8> {
    let mut stream = Vec::new();
    DEFAULT.encode(payload, &mut stream);
    assert_eq!(DEFAULT.decode(&stream, usize::MAX).unwrap(), payload);
    stream
}

#[test]
fn every_symbol_stands_for_its_own_token() {
    for window in [512, 1024, 8192] {
        let bits = Lzh { window }.length_bits();
        // A long run of 32 words has a short symbol too.
        for symbol in (0..=u8::MAX).filter(|symbol| ![END, END | 0x10].contains(symbol)) {
            assert_eq!(Token::of(symbol, bits).symbol(bits), symbol);
        }
        assert_eq!(Token::of(0xFF, bits), Token::Copy { high: window / 256 - 1, words: 1 << bits });
    }
}

#[test]
fn random_data_grows_by_less_than_4_percent() {
    let payload = samples::noise(&mut Rng::with_seed(1), 1 << 16);
    assert!(encoded(&payload).len() * 100 <= payload.len() * 104);
}

#[test]
fn copies_reach_the_whole_window_across_pieces_and_no_farther() {
    let size = |period: usize| {
        let frame = samples::noise(&mut Rng::with_seed(2), 4 * period);
        encoded(&frame.repeat(2 * PIECE_WORDS / period + 1)).len()
    };
    assert!(size(1024) < 5000 && size(1025) > 8 * PIECE_WORDS);
}

#[test]
fn a_frame_that_differs_in_a_few_bytes_costs_only_those() {
    let rng = &mut Rng::with_seed(3);
    let (mut frame, mut payload) = (samples::noise(rng, 404), Vec::new());
    for _ in 0..500 {
        (0..10).for_each(|_| frame[rng.usize(..404)] = rng.u8(..));
        payload.extend(&frame);
    }
    assert!(encoded(&payload).len() < 500 * 10 * 5 / 2);
}

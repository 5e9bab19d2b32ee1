use fastrand::Rng;
use proptest::prelude::*;

use super::decode::{Code, code};
use super::*;
use crate::codecs::tests::encoded;
use crate::codecs::{groups, samples};

pub(crate) fn random(rng: &mut Rng) -> Lzss {
    loop {
        let (width, window) = (WIDTHS[rng.usize(..3)], 16 << rng.u32(..9));
        let lengths = match rng.u8(..3) {
            0 => Lengths::suited_to(width, window),
            1 => Lengths::UpTo(rng.u32(2..600)),
            _ => Lengths::Table((1..40).filter(|_| rng.u8(..6) == 0).collect()),
        };
        if let Ok(codec) = Lzss::new(width, window, lengths) {
            return codec;
        }
    }
}

fn standard() -> Lzss {
    Lzss::new(8, 32, Lengths::suited_to(8, 32)).unwrap()
}

fn codes(codec: &Lzss, stream: &[u8]) -> impl Iterator<Item = Result<Code>> {
    let mut reader = groups::Reader::new(stream, codec.word_bytes());
    std::iter::from_fn(move || (!reader.is_empty()).then(|| code(codec, &mut reader)))
}

/// The fewest bits, by trying every code at every position.
fn fewest_bits(codec: &Lzss, bytes: &[u8]) -> u32 {
    let words: Vec<_> = bytes.chunks(codec.word_bytes()).collect();
    let mut bits = vec![0; words.len() + 1];
    for at in (0..words.len()).rev() {
        bits[at] = bits[at + 1] + 1 + codec.width;
        for distance in 1..=at.min(codec.window as usize) {
            let same = (at..words.len()).take_while(|&n| words[n] == words[n - distance]).count();
            let lengths = (0..).map_while(|index| codec.lengths.get(index));
            for length in lengths.take_while(|&length| length as usize <= same) {
                let copy = 1 + codec.width * codec.copy_words();
                bits[at] = bits[at].min(bits[at + length as usize] + copy);
            }
        }
    }
    bits[0]
}

proptest! {
    #[test]
    fn no_parse_is_shorter(seed: u64, words in prop::collection::vec(0..2_u8, 1..120)) {
        let codec = random(&mut Rng::with_seed(seed));
        let bytes: Vec<u8> = words.iter().flat_map(|&word| vec![word; codec.word_bytes()]).collect();
        let stream = encoded(&codec, &bytes);
        let bits = codes(&codec, &stream).map(|code| match code.unwrap() {
            Code::Literal(_) => 1 + codec.width,
            Code::Copy { .. } => 1 + codec.width * codec.copy_words(),
        });
        prop_assert_eq!(bits.sum::<u32>(), fewest_bits(&codec, &bytes));
    }
}

#[test]
fn the_example_in_the_manual() {
    assert_eq!(encoded(&standard(), b"ABABABABAC"), [0x04, 0x41, 0x42, 0x81, 0x43]);
}

#[test]
fn random_data_grows_by_at_most_an_eighth() {
    let noise = samples::noise(&mut Rng::with_seed(1), 8000);
    assert!(encoded(&standard(), &noise).len() <= 9000);
}

#[test]
fn copies_cross_the_blocks_of_the_parse() {
    let payload = samples::like_a_bitstream(&mut Rng::with_seed(2), (2 << 20) + 77);
    assert_eq!(standard().decode(&encoded(&standard(), &payload), usize::MAX).unwrap(), payload);
}

#[test]
fn every_code_has_the_nearest_the_farthest_and_the_longest_copy() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let codec = random(rng);
        let stream = codec.every_code(rng);
        let found: Vec<_> = codes(&codec, &stream).map(Result::unwrap).collect();
        for distance in [1, codec.window] {
            assert!(found.contains(&Code::Copy { distance, length: codec.lengths.longest() }));
        }
    }
}

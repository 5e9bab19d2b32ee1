//! What must hold for every codec, over random parameters and data.

use fastrand::Rng;
use proptest::prelude::*;

use super::*;

/// Each makes a codec with random parameters.
const CODECS: &[RandomCodec] = &[
    |rng| Box::new(lzss::tests::random(rng)),
    |rng| Box::new(rle::tests::random(rng)),
    |rng| Box::new(huffman::tests::random(rng)),
    |rng| Box::new(bitmask::tests::random(rng)),
    |rng| Box::new(lzh::Lzh { window: 512 << rng.u32(..5) }),
    |rng| Box::new(random_parallel(rng)),
];

fn random_parallel(rng: &mut Rng) -> parallel::Parallel {
    use parallel::LaneCodec;
    let (lanes, wide) = (2 << rng.u32(..3), rng.bool());
    let bitmask = LaneCodec::bitmask(if wide && lanes < 8 { 16 } else { 8 }, 2 << rng.u32(..8));
    parallel::Parallel {
        lanes,
        lane: if rng.bool() { LaneCodec::huffman(rng.u32(huffman::LONGEST)) } else { bitmask },
        rule: if lanes < 8 && rng.bool() { splitter::Rule::Slots } else { splitter::Rule::Beats },
        block_words: rng.bool().then(|| rng.u32(16..200)),
    }
}

fn codec(which: usize, seed: u64) -> Box<dyn Codec> {
    CODECS[which](&mut Rng::with_seed(seed))
}

pub(super) fn encoded(codec: &dyn Codec, words: &[u8]) -> Vec<u8> {
    let mut stream = Vec::new();
    codec.encode(words, &mut stream);
    stream
}

/// The codes of a packed stream, as zeros and ones.
pub(super) fn bit_string(stream: &[u8], beat_bytes: usize) -> String {
    let bits: String = stream[beat_bytes..].iter().map(|byte| format!("{byte:08b}")).collect();
    bits[usize::from(stream[0])..].to_owned()
}

fn payloads() -> impl Strategy<Value = Vec<u8>> {
    let made = |make: fn(&mut Rng, usize) -> Vec<u8>| {
        (any::<u64>(), 1..3000_usize).prop_map(move |(seed, n)| make(&mut Rng::with_seed(seed), n))
    };
    prop_oneof![
        prop::collection::vec(any::<u8>(), 1..40),
        prop::collection::vec(0..2_u8, 1..400),
        (any::<u8>(), 1..20_000_usize).prop_map(|(byte, count)| vec![byte; count]),
        made(samples::like_a_bitstream),
        made(samples::skewed),
        made(samples::noise),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(200 * CODECS.len() as u32))]

    #[test]
    fn files_decode_to_their_payload(which in 0..CODECS.len(), seed: u64, payload in payloads()) {
        let codec = codec(which, seed);
        let file = Format { codec: codec.as_ref(), framing: Framing::Checked }.compress(&payload)?;
        prop_assert!(file.len().is_multiple_of(codec.beat_bytes()));
        prop_assert_eq!(&checked::File::parse(&file)?.payload()?, &payload);

        let bare = Format { codec: codec.as_ref(), framing: Framing::Bare };
        let words = whole_words(&payload, codec.word_bytes());
        prop_assert_eq!(bare.decompress(&bare.compress(&words)?)?, &words[..]);
    }

    #[test]
    fn damage_gives_an_error_or_the_payload(
        which in 0..CODECS.len(), seed: u64, payload in payloads(), at: prop::sample::Index,
        flip in 1..=255_u8, cut: bool,
    ) {
        let codec = codec(which, seed);
        let format = Format { codec: codec.as_ref(), framing: Framing::Checked };
        let mut file = format.compress(&payload)?;
        let at = at.index(file.len());
        if cut { file.truncate(at) } else { file[at] ^= flip }
        if let Ok(decoded) = format.decompress(&file) {
            prop_assert_eq!(decoded, payload);
        }
    }

    #[test]
    fn garbage_never_decodes_past_the_limit(
        which in 0..CODECS.len(), seed: u64, stream in payloads(), limit in 0..100_000_usize,
    ) {
        let codec = codec(which, seed);
        let decoded = codec.decode(&whole_words(&stream, codec.beat_bytes()), limit);
        prop_assert!(decoded.map_or(0, |words| words.len()) <= limit);
    }

    #[test]
    fn any_parameters_are_refused_or_read_back(kind in 0..8_u8, bytes in prop::collection::vec(0..40_u8, 0..48)) {
        if let Some(codec) = Kind::from_repr(kind).and_then(|kind| kind.codec(&bytes)) {
            let again = codec.kind().codec(&codec.parameters()).unwrap();
            prop_assert_eq!(again.keys(), codec.keys());
        }
    }
}

#[test]
fn a_header_alone_allocates_nothing() {
    for which in 0..CODECS.len() {
        let file = checked::header_claiming(codec(which, 1).as_ref(), MAX_PAYLOAD as u32, 0);
        let error = checked::File::parse(&file).unwrap().payload().unwrap_err().to_string();
        assert!(error.contains("cut short"), "{error}");
    }
}

type RandomCodec = fn(&mut Rng) -> Box<dyn Codec>;

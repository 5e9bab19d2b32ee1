//! What `parallel` and `lzh` have beyond the shared suite of the decompressors.

use std::fs;

use recogen::Bitstream;

use crate::prover::Proof;
use crate::support::{benchmark_set, checkout, core};

#[test]
fn no_buffer_of_a_splitter_overflows() {
    Proof::new("parallel", "splitter.sv", "BEAT=32 LANES=4")
        .holds()
        .fails_with("!empty && !beats[1]", "!empty");
    Proof::new("parallel rule=slots lanes=2", "splitter.sv", "SLOTS BEAT=16 LANES=2 LEVEL_BITS=5")
        .holds()
        .fails_with("|hungry || !(|full)", "|hungry || !(&full)");
    // Without its last line, this is Algorithm 2 as printed, whose fourth lane can overflow.
    Proof::new("parallel rule=slots", "splitter.sv", "SLOTS BEAT=32 LANES=4 LEVEL_BITS=6")
        .holds()
        .fails_with("~hungry & ~full", "~hungry");
}

/// Cuts the stream as the manual says. The bench sends such a stream through the RTL.
#[test]
fn decoding_starts_at_any_block() {
    let payload = &fs::read(checkout("examples/demo-ice40.bin")).unwrap()[..4 * 1234];
    for codec in ["huffman", "bitmask lane_width=8"] {
        let core = core(&format!("parallel framing=bare block_words=100 codec={codec}"));
        let file = core.compress(payload).unwrap();
        let beats: Vec<u32> = file.as_chunks().0.iter().map(|&it| u32::from_le_bytes(it)).collect();
        let (index, body) = beats[1..].split_at(14);
        assert_eq!(index.iter().position(|entry| entry >> 15 == 0), Some(13));
        let start =
            |section: usize| index[..section].iter().map(|it| it % (1 << 15)).sum::<u32>() as usize;

        let decode = |tail: u32, first: usize, end: usize| {
            let mut entries = [&index[..1], &index[1 + first..1 + end]].concat();
            *entries.last_mut().unwrap() %= 1 << 15;
            let blocks = &body[start(1 + first)..start(1 + end)];
            let stream = [&[tail], &entries[..], &body[..start(1)], blocks].concat();
            core.decompress(&Vec::from_iter(stream.into_iter().flat_map(u32::to_le_bytes))).unwrap()
        };
        for first in 0..13 {
            assert_eq!(decode(beats[0], first, 13), payload[400 * first..]);
        }
        assert_eq!(decode(!0, 3, 5), payload[1200..2000]);
    }
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn four_lanes_cost_at_most_3_percent_over_one() {
    for (path, _) in benchmark_set() {
        let file = Bitstream::read(&path).unwrap();
        let [one, four] =
            ["huffman", "parallel"].map(|it| core(it).compress(file.payload()).unwrap().len());
        assert!(four * 100 <= one * 103, "{path:?}: {four} against {one}");
    }
}

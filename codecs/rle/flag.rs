//! Flag RLE, after Koch, Beckhoff and Teich: a flag says whether a count follows a word.

use fastrand::Rng;

use crate::codecs::{Output, damaged, groups, samples, stretches};
use crate::host::Result;

/// The bits of a count that are in use. Longer runs would save next to nothing.
pub(crate) fn count_bits(width: u32) -> u32 {
    width.min(12)
}

pub(super) fn encode(width: u32, words: &[u8], stream: &mut Vec<u8>) {
    let bytes = width as usize / 8;
    let mut writer = groups::Writer::new(stream, bytes);
    for (word, mut left) in stretches(words, bytes) {
        while left > 0 {
            let run = left.min((1 << count_bits(width)) + 1);
            let code = u64::from(run.saturating_sub(2)) << width | u64::from(word);
            writer.code(run > 1, &code.to_le_bytes()[..if run > 1 { 2 * bytes } else { bytes }]);
            left -= run;
        }
    }
}

pub(super) fn decode(width: u32, stream: &[u8], output: &mut Output) -> Result<()> {
    let mut reader = groups::Reader::new(stream, width as usize / 8);
    while !reader.is_empty() {
        let is_run = reader.flag()?;
        output.word(reader.word()?)?;
        output.step(reader.step(1));
        if is_run {
            let count = reader.word()?;
            if count >> count_bits(width) != 0 {
                return Err(damaged("a run is too long"));
            }
            output.copy(1, count + 1)?;
            output.step(reader.step(count + 1));
        }
    }
    Ok(())
}

/// Runs that set each bit of the count, the longest, and short ones at every place in a group.
pub(super) fn every_run(width: u32, rng: &mut Rng) -> Vec<u8> {
    let mut runs: Vec<usize> = (0..16 * width).map(|_| rng.usize(1..4)).collect();
    runs.extend((0..=count_bits(width)).flat_map(|bit| [(1 << bit) + 1, (1 << bit) + 2]));
    rng.shuffle(&mut runs);
    runs.into_iter().flat_map(|run| samples::noise(rng, width as usize / 8).repeat(run)).collect()
}

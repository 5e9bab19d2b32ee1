//! The bench of every decompressor: which streams it sends, and what it reports.

mod cases;
mod load;
mod monitor;
mod player;

use fastrand::Rng;

use super::{Bench, Dut, ensure};
use crate::codecs::{Format, Memory, samples};
use crate::generators::decompressor::{Decoder, Decompressor};
use crate::host::{Report, Result};
use cases::{Case, Expect};
pub(crate) use load::LoadBench;
use player::Player;

/// The payload whose rate is reported when the user gives none.
const OWN_BYTES: usize = 40_000;
/// How much of the payload is sent a second time, with stalls.
const STALLED_BYTES: usize = 1 << 20;

impl<D: Decoder> Bench for Decompressor<D> {
    fn run(&self, dut: &mut Dut, rng: &mut Rng, input: Option<&[u8]>) -> Result<Report> {
        run(self.format(), dut, rng, input)
    }

    fn takes_input(&self) -> bool {
        true
    }
}

fn run(format: Format, dut: &mut Dut, rng: &mut Rng, input: Option<&[u8]>) -> Result<Report> {
    let own = samples::like_a_bitstream(rng, OWN_BYTES);
    let payload = input.unwrap_or(&own);
    let timed = Case { stalls: false, ..Case::good("the payload", format, payload)? };
    let mut cases = vec![Case::good(
        "the payload, with stalls",
        format,
        &payload[..payload.len().min(STALLED_BYTES)],
    )?];
    cases.extend(cases::own(format, rng)?);
    let damaged = cases.iter().filter(|case| !matches!(case.expect, Expect::Exact)).count();

    let mut player = Player::new(dut, format)?;
    let span = player.play(dut, rng, std::slice::from_ref(&timed))?;
    let cycles = span.end - span.start;
    player.play(dut, rng, &cases)?;

    let words = payload.len().div_ceil(format.codec.word_bytes());
    let limit = format.cycles(&timed.file, Memory::UNLIMITED)?;
    ensure!(
        cycles <= limit,
        "the payload took {cycles} cycles with no stalls, and may take {limit}"
    );
    Ok(Report::default()
        .with("streams", cases.len() + 1)
        .with("damaged_streams", damaged)
        .with("payload_bytes", payload.len())
        .with("compressed_bytes", timed.file.len())
        .with("unstalled_cycles", cycles)
        .with("words_per_clock", words as f64 / cycles as f64)
        .with("bits_per_clock", 8.0 * payload.len() as f64 / cycles as f64))
}

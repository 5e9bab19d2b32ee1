//! The streams that a decompressor is sent, each with what must come of it.

use fastrand::Rng;

use crate::codecs::{Format, Framing, checked, samples};
use crate::host::Result;
use crate::sim::ensure;

pub(super) struct Case {
    pub label: String,
    pub file: Vec<u8>,
    /// What the file held before any damage.
    pub payload: Vec<u8>,
    pub expect: Expect,
    pub stalls: bool,
    /// Reset the core this many cycles after the first beat.
    pub reset_after: Option<u64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Expect {
    /// The payload, and no error.
    Exact,
    /// An error, and no output.
    Rejected,
    /// An error, and at most this many bytes.
    Flagged(usize),
    /// Output that ends. If the core has `error`, it is high unless the output is the payload.
    Damaged,
}

impl Case {
    pub fn good(label: &str, format: Format, payload: &[u8]) -> Result<Self> {
        let file = format.compress(payload)?;
        let decoded = format.decompress(&file);
        ensure!(
            decoded.is_ok_and(|decoded| decoded == payload),
            "the reference decoder does not give back {label}"
        );
        Ok(Self::exact(label, file, payload.to_vec()))
    }

    pub fn exact(label: &str, file: Vec<u8>, payload: Vec<u8>) -> Self {
        Self {
            label: label.to_owned(),
            file,
            payload,
            expect: Expect::Exact,
            stalls: true,
            reset_after: None,
        }
    }

    fn changed(&self, label: String, expect: Expect, change: impl FnOnce(&mut Vec<u8>)) -> Self {
        let mut file = self.file.clone();
        change(&mut file);
        Self { label, file, payload: self.payload.clone(), expect, ..*self }
    }
}

/// Streams that reach every kind of code and every kind of damage, in random order.
pub(super) fn own(format: Format, rng: &mut Rng) -> Result<Vec<Case>> {
    let mut cases = good(format, rng)?;
    cases.extend(damaged(format, rng)?);
    if format.framing == Framing::Checked {
        cases.extend(bad_headers(format, rng)?);
    }
    for _ in 0..24 {
        let case = small(format, rng)?;
        let cycles = rng.u64(..2 * (case.file.len() / format.codec.beat_bytes()) as u64);
        cases.push(Case { reset_after: Some(cycles), ..case });
    }
    for case in &mut cases {
        case.stalls = rng.u8(..4) > 0;
    }
    cases.extend(every_code(format, rng)?);
    rng.shuffle(&mut cases);
    // The last stream shows that the one before it left nothing behind.
    cases.push(small(format, rng)?);
    Ok(cases)
}

/// The nearest length that the framing allows.
fn fit(format: Format, bytes: usize) -> usize {
    match format.framing {
        Framing::Checked => bytes,
        Framing::Bare => bytes.next_multiple_of(format.codec.word_bytes()),
    }
}

fn small(format: Format, rng: &mut Rng) -> Result<Case> {
    let bytes = fit(format, rng.usize(24..200));
    Case::good(
        &format!("a payload of {bytes} bytes"),
        format,
        &samples::like_a_bitstream(rng, bytes),
    )
}

fn good(format: Format, rng: &mut Rng) -> Result<Vec<Case>> {
    let word = format.codec.word_bytes();
    let mut cases = Vec::new();
    // The last code falls on every place in a group, and the last byte in every lane.
    let lengths = (1..=2 * word).chain((3..=8 * word + 2).map(|words| words * word));
    for bytes in lengths.map(|bytes| fit(format, bytes)) {
        cases.push(Case::good(
            &format!("{bytes} random bytes"),
            format,
            &samples::noise(rng, bytes),
        )?);
        if bytes <= 12 * word {
            cases.push(Case::good(&format!("{bytes} zeros"), format, &vec![0; bytes])?);
        }
    }
    for (label, payload) in [
        ("random data", samples::noise(rng, 2048)),
        ("one repeated byte", vec![rng.u8(..); 5000]),
        ("very skewed data", samples::skewed(rng, 4096)),
    ] {
        cases.push(Case::good(label, format, &payload)?);
    }
    for _ in 0..24 {
        cases.push(small(format, rng)?);
    }
    Ok(cases)
}

fn every_code(format: Format, rng: &mut Rng) -> Result<[Case; 2]> {
    let mut case = |stalls| -> Result<Case> {
        let stream = format.codec.every_code(rng);
        let payload = format.codec.decode(&stream, usize::MAX)?;
        let file = [format.header(&payload), stream].concat();
        Ok(Case { stalls, ..Case::exact("every kind of code", file, payload) })
    };
    Ok([case(false)?, case(true)?])
}

fn damaged(format: Format, rng: &mut Rng) -> Result<Vec<Case>> {
    let beat = format.codec.beat_bytes();
    let header = format.header(&[0]).len();
    let mut cases = Vec::new();
    for round in 0..36 {
        let case = small(format, rng)?;
        let at = rng.usize(header..case.file.len());
        let mut case = match round % 3 {
            0 => case.changed(format!("a bit flipped in byte {at}"), Expect::Damaged, |file| {
                file[at] ^= 1 << rng.u8(..8);
            }),
            1 => case.changed(format!("a stream cut after byte {at}"), Expect::Damaged, |file| {
                file.truncate((at + 1).next_multiple_of(beat));
            }),
            _ => case.changed(format!("garbage from byte {at} on"), Expect::Damaged, |file| {
                rng.fill(&mut file[at..]);
            }),
        };
        // Damage can leave a valid stream, which the core must then decode as the model does.
        if let Ok(payload) = format.decompress(&case.file) {
            (case.payload, case.expect) = (payload, Expect::Exact);
        }
        cases.push(case);
    }
    Ok(cases)
}

fn bad_headers(format: Format, rng: &mut Rng) -> Result<Vec<Case>> {
    let (beat, header) = (format.codec.beat_bytes(), checked::header_bytes(format.codec));
    let summary = header - checked::SUMMARY_BYTES;
    let mut cases = Vec::new();
    let case = small(format, rng)?;
    for at in (0..checked::IDENTITY_BYTES).chain(summary..header) {
        let is_crc = at >= header - 4;
        let expect = if is_crc { Expect::Flagged(case.payload.len()) } else { Expect::Rejected };
        cases.push(case.changed(format!("a bit flipped in header byte {at}"), expect, |file| {
            file[at] ^= 1 << rng.u8(..8);
        }));
    }
    for bytes in [beat, 2 * beat, header - beat, header] {
        let label = format!("a header cut after {bytes} bytes");
        cases.push(case.changed(label, Expect::Rejected, |file| file.truncate(bytes)));
    }
    cases.push(case.changed("a foreign file".into(), Expect::Rejected, |file| rng.fill(file)));
    for padding in [1, 2, 40] {
        let label = format!("a file with {padding} beats of padding");
        cases.push(small(format, rng)?.changed(label, Expect::Exact, |file| {
            file.resize(file.len() + padding * beat, 0xFF);
        }));
    }
    // The CRC is right, so only the count of words can tell.
    let (crc, word) = (checked::File::parse(&case.file)?.crc, format.codec.word_bytes());
    let longer = (word.ilog2()..30).map(|bit| case.payload.len() + (1 << bit));
    for claimed in longer.chain([case.payload.len() - word, 1]) {
        let label = format!("a header that claims {claimed} of {} bytes", case.payload.len());
        cases.push(case.changed(label, Expect::Flagged(claimed), |file| {
            file[..header].copy_from_slice(&checked::header_claiming(
                format.codec,
                claimed as u32,
                crc,
            ));
        }));
    }
    Ok(cases)
}

//! The testbench of a core that turns one stream into another. Making it needs no tool.

use askama::Template;
use fastrand::Rng;

use super::{BANNER, files, path};
use crate::codecs::{Format, samples};
use crate::generators::Port;
use crate::host::{Result, Source};

const WORDS: usize = 512;

#[derive(Template)]
#[template(path = "testbench/stream.v")]
struct Testbench<'a> {
    top: &'a str,
    vectors: String,
    ports: &'a [Port],
    /// The other inputs, each with its width and the value that it holds.
    settings: Vec<(&'a str, u32, u64)>,
    beats: usize,
    words: usize,
    in_bits: u32,
    out_bits: u32,
    /// The larger of the two.
    bits: u32,
}

impl Testbench<'_> {
    fn has(&self, name: &str) -> bool {
        self.ports.iter().any(|port| port.name == name)
    }
}

/// A decompressor's: a compressed file and its payload.
pub(crate) fn stream_testbench(top: &str, ports: &[Port], format: Format) -> Result<Vec<Source>> {
    let bytes = WORDS * width(ports, "m_axis_tdata") as usize / 8;
    let payload = samples::like_a_bitstream(&mut Rng::with_seed(1), bytes);
    transformation(top, ports, |_| 0, &format.compress(&payload)?, &payload)
}

fn width(ports: &[Port], name: &str) -> u32 {
    ports.iter().find(|port| port.name == name).map_or(8, |port| port.width)
}

/// `file` goes in and `payload` must come out, while each other input holds its `setting`.
pub(super) fn transformation(
    top: &str,
    ports: &[Port],
    setting: impl Fn(&str) -> u64,
    file: &[u8],
    payload: &[u8],
) -> Result<Vec<Source>> {
    const DRIVEN: [&str; 6] =
        ["clk", "rst", "s_axis_tdata", "s_axis_tvalid", "s_axis_tlast", "m_axis_tready"];
    let others = ports.iter().filter(|it| it.direction == "input" && !DRIVEN.contains(&&*it.name));
    let settings = others.map(|it| (it.name.as_str(), it.width, setting(&it.name))).collect();
    let (in_bits, out_bits) = (width(ports, "s_axis_tdata"), width(ports, "m_axis_tdata"));
    let lines = |bytes: &[u8], bits: u32| -> String {
        let digits =
            |word: &[u8]| word.iter().rev().map(|it| format!("{it:02x}")).collect::<String>();
        let words = Vec::from_iter(bytes.chunks(bits as usize / 8).map(digits));
        words.chunks(16).map(|line| line.join(" ") + "\n").collect()
    };
    let vectors =
        ["// The input\n", &lines(file, in_bits), "// The output\n", &lines(payload, out_bits)];
    let beats = file.len() * 8 / in_bits as usize;
    let bench = Testbench {
        top,
        vectors: path(top, "tb.hex"),
        ports,
        settings,
        beats,
        words: payload.len() * 8 / out_bits as usize,
        in_bits,
        out_bits,
        bits: in_bits.max(out_bits),
    };
    files(top, &bench, &vectors.concat())
}

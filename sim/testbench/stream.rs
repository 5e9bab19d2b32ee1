//! A decompressor's testbench: a compressed file and its payload. Making it needs no tool.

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
    beats: usize,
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

/// No files, unless the core has just the inputs of a decompressor.
pub(crate) fn stream_testbench(top: &str, ports: &[Port], format: Format) -> Result<Vec<Source>> {
    const INPUTS: [&str; 6] =
        ["clk", "rst", "s_axis_tdata", "s_axis_tvalid", "s_axis_tlast", "m_axis_tready"];
    let width = |name| ports.iter().find(|port| port.name == name).map(|port| port.width);
    let plain = ports.iter().all(|it| it.direction == "output" || INPUTS.contains(&&*it.name));
    let (Some(in_bits), Some(out_bits), true) =
        (width("s_axis_tdata"), width("m_axis_tdata"), plain)
    else {
        return Ok(Vec::new());
    };
    let payload = samples::like_a_bitstream(&mut Rng::with_seed(1), WORDS * out_bits as usize / 8);
    let file = format.compress(&payload)?;
    let lines = |bytes: &[u8], bits: u32| -> String {
        let digits =
            |word: &[u8]| word.iter().rev().map(|it| format!("{it:02x}")).collect::<String>();
        let words = Vec::from_iter(bytes.chunks(bits as usize / 8).map(digits));
        words.chunks(16).map(|line| line.join(" ") + "\n").collect()
    };
    let vectors =
        ["// The file\n", &lines(&file, in_bits), "// Its payload\n", &lines(&payload, out_bits)];
    let beats = file.len() * 8 / in_bits as usize;
    let bench = Testbench {
        top,
        vectors: path(top, "tb.hex"),
        ports,
        beats,
        in_bits,
        out_bits,
        bits: in_bits.max(out_bits),
    };
    files(top, &bench, &vectors.concat())
}

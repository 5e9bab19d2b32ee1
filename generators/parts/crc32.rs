//! One step of the CRC-32 of zlib and Ethernet, over a whole word.

use askama::Template;

use crate::generators::verilog::Bits;

const POLYNOMIAL: u32 = 0xEDB8_8320;

/// The module `<name>__crc32`.
#[derive(Template)]
#[template(path = "parts/crc32.v")]
pub(crate) struct Crc32 {
    name: String,
    data: Bits,
    /// The bits of the state that meet a data bit.
    met: Bits,
    rows: Vec<Row>,
}

/// One bit of the next state: the parity of some mixed bits, and perhaps a shifted state bit.
struct Row {
    mask: String,
    shifted: Option<u32>,
}

impl Crc32 {
    pub fn new(name: String, width: u32) -> Self {
        let shift = |state: u32| (state >> 1) ^ ((state & 1) * POLYNOMIAL);
        // The CRC is linear, so follow each data bit alone to the end of the word.
        let effect = |bit: u32| (bit..width).fold(1, |state, _| shift(state));
        let data = Bits::new(width);
        let row = |out: u32| Row {
            mask: data.hex((0..width).map(|bit| u64::from(effect(bit) >> out & 1) << bit).sum()),
            shifted: Some(out + width).filter(|&bit| bit < 32),
        };
        Self { name, data, met: Bits::new(width.min(32)), rows: (0..32).map(row).collect() }
    }
}

//! Generates and verifies Verilog cores for partially reconfigurable FPGAs.

mod bitstream;
mod codecs;
mod generators;
mod host;
mod sim;
mod spec;
mod synth;

pub use bitstream::{Bitstream, BitstreamFormat, BitstreamInfo, ByteOrder};
pub use host::{Error, ErrorKind, Result};
pub use spec::Spec;

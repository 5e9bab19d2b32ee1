//! Generates and verifies Verilog cores for partially reconfigurable FPGAs.

mod host;

pub use host::{Error, ErrorKind, Result};

//! Tries many specs: comparing codecs, and tuning one.

mod compare;
mod pareto;
mod tune;

pub use compare::{Comparison, compare, comparison_specs};
pub use tune::{Goal, TuneOptions, Tuned, tune};

use crate::host::{Error, Result};

/// The bytes in all payloads.
fn total_bytes(payloads: &[&[u8]]) -> Result<usize> {
    match payloads {
        [] => Err(Error::input("give at least one bitstream")),
        _ => Ok(payloads.iter().map(|payload| payload.len()).sum()),
    }
}

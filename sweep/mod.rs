//! Tries many specs: sweeping a grid, comparing codecs, and tuning one.

mod compare;
mod grid;
mod pareto;
mod tune;

pub use compare::{Comparison, compare, comparison_specs};
pub use grid::{Method, Sweep, SweepOptions};
pub use tune::{Goal, TuneOptions, Tuned, tune};

use crate::host::{Error, Result};

/// The bytes in all payloads.
fn total_bytes(payloads: &[&[u8]]) -> Result<usize> {
    match payloads {
        [] => Err(Error::input("give at least one bitstream")),
        _ => Ok(payloads.iter().map(|payload| payload.len()).sum()),
    }
}

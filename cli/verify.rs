use std::path::PathBuf;

use recogen::{ErrorKind, VerifyOptions};
use serde_json::json;

use crate::arguments::{Reading, SpecArgs, keep_apart};
use crate::print::{Outcome, Printer};

/// Co-simulate a core in Verilator against its Rust model
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// A bitstream to send, besides the bench's own data
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Check the files of an earlier `generate -o DIR` as they are on disk
    #[arg(long, value_name = "DIR")]
    rtl: Option<PathBuf>,
    /// Decides the data, the stalls and the values at power-up
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Write the waveform of the whole run; a failure writes a short one anyway
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let core = self.spec.core()?;
        if let Some(vcd) = &self.vcd {
            keep_apart(vcd, self.input.as_deref().into_iter().chain([self.spec.path()]))?;
        }
        let mut options = VerifyOptions::default();
        options.input = self.input.map(|path| self.reading.read(&path)).transpose()?;
        (options.rtl, options.seed, options.vcd) = (self.rtl, self.seed, self.vcd);
        match core.verify(&options) {
            Ok(report) => out.report(&report),
            Err(error) => {
                if out.json && error.kind() == ErrorKind::Check {
                    let (name, failure) = (core.name(), error.to_string());
                    out.report(&json!({"name": name, "passed": false, "seed": self.seed, "failure": failure}))?;
                }
                Err(error.into())
            }
        }
    }
}

use std::path::PathBuf;

use serde_json::json;

use crate::arguments::{Reading, SpecArgs, keep_apart};
use crate::print::{Failure, Outcome, Printer};

/// Write exactly the bytes that a spec's core takes in for a bitstream
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// A .bit, .bin, .rbt or .mcs, gzipped or not, or any other file
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// The compressed file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let core = self.spec.decompressor(&self.output)?;
        keep_apart(&self.output, [&self.file, self.spec.path()])?;
        let input = self.reading.read(&self.file)?;
        let file = core.compress(input.payload()).map_err(Failure::in_file(&self.file))?;
        recogen::write_file(&self.output, &file)?;

        let (from, to) = (input.payload().len(), file.len());
        let ratio = to as f64 / from as f64;
        out.beside(
            &self.output,
            format!("{from} bytes to {to} ({:.1}%) in {}", 100.0 * ratio, self.output.display()),
            json!({"payload_bytes": from, "compressed_bytes": to, "ratio": ratio}),
        )
    }
}

use std::path::PathBuf;

use crate::arguments::SpecArgs;
use crate::print::{Outcome, Printer};

/// Write a core's Verilog, data sheet and file list
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// The folder to write into
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let core = self.spec.core()?;
        let report = core.generate(&self.output)?;
        let (name, folder) = (core.name(), self.output.display());
        out.either(format!("wrote {name} to {folder}; its data sheet is {name}.md"), report)
    }
}

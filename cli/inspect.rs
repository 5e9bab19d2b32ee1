use std::path::PathBuf;

use crate::arguments::Reading;
use crate::print::{Failure, Outcome, Printer};

/// Say what a bitstream or a compressed file is
#[derive(clap::Args)]
pub struct Args {
    /// The file; its content decides its format
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let file = self.reading.read(&self.file)?;
        out.report(&recogen::inspect(&file).map_err(Failure::in_file(&self.file))?)
    }
}

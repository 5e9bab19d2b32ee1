use std::path::PathBuf;

use crate::arguments::Reading;
use crate::print::{Failure, Outcome, Printer};

/// Say what a bitstream, a compressed file or a checkpoint image is
#[derive(clap::Args)]
pub struct Args {
    /// The file; its content decides its format
    file: PathBuf,
    /// Read the file as a checkpoint image, with this state map (NAME.map.json)
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        if let Some(map) = &self.map {
            return out.report(&recogen::SavedState::read(&self.file, map)?);
        }
        let file = self.reading.read(&self.file)?;
        let report = recogen::inspect(&file).map_err(Failure::in_file(&self.file))?;
        out.report(&report)?;
        if report.number("crc_errors").is_some_and(|errors| errors > 0.0) {
            let message = format!("{}: a CRC in the bitstream is wrong", self.file.display());
            return Err(Failure { kind: recogen::ErrorKind::Check, message });
        }
        Ok(())
    }
}

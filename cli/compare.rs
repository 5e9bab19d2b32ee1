use std::path::PathBuf;

use recogen::{Bitstream, Spec};

use crate::arguments::{MemoryArgs, Reading, Settings};
use crate::print::{Outcome, Printer};

/// Run every codec on your bitstreams: size, LUTs, bits a clock and load time
#[derive(clap::Args)]
pub struct Args {
    /// Bitstreams in any form that `compress` reads
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A spec of your own to run beside the standard ones; may be repeated
    #[arg(long = "spec", value_name = "SPEC")]
    specs: Vec<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    memory: MemoryArgs,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let memory = self.memory.memory()?;
        let set = |(label, spec)| (label, self.settings.apply(spec));
        let mut specs: Vec<(String, Spec)> =
            recogen::comparison_specs().into_iter().map(set).collect();
        for path in &self.specs {
            specs.push((path.display().to_string(), self.settings.on(path)?));
        }
        let files = self.reading.read_all(&self.files)?;
        let payloads: Vec<_> = files.iter().map(Bitstream::payload).collect();
        out.report(&recogen::compare(&specs, &payloads, memory)?)
    }
}

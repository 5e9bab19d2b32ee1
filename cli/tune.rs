use std::io::IsTerminal;
use std::path::PathBuf;

use recogen::{Bitstream, Goal, TuneOptions};

use crate::arguments::{MemoryArgs, Reading, SpecArgs, keep_apart};
use crate::print::{Outcome, Printer};

/// Search a codec's parameters for your bitstreams; keys that you set stay as they are
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Bitstreams in any form that `compress` reads
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The best spec, as TOML
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What to make smallest
    #[arg(long, value_enum, default_value = "size")]
    goal: GoalName,
    /// The most LUTs that the core may take, by `estimate --fast`
    #[arg(long, value_name = "N")]
    max_luts: Option<u32>,
    /// The most block RAMs that it may take
    #[arg(long, value_name = "N")]
    max_brams: Option<u32>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    memory: MemoryArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum GoalName {
    Size,
    LoadTime,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        self.spec.decompressor(&self.output)?;
        let memory = self.memory.memory()?;
        keep_apart(
            &self.output,
            self.files.iter().map(PathBuf::as_path).chain([self.spec.path()]),
        )?;
        let mut options = TuneOptions::default();
        options.goal = match self.goal {
            GoalName::Size => Goal::Size,
            GoalName::LoadTime => Goal::LoadTime(memory),
        };
        (options.max_luts, options.max_brams) = (self.max_luts, self.max_brams);
        let files = self.reading.read_all(&self.files)?;
        let payloads: Vec<_> = files.iter().map(Bitstream::payload).collect();
        if std::io::stderr().is_terminal() {
            eprintln!("Searching; this can take a minute.");
        }
        let tuned = recogen::tune(&self.spec.spec()?, &payloads, &options)?;
        recogen::write_file(&self.output, tuned.toml.as_bytes())?;
        out.beside(&self.output, &tuned.report, &tuned.report)
    }
}

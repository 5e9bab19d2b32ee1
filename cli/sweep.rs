use std::num::NonZeroUsize;
use std::path::PathBuf;

use recogen::{ErrorKind, Method, Sweep, SweepOptions};

use crate::arguments::{Reading, Settings, key_and_value};
use crate::print::{Failure, Outcome, Printer};

/// Measure every combination of some keys, and write sweep.csv, sweep.json and index.html
#[derive(clap::Args)]
pub struct Args {
    /// A TOML file, or the name of a core
    #[arg(required_unless_present = "merge")]
    spec: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// Values to try: 8,16,32 or 2..8, with a step 0..64:8, with a factor 16..4096*2
    #[arg(long, value_name = "KEY=VALUES", value_parser = key_and_value)]
    vary: Vec<(String, String)>,
    /// The folder to write into
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Use formulas, with no synthesis
    #[arg(long, conflicts_with = "fmax")]
    fast: bool,
    /// Add the routed Fmax on ice40 and ecp5
    #[arg(long)]
    fmax: bool,
    /// Bitstreams, to add a decompressor's size and bits a clock
    #[arg(long, value_name = "FILE", num_args = 1..)]
    input: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Points in work at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Run only share I of N; count from 0 or from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// Run nothing, and join the folders of all shards
    #[arg(long, value_name = "DIR", num_args = 1.., conflicts_with = "shard")]
    merge: Vec<PathBuf>,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        Sweep::check_folder(&self.output)?;
        let sweep = match &self.spec {
            Some(spec) if self.merge.is_empty() => {
                let spec = self.settings.on(spec)?;
                let spec = self.vary.iter().try_fold(spec, |spec, (key, it)| spec.vary(key, it))?;
                Sweep::run(&spec, &self.options()?)?
            }
            _ => Sweep::merge(&self.merge)?,
        };
        sweep.write(&self.output)?;
        let page = self.output.join("index.html");
        out.either(format_args!("{sweep}\n\nThe report is {}", page.display()), &sweep)?;
        let count = |status| sweep.summary().number(status).unwrap_or_default();
        if count("ok") == 0.0 && count("failed") > 0.0 {
            let message = "a tool failed on every valid point; the report says why".into();
            return Err(Failure { kind: ErrorKind::Tool, message });
        }
        Ok(())
    }

    fn options(&self) -> Outcome<SweepOptions> {
        let mut options = SweepOptions::default();
        options.method = match (self.fast, self.fmax) {
            (true, _) => Method::Formulas,
            (_, true) => Method::Routing,
            _ => Method::Synthesis,
        };
        options.inputs = self.reading.read_all(&self.input)?;
        (options.shard, options.jobs) = (self.shard, self.jobs.map(usize::from));
        Ok(options)
    }
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
    numbers.ok_or("write it as I/N, such as 2/8")
}

use std::path::PathBuf;
use std::time::Instant;

use recogen::{ErrorKind, VerifyOptions};
use serde_json::{Value, json};

use crate::arguments::{Reading, SpecArgs, keep_apart};
use crate::junit::{Case, Suite};
use crate::print::{Failure, Outcome, Printer};

/// Co-simulate a core, or each core of a project, in Verilator against its Rust model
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
    /// Write the results as JUnit XML, whether they pass or not
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let project = self.spec.project()?;
        if project.is_list && self.vcd.is_some() {
            return Err(Failure::usage("--vcd needs the spec of one core, not a project"));
        }
        for output in self.vcd.iter().chain(&self.junit) {
            keep_apart(output, self.input.as_deref().into_iter().chain([self.spec.path()]))?;
        }
        let mut plain = VerifyOptions::default();
        (plain.seed, plain.vcd) = (self.seed, self.vcd.clone());
        let mut fed = plain.clone();
        fed.input = self.input.as_ref().map(|path| self.reading.read(path)).transpose()?;

        // If no core takes the input, each says so.
        let is_wanted = project.cores.iter().any(|core| core.takes_input());
        let mut cases = Vec::new();
        for core in &project.cores {
            let options = if is_wanted && !core.takes_input() { &mut plain } else { &mut fed };
            options.rtl = self.rtl.as_ref().map(|root| project.folder(root, core));
            let (started, outcome) = (Instant::now(), core.verify(options));
            cases.push(Case {
                name: core.name(),
                seconds: started.elapsed().as_secs_f64(),
                outcome,
            });
        }
        if let Some(path) = &self.junit {
            recogen::write_file(path, format!("{}\n", Suite { cases: &cases }).as_bytes())?;
        }

        let json = project.json(cases.iter().map(|case| self.json(case)).collect());
        match &cases[0].outcome {
            _ if project.is_list => return report_all(&cases, json, out),
            Ok(report) => out.report(report)?,
            Err(error) if out.json && error.kind() == ErrorKind::Check => out.report(&json)?,
            Err(_) => {}
        }
        Ok(cases.remove(0).outcome.map(drop)?)
    }

    fn json(&self, Case { name, outcome, .. }: &Case) -> Value {
        match outcome {
            Ok(report) => json!(report),
            Err(error) => {
                json!({"name": name, "passed": false, "seed": self.seed, "failure": error.to_string()})
            }
        }
    }
}

/// The first core that does not pass decides the exit status.
fn report_all(cases: &[Case], json: Value, out: Printer) -> Outcome {
    let line = |case: &Case| {
        format!("{}  {}", if case.outcome.is_ok() { "passed" } else { "FAILED" }, case.name)
    };
    out.either(Vec::from_iter(cases.iter().map(line)).join("\n"), json)?;
    let errors = cases.iter().filter_map(|case| Some((case.name, case.outcome.as_ref().err()?)));
    let Some((_, first)) = errors.clone().next() else { return Ok(()) };
    let message = Vec::from_iter(errors.map(|(name, error)| format!("{name}: {error}"))).join("\n");
    Err(Failure { kind: first.kind(), message })
}

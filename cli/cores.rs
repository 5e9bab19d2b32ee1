use recogen::CoreInfo;

use crate::print::{Outcome, Printer};

/// List the cores, or one core's keys with their ranges and defaults
#[derive(clap::Args)]
pub struct Args {
    /// The core to describe
    name: Option<String>,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        if let Some(name) = self.name {
            return out.report(&CoreInfo::named(&name)?);
        }
        let cores = recogen::cores();
        let line = |core: &CoreInfo| format!("{:12}{}", core.name(), core.summary());
        out.either(cores.iter().map(line).collect::<Vec<_>>().join("\n"), &cores)
    }
}

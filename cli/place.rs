use std::path::PathBuf;

use recogen::{Defragmentation, Fit, Schedule};

use crate::print::{Outcome, Printer};

/// Plan the loads and moves for a list of requests, with every strategy
#[derive(clap::Args)]
pub struct Args {
    /// A TOML file with the slots, the modules and the requests
    file: PathBuf,
    /// Only this fit
    #[arg(long, value_name = "first|best|sup|rup")]
    fit: Option<Fit>,
    /// Only this way to make room
    #[arg(long, value_name = "none|partial-displacement|left-right-shift|tabu")]
    defragmentation: Option<Defragmentation>,
    /// A folder for slots.svg, a picture of the best plan, and positions.h
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let schedule = Schedule::read(&self.file)?;
        let plans = schedule.compare(self.fit, self.defragmentation);
        if let Some(folder) = &self.output {
            schedule.write(plans.best(), folder)?;
        }
        out.report(&plans)
    }
}

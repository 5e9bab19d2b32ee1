use crate::arguments::SpecArgs;
use crate::print::{Failure, Outcome, Printer};

/// Count a core's LUTs, flip-flops and block RAMs with Yosys
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Use formulas, with no synthesis
    #[arg(long, conflicts_with = "fmax")]
    fast: bool,
    /// Add the routed Fmax on ice40 and ecp5; other targets have only a logic depth
    #[arg(long)]
    fmax: bool,
    /// Exit with status 1 if the core takes more LUTs than this
    #[arg(long, value_name = "N")]
    max_luts: Option<u32>,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let core = self.spec.core()?;
        let estimate = match (self.fast, self.fmax) {
            (true, _) => core.estimate_fast(),
            (_, true) => core.estimate_routed(),
            _ => core.estimate(),
        }?;
        out.report(&estimate)?;
        if self.fmax && estimate.details.number("fmax_mhz").is_none() {
            eprintln!("note: only ice40 and ecp5 can be routed; this target has a logic depth");
        }
        let (name, luts) = (core.name(), estimate.luts);
        match self.max_luts {
            Some(most) if luts > most => {
                Err(Failure::check(format!("{name} takes {luts} LUTs, over the budget of {most}")))
            }
            _ => Ok(()),
        }
    }
}

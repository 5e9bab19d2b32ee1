use crate::arguments::SpecArgs;
use crate::print::{Outcome, Printer};

/// Count a core's LUTs, flip-flops and block RAMs with Yosys
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Use formulas, with no synthesis
    #[arg(long)]
    fast: bool,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let core = self.spec.core()?;
        out.report(&if self.fast { core.estimate_fast() } else { core.estimate() }?)
    }
}

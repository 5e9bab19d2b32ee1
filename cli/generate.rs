use std::path::PathBuf;

use recogen::GenerateOptions;
use serde_json::json;

use crate::arguments::SpecArgs;
use crate::print::{Failure, Outcome, Printer};

/// Write a core's Verilog, data sheet and tool scripts, or those of each core of a project
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// The folder to write into; each core of a project gets a folder in it
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Write nothing, and exit with status 1 if the folder is out of date
    #[arg(long)]
    check: bool,
    /// Record a cycle-by-cycle Verilog testbench; needs Verilator
    #[arg(long)]
    testbench: bool,
    /// Add a wrapper for rust-hdl
    #[arg(long)]
    rust_hdl: bool,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let project = self.spec.project()?;
        let mut options = GenerateOptions::default();
        (options.testbench, options.rust_hdl) = (self.testbench, self.rust_hdl);
        let (mut lines, mut reports, mut is_stale) = (Vec::new(), Vec::new(), false);
        for core in &project.cores {
            let (name, path) = (core.name(), project.folder(&self.output, core));
            let folder = path.display();
            if self.check {
                let stale = core.stale_files(&path, &options)?;
                is_stale |= !stale.is_empty();
                lines.extend(
                    stale.iter().map(|file| format!("stale: {}", path.join(file).display())),
                );
                lines.extend(stale.is_empty().then(|| format!("{name} in {folder} is up to date")));
                reports.push(json!({"name": name, "current": stale.is_empty(), "stale": stale}));
            } else {
                reports.push(json!(core.generate_with(&path, &options)?));
                lines.push(format!("wrote {name} to {folder}; its data sheet is {name}.md"));
            }
        }
        out.either(lines.join("\n"), project.json(reports))?;
        if is_stale {
            return Err(Failure::check("the output is out of date; run this without --check"));
        }
        Ok(())
    }
}

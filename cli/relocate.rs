use std::path::PathBuf;

use recogen::Partial;
use serde_json::json;

use crate::arguments::keep_apart;
use crate::print::{Failure, Outcome, Printer};

/// Move a 7-series partial bitstream by columns and clock-region rows
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// A .bit, .bin, .rbt or .mcs, gzipped or not
    file: PathBuf,
    /// Columns to the right; negative is left
    #[arg(long, value_name = "N", default_value_t = 0)]
    columns: i64,
    /// Clock-region rows up; negative is down
    #[arg(long, value_name = "N", default_value_t = 0)]
    rows: i64,
    /// A device file or a part, where the IDCODE is not that of a built-in part
    #[arg(long, value_name = "FILE")]
    device: Option<PathBuf>,
    /// Show every place where the module fits
    #[arg(long, conflicts_with_all = ["columns", "rows", "output"])]
    list: bool,
    /// The moved bitstream, in the input's format
    #[arg(short, long, value_name = "OUT", required_unless_present = "list")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let partial = Partial::read(&self.file, self.device.as_deref())?;
        let (device, in_file) = (partial.device(), Failure::in_file(&self.file));
        let source = partial.place(0, 0).map_err(&in_file)?;
        let Some(output) = &self.output else {
            let places = partial.places();
            let own = |place| if place == source { " (where it is)" } else { "" };
            let lines: Vec<_> = places.iter().map(|&it| format!("{it}{}", own(it))).collect();
            return out.either(lines.join("\n"), json!({"device": device, "places": places}));
        };
        keep_apart(output, [self.file.as_path()].into_iter().chain(self.device.as_deref()))?;
        let target = partial.place(self.columns, self.rows).map_err(&in_file)?;
        let file = partial.relocate(self.columns, self.rows).map_err(&in_file)?;
        recogen::write_file(output, &file)?;
        out.beside(
            output,
            format!("{target} on {device}, in {}", output.display()),
            json!({"device": device, "source": source, "target": target}),
        )
    }
}

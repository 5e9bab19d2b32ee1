use std::path::PathBuf;

use recogen::{Area, Core, Floorplan, FloorplanRequest, Needs, Spec};

use crate::print::{Failure, Outcome, Printer};

/// Find regions with one footprint, and write their constraints
#[derive(clap::Args)]
pub struct Args {
    /// A built-in part, such as xc7z020, or a device file
    #[arg(long, value_name = "PART")]
    device: PathBuf,
    /// Slices that a module needs; a list gives several modules that share the area
    #[arg(long, value_name = "N", value_delimiter = ',', required_unless_present = "specs")]
    slices: Vec<u32>,
    /// Block RAMs of 36 Kb, for each module of --slices
    #[arg(long, value_name = "N", value_delimiter = ',', requires = "slices")]
    brams: Vec<u32>,
    /// DSP48s, for each module of --slices
    #[arg(long, value_name = "N", value_delimiter = ',', requires = "slices")]
    dsps: Vec<u32>,
    /// A spec file whose estimate gives a module's needs; may be repeated
    #[arg(long = "spec", value_name = "SPEC")]
    specs: Vec<PathBuf>,
    /// Slices to spare beyond an estimate
    #[arg(long, value_name = "PERCENT", default_value_t = 25)]
    margin: u32,
    /// How many regions to find
    #[arg(long, value_name = "N")]
    regions: usize,
    /// An area that no region may touch, as in 20-31:0-1; may be repeated
    #[arg(long, value_name = "COLUMNS:ROWS")]
    keep_out: Vec<Area>,
    /// The instance in each region, with {} for its number
    #[arg(long, value_name = "NAME", default_value = "region_{}")]
    cell: String,
    /// The folder for floorplan.xdc, .ucf, .svg and .json
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        if [&self.brams, &self.dsps]
            .iter()
            .any(|it| !it.is_empty() && it.len() != self.slices.len())
        {
            return Err(Failure::usage(
                "--brams and --dsps need a number for each one of --slices",
            ));
        }
        let mut request = FloorplanRequest::new(self.device, self.regions);
        (request.keep_out, request.cell) = (self.keep_out, self.cell);
        for (number, &slices) in self.slices.iter().enumerate() {
            let [brams, dsps] =
                [&self.brams, &self.dsps].map(|it| it.get(number).copied().unwrap_or(0));
            request.modules.push((format!("module{number}"), Needs::new(slices, brams, dsps)));
        }
        for path in &self.specs {
            let core = Core::new(&Spec::read(path)?.set("target", "xc7"))?;
            let cost = core.estimate()?;
            let dsps = cost.details.number("dsps").unwrap_or(0.0) as u32;
            let needs = Needs::for_counts(cost.luts, cost.ffs, cost.brams, dsps, self.margin);
            request.modules.push((core.name().to_owned(), needs));
        }
        let floorplan = Floorplan::find(&request)?;
        floorplan.write(&self.output)?;
        out.report(&floorplan)
    }
}

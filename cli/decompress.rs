use std::path::PathBuf;

use serde_json::json;

use crate::arguments::{Settings, keep_apart};
use crate::print::{Failure, Outcome, Printer};

/// Decode a compressed file with the reference decoder
#[derive(clap::Args)]
#[command(override_usage = "recogen decompress [OPTIONS] [SPEC] <FILE> --output <OUT>")]
pub struct Args {
    /// The compressed file; for a bare stream, its spec and then the file
    #[arg(value_name = "FILE", num_args = 1..=2, required = true, action = clap::ArgAction::Append)]
    paths: Vec<PathBuf>,
    /// Another way to give the spec
    #[arg(long)]
    spec: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// The payload
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let (spec, path) = match (&self.spec, &self.paths[..]) {
            (Some(spec), [path]) | (None, [spec, path]) => (Some(spec), path),
            (None, [path]) if self.settings.is_empty() => (None, path),
            (None, [_]) => return Err(Failure::usage("--set needs a spec before the file")),
            _ => return Err(Failure::usage("give one file, and at most one spec")),
        };
        let core = spec.map(|spec| self.settings.decompressor(spec, &self.output)).transpose()?;
        keep_apart(&self.output, self.paths.iter().chain(&self.spec).map(PathBuf::as_path))?;
        let file = recogen::read_compressed(path)?;
        let payload =
            core.map_or_else(|| recogen::decompress(&file), |core| core.decompress(&file));
        let payload = payload.map_err(Failure::in_file(path))?;
        recogen::write_file(&self.output, &payload)?;

        let (from, to) = (file.len(), payload.len());
        out.beside(
            &self.output,
            format!("{from} bytes to {to} in {}", self.output.display()),
            json!({"payload_bytes": to, "compressed_bytes": from}),
        )
    }
}

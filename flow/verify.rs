//! Runs a core's bench on fresh RTL, or on RTL from disk.

use std::fs;
use std::path::{Path, PathBuf};

use super::Core;
use super::design::in_folders;
use crate::bitstream::{Bitstream, read_limited};
use crate::host::{Error, Report, Result, Source};
use crate::sim::Trial;

const MAX_VERILOG_BYTES: u64 = 256 << 20;
const FOLDERS: [&str; 2] = ["rtl", "sim"];

/// What [`Core::verify`] runs on.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// A payload to send, besides the bench's own data.
    pub input: Option<Bitstream>,
    /// The folder of an earlier [`Core::generate`], whose files are checked as they are.
    pub rtl: Option<PathBuf>,
    /// Decides the data, the stalls and the registers' values at power-up. The default is 1.
    pub seed: u64,
    /// Where to write the waveform of the whole run.
    pub vcd: Option<PathBuf>,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        Self { input: None, rtl: None, seed: 1, vcd: None }
    }
}

impl Core {
    /// Co-simulates the core in Verilator against its Rust model.
    ///
    /// A difference is an error of kind [`Check`](crate::ErrorKind::Check), whose text gives the
    /// cycle, the seed and the path of a VCD.
    pub fn verify(&self, options: &VerifyOptions) -> Result<Report> {
        if options.input.is_some() && !self.family.takes_input() {
            return Err(Error::input(format!("{} takes no input file", self.kind)));
        }
        let rtl = self.rtl()?;
        let ports = rtl.ports();
        let sources = match &options.rtl {
            Some(folder) => self.read_rtl(folder)?,
            None => in_folders(&rtl.into_files(), &FOLDERS),
        };
        let trial = Trial {
            sources: &sources,
            top: &self.name,
            ports: &ports,
            seed: options.seed,
            input: options.input.as_ref().map(Bitstream::payload),
            vcd: options.vcd.as_deref(),
        };
        let found = trial.run(self.family.as_ref())?;
        Ok(Report::default()
            .with("name", &self.name)
            .with("passed", true)
            .with("seed", options.seed)
            .with_all(found))
    }

    /// Whether [`VerifyOptions::input`] applies to this core.
    pub fn takes_input(&self) -> bool {
        self.family.takes_input()
    }

    fn read_rtl(&self, folder: &Path) -> Result<Vec<Source>> {
        let top = folder.join(format!("rtl/{}.v", self.name));
        if !top.is_file() {
            let why = "no such file; give the folder and the spec of an earlier `recogen generate`";
            return Err(Error::input(why).in_file(&top));
        }
        let mut files = Vec::new();
        for part in FOLDERS {
            for file in fs::read_dir(folder.join(part)).into_iter().flatten().flatten() {
                let name = file.file_name().to_string_lossy().into_owned();
                if name.ends_with(".v") && !name.starts_with('.') {
                    let bytes = read_limited(&file.path(), MAX_VERILOG_BYTES)?;
                    let text = String::from_utf8_lossy(&bytes).into_owned();
                    files.push(Source { path: format!("{part}/{name}"), text });
                }
            }
        }
        Ok(in_folders(&files, &FOLDERS))
    }
}

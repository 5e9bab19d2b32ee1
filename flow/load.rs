//! How long a decompressor takes to load a file from a slow memory.

use super::Core;
use super::design::in_folders;
use crate::codecs::Memory;
use crate::host::Result;
use crate::sim::{LoadBench, Trial};

impl Core {
    /// Fails unless the core is a decompressor.
    pub fn expect_decompressor(&self) -> Result<()> {
        self.format().map(drop)
    }

    /// Whether [`Core::compress`] applies: the core is a decompressor or a loader.
    pub fn takes_files(&self) -> bool {
        self.family.intake().is_some()
    }

    /// The cycles from the first read of a compressed file to the last word out, by a model of the
    /// core that needs no external tool. The output is never stalled.
    pub fn load_cycles(&self, file: &[u8], memory: Memory) -> Result<u64> {
        self.format()?.cycles(file, memory)
    }

    /// The same figure from the core's RTL in Verilator.
    pub fn simulate_load_cycles(&self, file: &[u8], memory: Memory) -> Result<u64> {
        let format = self.format()?;
        let bench = LoadBench { format, memory, file, payload: &format.decompress(file)? };
        let rtl = self.rtl()?;
        let ports = rtl.ports();
        let sources = in_folders(&rtl.into_files(), &["rtl", "sim"]);
        let trial = Trial {
            sources: &sources,
            top: &self.name,
            ports: &ports,
            seed: 1,
            input: None,
            vcd: None,
        };
        Ok(trial.run(&bench)?.number(LoadBench::RESULT).unwrap_or_default() as u64)
    }
}

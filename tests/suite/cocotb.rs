//! Cores in Icarus, driven by bus models that share nothing with our own benches.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::Path;

use crate::support::{self, Folder, checkout, venv};

/// What one Python module's tests did.
pub struct Outcome {
    passes: BTreeMap<String, bool>,
    log: String,
}

impl Outcome {
    /// Exactly `count` tests ran, and all passed.
    #[track_caller]
    pub fn assert_passed(&self, count: usize) {
        assert!(self.passes.values().all(|&passed| passed), "{}", self.log);
        assert_eq!(self.passes.len(), count, "{}", self.log);
    }

    /// The test of this name ran and failed.
    #[track_caller]
    pub fn assert_failed(&self, name: &str) {
        assert_eq!(self.passes.get(name), Some(&false), "{name}\n{}", self.log);
    }
}

/// Runs `tests/cocotb/<module>.py` on the core that `generate` wrote to `core`.
///
/// `COCOTB_TEST_FILTER` in `environment` selects tests by a regular expression.
pub fn run(core: &Path, top: &str, module: &str, environment: &[(&str, &OsStr)]) -> Outcome {
    let (python, work) = (venv().join("bin/python"), Folder::new());
    assert!(python.exists(), "{} is missing; scripts/test installs it", python.display());
    let mut command = work.command(python);
    command.arg(checkout("tests/cocotb/run.py")).arg(core).args([top, module]).arg(work.path());
    let log = support::run(command.envs(environment.iter().copied())).ok();
    Outcome { passes: serde_json::from_str(&work.read("passes.json")).unwrap(), log }
}

/// A decompressor, and beside it the streams that decompressor.py sends.
fn decompressor(core: &str, setting: &str) -> Folder {
    let folder = Folder::with_core(&format!("{core} {setting} name=dut"));
    let mut random = fastrand::Rng::with_seed(1);
    for (index, length) in [403, 41, 1, 2, 3, 64].into_iter().enumerate() {
        let runs = std::iter::repeat_with(|| [random.u8(..)].repeat(random.usize(1..16)));
        folder.write(&format!("{index}.payload"), Vec::from_iter(runs.flatten().take(length)));
        let files = format!("{index}.payload -o {index}.compressed");
        folder.recogen(&format!("compress {core} --set {setting} --raw {files}")).ok();
    }
    folder
}

fn drive(folder: &Path, filter: &str) -> Outcome {
    let environment = [("STREAMS", folder.as_ref()), ("COCOTB_TEST_FILTER", filter.as_ref())];
    run(folder, "dut", "decompressor", &environment)
}

#[test]
fn an_8_bit_decompressor_works_with_cocotbext_axi() {
    drive(decompressor("lzss", "target=xc7").path(), ".").assert_passed(5);
}

#[test]
fn a_32_bit_decompressor_works_with_cocotbext_axi() {
    drive(decompressor("lzss", "width=32").path(), ".").assert_passed(5);
}

/// Icarus has X, so this also shows that a damaged stream meets no register without a value.
#[test]
fn the_other_decompressors_work_with_cocotbext_axi() {
    for (core, setting) in
        [("bitmask", "width=16"), ("huffman", "input_width=16"), ("rle", "code=toggle")]
    {
        drive(decompressor(core, setting).path(), ".").assert_passed(5);
    }
}

#[test]
fn a_broken_decompressor_fails_with_cocotbext_axi() {
    let folder = decompressor("lzss", "width=32");
    let path = folder.join("rtl/dut.v");
    let sound = fs::read_to_string(&path).unwrap();
    for (right, wrong, test) in [
        // Overwrites a beat that is stalled.
        (
            "!m_axis_tvalid || m_axis_tready",
            "1'b1",
            "back_to_back/source_pauses=0.2/sink_pauses=0.7",
        ),
        // Keeps every byte of the last beat.
        ("m_axis_tlast && !whole_words", "1'b0", "back_to_back/source_pauses=0/sink_pauses=0"),
        // Ignores the CRC.
        ("~crc != expected_crc", "1'b0", "damaged_body"),
    ] {
        assert!(sound.contains(right), "the core no longer has `{right}`");
        fs::write(&path, sound.replace(right, wrong)).unwrap();
        drive(folder.path(), &format!("{test}$")).assert_failed(test);
    }
}

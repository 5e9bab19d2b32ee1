//! The hardware and the tools that a section was measured with.

use std::process::Command;
use std::{env, fs, thread};

use crate::support::run;

/// The variable that overrides each command, the command, and its flag for the version.
const TOOLS: &[(&str, &str, &str)] = &[
    ("RECOGEN_VERILATOR", "verilator", "--version"),
    ("RECOGEN_YOSYS", "yosys", "-V"),
    ("CXX", "c++", "--version"),
    ("RUSTC", "rustc", "--version"),
];

pub fn describe() -> String {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model =
        processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let tools = TOOLS.iter().map(|&(variable, command, flag)| {
        version(&env::var(variable).unwrap_or_else(|_| command.to_owned()), flag)
    });
    format!(
        "Measured on {} cores of {}, {}, with recogen {} in release mode.\nTools: {}.",
        thread::available_parallelism().unwrap(),
        model.map_or(env::consts::ARCH, |(_, model)| model),
        env::consts::OS,
        env!("CARGO_PKG_VERSION"),
        tools.collect::<Vec<_>>().join(", ")
    )
}

/// Such as `Yosys 0.23`.
pub fn version(command: &str, flag: &str) -> String {
    let banner = run(Command::new(command).arg(flag)).ok();
    let mut words = banner.split_whitespace();
    let name = words.next().unwrap();
    let is_number =
        |word: &&str| word.starts_with(|c: char| c.is_ascii_digit()) && !word.ends_with(')');
    format!("{name} {}", words.find(is_number).unwrap_or_default())
}

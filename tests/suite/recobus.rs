//! The `recobus` core against its model.

use std::env;

use fastrand::Rng;
use recogen::{Report, VerifyOptions};

use crate::support::{Folder, RECOGEN, arguments, core, run, verify};
use crate::verilog::lint;

const TIMINGS: [&str; 3] = ["combinational", "pipelined", "registered"];
const PORTS: [&str; 4] = ["raw", "wishbone", "wishbone-classic", "axi4-lite"];

/// Any twelve in a row have every port with every timing. The other keys are random.
fn sampled(n: usize) -> String {
    let mut rng = Rng::with_seed(n as u64);
    let (port, timing) = (PORTS[n % 4], TIMINGS[n % 3]);
    let slots = rng.u32(2..10);
    let shape = format!("slots={slots} chains={}", rng.u32(1..=slots.min(8)));
    let placements = [
        "static",
        "in-slot",
        "in-slot glitch_free=true",
        "static bars=2",
        "in-slot bars=1 bar_bits=70",
    ];
    let placement = placements[n % 5];
    let own: &[(&str, &[&str])] = match port {
        "raw" => &[
            ("shared_writes", &["0", "1", "70"]),
            ("shared_reads", &["0", "1", "7", "69"]),
            ("dedicated_writes", &["1", "2", "3"]),
            ("dedicated_reads", &["0", "1", "5", "64"]),
            ("interleaved_writes", &["0", "1", "9", "100"]),
        ],
        _ => &[
            ("offset_bits", &["6", "8", "24"]),
            ("timeout", &["1", "2", "3", "16", "100"]),
            ("masters", &["0", "1", "2", "3", "15"]),
            ("interleaved_writes", &["0", "32"]),
        ],
    };
    let common: &[(&str, &[&str])] = &[
        ("select_bits", &["4", "4", "4", "5", "6"]),
        ("interrupts", &["0", "1", "4", "15"]),
        ("target", &["generic", "generic", "xc2v", "xc7"]),
    ];
    let keys = common.iter().chain(own);
    let keys: Vec<_> =
        keys.map(|(key, values)| format!("{key}={}", rng.choice(*values).unwrap())).collect();
    format!("recobus port={port} timing={timing} {shape} placement={placement} {}", keys.join(" "))
}

fn count(report: &Report, name: &str) -> f64 {
    report.number(name).unwrap_or_else(|| panic!("no {name} in {report}"))
}

/// `RECOGEN_BUSES=N` takes a larger sample.
#[test]
fn every_port_and_timing_matches_the_model() {
    for n in 0..env::var("RECOGEN_BUSES").map_or(12, |buses| buses.parse().unwrap()) {
        let (line, mut options) = (sampled(n), VerifyOptions::default());
        println!("{line}");
        lint(&line);
        options.seed = n as u64;
        let report = core(&line).verify(&options).unwrap_or_else(|error| panic!("{line}: {error}"));
        let mut reached = vec!["reconfigurations", "resets", "transfers"];
        if !line.contains("=raw") {
            reached.push("bus_errors");
            reached.extend((!line.contains("masters=0")).then_some("master_transfers"));
            reached.extend(line.contains("=wishbone").then_some("abandoned"));
            let clocks = match TIMINGS[n % 3] {
                "registered" => 4.0,
                "pipelined" if line.contains("classic") => 2.0,
                _ => 1.0,
            };
            assert_eq!(count(&report, "transfers_per_clock"), 1.0 / clocks, "{line}");
        }
        assert!(reached.iter().all(|name| count(&report, name) > 0.0), "{line}: {report}");
    }
}

#[test]
fn the_examples_match_the_model() {
    let case_study = verify("examples/recobus-case-study.toml", None);
    let wishbone = verify("examples/recobus-wishbone.toml", None);
    assert_eq!(count(&wishbone, "transfers_per_clock"), 1.0);
    for report in [case_study, wishbone] {
        assert!(count(&report, "moves") > 50.0 && count(&report, "multicasts") > 50.0, "{report}");
    }
}

#[test]
fn no_transfer_goes_wrong_in_20_000_reconfigurations() {
    let bus = core("recobus port=raw slots=8 chains=4 placement=in-slot");
    let (mut options, mut reconfigurations) = (VerifyOptions::default(), 0.0);
    while reconfigurations < 20_000.0 {
        options.seed += 1;
        reconfigurations += count(&bus.verify(&options).unwrap(), "reconfigurations");
    }
}

#[test]
fn masks_of_two_words_reach_every_slot() {
    verify("recobus slots=34 chains=3 masters=2 interrupts=0 offset_bits=6", None);
}

#[test]
fn a_tile_of_more_than_64_registers_is_loaded_alone() {
    let tables = "select_bits=7 dedicated_writes=8 target=xc2v";
    verify(&format!("recobus port=raw slots=3 placement=in-slot {tables}"), None);
}

/// Each fault shows only while a slot is loaded, or a master is removed.
#[test]
fn verify_notices_what_only_loading_shows() {
    let glitch_free = "port=raw slots=4 shared_writes=2 placement=in-slot glitch_free=true";
    for (keys, module, right, wrong) in [
        (glitch_free, "link", "& bypass_in", ""),
        (glitch_free, "tile", "(common_near & common_middle)", "common_near"),
        ("port=raw slots=2 bars=1", "tile", "slot_bar_drive && !armed", "slot_bar_drive"),
        ("slots=3 masters=2", "arbiter", "command[0] ? ISSUE : SKIP", "ISSUE"),
    ] {
        let line = format!("recobus name=b {keys}");
        let (folder, file) = (Folder::with_core(&line), format!("rtl/b__{module}.v"));
        assert!(folder.read(&file).contains(right), "{file} has no {right}");
        folder.write(&file, folder.read(&file).replace(right, wrong));
        let mut verify = folder.command(RECOGEN);
        verify.arg("verify").args(arguments(&line)).args(["--rtl", "."]);
        let error = run(verify.env("TMPDIR", folder.path())).fails(1);
        assert!(error.contains("cycle: "), "{line}: {error}");
    }
}

//! The cores `select`, `read-chain` and `align-mux`.

use crate::support::{Folder, checkout, core, run, spec, verify};
use crate::verilog::{lint, snapshot};

/// Between them, these take every branch of every template.
const CORES: &[&str] = &[
    "select",
    "select target=xc2v address_bits=6",
    "select target=xc7 address_bits=5 all_addresses=true",
    "read-chain slots=7 chains=3 width=14 target=xc7",
    "read-chain slots=5 chains=2 width=140 glitch_free=true",
    "align-mux chains=5 width=13 address_bits=5 interleaved_writes=true",
];

#[test]
fn they_match_their_models() {
    CORES.iter().for_each(|line| drop(verify(line, None)));
}

#[test]
fn lint_is_clean() {
    let edges = [
        "select target=xc7",
        "select target=xcup address_bits=8",
        "read-chain",
        "read-chain slots=2 width=1 target=xc6s",
        "read-chain slots=64 chains=1 width=2 target=xc7",
        "read-chain slots=2 glitch_free=true",
        "align-mux chains=2 width=1",
        "align-mux chains=8 width=512 address_bits=8 interleaved_writes=true",
    ];
    CORES.iter().chain(&edges).for_each(|line| lint(line));
}

#[test]
fn they_read_as_before() {
    snapshot("select", "select target=xc7");
    snapshot("read-chain", "read-chain slots=3 chains=2 width=16");
    snapshot("align-mux", "align-mux interleaved_writes=true");
}

#[test]
fn the_papers_tables_select_the_papers_addresses() {
    let folder = Folder::with_core("select target=xc2v");
    let mut compile = folder.command("iverilog");
    compile.args(["-o", "bench"]).args(folder.verilog(&["rtl", "sim"]));
    run(compile.arg(checkout("tests/verilog/select_addresses.v"))).ok();
    // The paper prints entry 0 first.
    for (table, addresses) in [
        ("0001000000000000", "3"),
        ("0100100000000000", "1 4"),
        ("0010100000000000", "2 4"),
        ("1111111111111110", "0 1 2 3 4 5 6 7 8 9 10 11 12 13 14"),
    ] {
        let printed = run(folder.command("vvp").args(["bench", &format!("+table={table}")])).ok();
        assert_eq!(printed.trim(), addresses);
    }
}

#[test]
fn formulas_give_the_papers_figures() {
    let luts = |line: &str| core(&format!("{line} target=xc2v")).estimate_fast().unwrap().luts;
    let multiplexer = luts("align-mux width=64") - luts("align-mux width=32");
    // The paper adds a LUT a bit that only anchors its routing.
    assert_eq!(luts("read-chain slots=8 chains=4 width=32") + multiplexer + 32, 160);
    assert_eq!(luts("read-chain slots=32 chains=4 width=69") + 69 * multiplexer / 32, 714);
}

#[test]
fn synthesis_stays_within_the_formulas() {
    for (line, budget) in
        [("read-chain target=xc7", 32), ("align-mux target=xc2v", 68), ("align-mux target=xc7", 36)]
    {
        let luts = core(line).estimate().unwrap().luts;
        assert!((budget * 3 / 4..=budget).contains(&luts), "{line}: {luts} LUTs");
        assert_eq!(core(line).estimate_fast().unwrap().luts, budget, "{line}");
    }
}

#[test]
fn a_select_generator_is_one_srl_and_two_gates() {
    let estimate = serde_json::json!(core("select target=xc2v").estimate().unwrap());
    assert_eq!(estimate["cells"], serde_json::json!({ "LUT2": 2, "SRLC16E": 1 }));
}

#[test]
fn a_chain_with_no_slot_is_refused() {
    let error = recogen::Core::new(&spec("read-chain slots=3 chains=4")).unwrap_err();
    assert!(error.to_string().contains("every chain needs a slot"), "{error}");
}

#[test]
fn they_work_on_the_primitives_of_yosys_too() {
    for line in ["select target=xc7", "read-chain slots=3 chains=1 width=5 target=xc7"] {
        let folder = Folder::with_core(line);
        let [model] = &folder.verilog(&["sim"])[..] else { panic!("{line}: not one model") };
        let script = format!("write_file {model} +/xilinx/cells_sim.v");
        run(folder.command("yosys").args(["-q", "-p", &script])).ok();
        folder.recogen(&format!("verify {} --rtl .", line.replace(' ', " --set "))).ok();
    }
}

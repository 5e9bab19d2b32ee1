//! The emitted Verilog as text: its look, its lint, and how it sits beside other code.

use crate::support::{Folder, core, run};

/// Between them, these take every branch of every template.
const LINTED: &[&str] = &[
    "examples/recobus-case-study.toml target=xc7",
    "examples/recobus-wishbone.toml",
    "recobus slots=40 chains=3 masters=2 timing=registered port=axi4-lite interleaved_writes=32 bars=2",
    "recobus chains=2 masters=1 timing=combinational port=wishbone-classic placement=in-slot glitch_free=true interrupts=1",
    "recobus timeout=1 interrupts=0 timing=registered",
    "recobus port=raw shared_reads=0 shared_writes=0 timing=registered",
    "recobus port=raw shared_reads=1 dedicated_reads=1 interrupts=15",
    "recobus port=raw shared_reads=1 shared_writes=1 interleaved_writes=1 chains=2 dedicated_reads=1 bars=1 bar_bits=1 placement=in-slot",
    "lzss",
    "lzss width=16 window=16 target=xc7 framing=bare",
    "lzss width=32 window=128 target=xc2v",
    "lzss width=8 window=4096 target=xc7",
    "lzss width=16 window=64 lengths=1,2,3 target=ice40",
    "lzss width=8 window=128 max_length=100 target=xc6s framing=bare",
    "rle",
    "rle width=32 framing=bare",
    "rle code=toggle",
    "rle code=golomb group=2",
    "huffman target=xc7",
    "huffman input_width=8 max_length=16 train=examples/demo-ice40.bin",
    "bitmask",
    "bitmask width=8 entries=1 masks=1s,4f mask_coding=short placement=unaligned",
    "bitmask width=32 entries=300 masks=3f,2s runs=golomb",
    "bitmask entries=2 runs=golomb placement=unaligned train=examples/demo-ice40.bin",
    "bitmask entries=1 runs=none train=examples/demo-ice40.bin",
];

/// Both tools must accept a core with no warning.
pub fn lint(line: &str) {
    let folder = Folder::with_core(line);
    let (top, files) = (core(line).name().to_owned(), folder.verilog(&["rtl", "sim"]));
    for (tool, flags) in
        [("verilator", "--lint-only -Wall --top-module"), ("iverilog", "-g2001 -Wall -t null -s")]
    {
        let run = run(folder.command(tool).args(flags.split(' ')).arg(&top).args(&files));
        assert!(run.status == 0 && run.stderr.is_empty(), "{line}: {tool}:\n{}", run.stderr);
    }
    for template in folder.verilog(&["modules"]) {
        run(folder.command("verilator").args(["--lint-only", "-Wall", &template])).ok();
    }
    for file in folder.verilog(&["rtl"]) {
        assert!(file.starts_with(&format!("rtl/{top}")) && !folder.read(&file).contains("$clog2"));
    }
}

/// Keeps a core's Verilog and data sheet as a snapshot.
pub fn snapshot(name: &str, line: &str) {
    let folder = Folder::with_core(line);
    let files = [folder.verilog(&["rtl"]), vec![format!("{}.md", core(line).name())]].concat();
    let text: String =
        files.iter().map(|file| format!("==> {file}\n{}\n", folder.read(file))).collect();
    insta::assert_snapshot!(name, text.replace(env!("CARGO_PKG_VERSION"), "VERSION"), line);
}

#[test]
fn lint_is_clean() {
    LINTED.iter().for_each(|line| lint(line));
}

#[test]
fn lzss_reads_as_before() {
    snapshot("lzss", "examples/lzss.toml");
    snapshot("lzss-ram", "lzss window=1024 framing=bare");
}

#[test]
fn the_other_decompressors_read_as_before() {
    snapshot("rle", "rle framing=bare");
    snapshot("rle-toggle", "rle code=toggle framing=bare");
    snapshot("huffman", "huffman framing=bare");
    snapshot("bitmask", "bitmask framing=bare");
    snapshot("bitmask-unaligned", "bitmask framing=bare placement=unaligned runs=golomb");
}

#[test]
fn two_cores_and_a_file_with_implicit_nets_compile_together() {
    let folder = Folder::with_core("lzss name=a target=xc7");
    core("lzss name=a_decoder width=16 target=xc7").generate(folder.path()).unwrap();
    folder.write(
        "user.v",
        "module user(output o); assign implicit = 1'b1; assign o = implicit; endmodule",
    );
    let files = folder.verilog(&["sim", "rtl"]);
    run(folder.command("iverilog").args(["-g2001", "-t", "null"]).args(&files).arg("user.v")).ok();
    let listed = folder.read("a.f") + &folder.read("a_decoder.f");
    assert_eq!(listed.lines().count(), folder.verilog(&["rtl"]).len());
}

#[test]
fn only_a_xilinx_target_instantiates_primitives() {
    for (target, models) in [("generic", 0), ("ice40", 0), ("xc7", 1), ("xc2v", 1)] {
        let folder = Folder::with_core(&format!("lzss storage=shift target={target}"));
        assert_eq!(folder.verilog(&["sim"]).len(), models, "{target}");
    }
}

#[test]
fn a_name_that_could_be_code_is_refused() {
    let names = [
        "module", "logic", "a b", "a*/", "a$b", "a[0]", "../a", "a;b", "a\nb", "", "9a", "é",
        "a__b", "clk", "LUT4",
    ];
    for name in names {
        let error = recogen::Core::new(&recogen::Spec::new("lzss").set("name", name)).unwrap_err();
        assert!(error.to_string().starts_with("name = "), "{name}: {error}");
    }
}

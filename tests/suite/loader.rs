//! The loader in each of its shapes, its C header, and its read master against cocotbext-axi.

use recogen::{Core, VerifyOptions};

use crate::support::{Folder, checkout, core, corpus, run, spec, verify};
use crate::verilog::{lint, snapshot};
use crate::{cocotb, relocation};

const EXAMPLE: &str = "examples/loader-zynq.toml";

/// Between them: every source, port, bus and decompressor, and each change of width.
const SHAPES: [&str; 7] = [
    "loader regions=32",
    "loader target=xcup source=axi4 fifo=32 decompressor=lzss registers=wishbone",
    "loader target=xc5v decompressor=bitmask regions=3",
    "loader target=xc5v port=icap-virtex6 source=axi4 decompressor=huffman",
    "loader port_width=8 decompressor=rle relocator=true device=xc7a35t registers=wishbone",
    "loader port_width=16 source=axi4 decompressor=parallel",
    EXAMPLE,
];

#[test]
fn every_shape_passes_lint_and_its_bench() {
    for line in SHAPES {
        lint(line);
        assert!(verify(line, None).number("loads").unwrap() > 30.0, "{line}");
    }
}

#[test]
fn a_decompressor_may_come_from_a_spec_file() {
    let folder = Folder::new();
    folder.write("specs/wide.toml", "core = 'parallel'\nlanes = 4\nframing = 'bare'\nname = 'x'");
    folder
        .write("specs/loader.toml", "core = 'loader'\ndecompressor = 'wide.toml'\nsource = 'axi4'");
    folder.recogen("verify specs/loader.toml").ok();
    folder.write("top.bin", relocation::partial());
    folder.recogen("compress specs/loader.toml top.bin -o a").ok();
    folder.recogen("compress specs/wide.toml top.bin -o b").ok();
    folder.recogen("compress loader top.bin -o plain").ok();
    let read = |name| std::fs::read(folder.join(name)).unwrap();
    assert!(read("a") == read("b") && read("plain") == relocation::partial());
}

#[test]
fn the_verilog_reads_as_before() {
    snapshot("loader", "loader target=xc7 source=axi4 registers=wishbone");
}

#[test]
fn its_testbench_passes_in_icarus() {
    let folder = Folder::new();
    folder.recogen("generate loader --set target=xc7 --set decompressor=rle --testbench -o .").ok();
    let files = folder.verilog(&["rtl", "sim", "sim/tb"]);
    run(folder.command("iverilog").args(["-o", "tb"]).args(files)).ok();
    assert!(run(folder.command("vvp").arg("tb")).ok().contains("PASS"));
}

#[test]
fn impossible_loaders_are_refused_with_the_reason() {
    for (line, reason) in [
        ("loader port=icape2", "needs target = \"xc7\""),
        ("loader target=xcup relocator=true", "only 7-series"),
        ("loader target=xc7 port_width=8", "only with port = \"selectmap\""),
        ("loader fifo=64", "only with source = \"axi4\""),
        ("loader device=xc7z010", "only with relocator = true"),
        ("loader relocator=true device=xc7k325t", "unknown device"),
        ("loader decompressor=zip", "must be none, lzss"),
    ] {
        let error = Core::new(&spec(line)).unwrap_err().to_string();
        assert!(error.contains(reason), "{line}: {error}");
    }
}

#[test]
fn the_bench_finds_a_broken_loader() {
    let line = "loader target=xc7 name=dut";
    for (file, right, wrong) in [
        ("port", "piece[31-i]", "piece[i]"),
        ("port", "rst || abort", "rst || (abort && 1'b0)"),
        ("control", "ended && cause == NONE", "ended"),
    ] {
        let (folder, file) = (Folder::with_core(line), format!("rtl/dut__{file}.v"));
        let sound = folder.read(&file);
        assert!(sound.contains(right), "{file} no longer has `{right}`");
        folder.write(&file, sound.replace(right, wrong));
        let mut options = VerifyOptions::default();
        (options.rtl, options.vcd) = (Some(folder.path().into()), Some(folder.join("run.vcd")));
        assert_eq!(core(line).verify(&options).unwrap_err().kind(), recogen::ErrorKind::Check);
    }
}

#[test]
fn the_c_header_writes_the_registers_of_the_data_sheet() {
    let folder = Folder::with_core(&format!("{EXAMPLE} name=pr"));
    let flags = "-std=c99 -Wall -Wextra -Werror -pedantic -I. -o driver".split(' ');
    run(folder.command("cc").args(flags).arg(checkout("tests/firmware/loader.c"))).ok();
    run(&mut folder.command(folder.join("driver"))).ok();
}

#[test]
fn the_read_master_works_with_cocotbext_axi() {
    let folder = Folder::with_core(&format!("{EXAMPLE} name=dut"));
    folder.write("file", core(EXAMPLE).compress(&relocation::partial()).unwrap());
    folder.write("plain.bin", relocation::partial());
    folder.recogen("relocate plain.bin --columns -2 --rows 1 -o moved.bin").ok();
    cocotb::run(folder.path(), "dut", "loader", &[("FILES", folder.path().as_ref())])
        .assert_passed(2);
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn every_vendor_partial_leaves_the_frames_of_its_plain_file() {
    let load = |line, name: &str| verify(line, Some(&corpus(&format!("bitstreams/{name}.bit"))));
    let (mut words, mut cycles) = (0.0, 0.0);
    for name in ["ascii-m1", "pass-m1", "sobel-m1", "sobel-m2", "uart-pr1", "uart-pr2"] {
        let report = load(EXAMPLE, &format!("xc7z020-partial-{name}"));
        let number = |name| report.number(name).unwrap();
        // The mask has a frame for each of the device's 222 columns.
        assert_eq!(number("frames"), 222.0 + if name.starts_with("uart") { 72.0 } else { 472.0 });
        words += number("words_per_clock") * number("load_cycles");
        cycles += number("load_cycles");
    }
    assert!(words / cycles >= 0.93, "{} words a clock", words / cycles);
    for name in ["xczu7ev-partial-uart-pr1", "xczu7ev-partial-uart-pr3"] {
        assert!(load("loader target=xcup decompressor=lzh", name).number("frames") > Some(1000.0));
    }
    assert_eq!(load(SHAPES[2], "xc5vfx70t-partial-adder").number("frames"), Some(374.0));
}

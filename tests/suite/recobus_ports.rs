//! The bus's ports, driven by independent bus models, with the generated modules in the slots.

use std::fs;

use crate::cocotb::{self, Outcome};
use crate::support::{Folder, checkout, run};

fn system(port: &str, timing: &str) -> Folder {
    let folder =
        Folder::with_core(&format!("recobus slots=5 chains=2 port={port} timing={timing}"));
    for file in folder.verilog(&["modules"]) {
        folder.write(&file.replace("modules/", "rtl/"), folder.read(&file));
    }
    let system = fs::read_to_string(checkout("tests/verilog/recobus_system.v")).unwrap();
    let define = if port == "axi4-lite" { "`define AXI\n" } else { "" };
    folder.write("rtl/system.v", format!("{define}{system}"));
    folder
}

fn drive(folder: &Folder, port: &str, filter: &str) -> Outcome {
    let environment = [("PORT", port.as_ref()), ("COCOTB_TEST_FILTER", filter.as_ref())];
    cocotb::run(folder.path(), "system", "recobus", &environment)
}

#[test]
fn the_wishbone_ports_work_with_cocotbext_wishbone() {
    for (port, timing) in [
        ("wishbone", "pipelined"),
        ("wishbone", "registered"),
        ("wishbone-classic", "pipelined"),
        ("wishbone-classic", "combinational"),
    ] {
        drive(&system(port, timing), port, ".").assert_passed(1);
    }
}

#[test]
fn the_axi_port_works_with_cocotbext_axi() {
    let port = "axi4-lite";
    drive(&system(port, "pipelined"), port, ".").assert_passed(4);
    drive(&system(port, "combinational"), port, "pause").assert_passed(1);
}

#[test]
fn a_bridge_that_overruns_its_replies_fails_with_cocotbext_axi() {
    let (folder, file) = (system("axi4-lite", "pipelined"), "rtl/recogen_recobus__axi_lite.v");
    folder.write(file, folder.read(file).replace(" && write_room", ""));
    let test = "a_blocked_write_channel_holds_up_no_read";
    drive(&folder, "axi4-lite", test).assert_failed(test);
}

#[test]
fn with_static_tiles_no_path_joins_two_slots_without_a_register() {
    for timing in ["combinational", "pipelined", "registered"] {
        let bus = format!("recobus slots=3 chains=2 masters=2 bars=1 timing={timing}");
        for (placement, paths) in [("static", "none"), ("in-slot", "any")] {
            let folder = Folder::with_core(&format!("{bus} placement={placement}"));
            let script = [
                &format!("read_verilog {}", folder.verilog(&["rtl"]).join(" ")),
                "prep -flatten -top recogen_recobus; memory_map",
                &format!("select -assert-{paths} i:slot_* %co*:-$dff o:slot_* %i"),
            ];
            run(folder.command("yosys").args(["-q", "-p", &script.join("; ")])).ok();
        }
    }
}

#[test]
fn no_axi_input_reaches_an_axi_output_without_a_register() {
    let folder = Folder::with_core("recobus slots=2 port=axi4-lite timing=combinational");
    let script = [
        &format!("read_verilog {}", folder.verilog(&["rtl"]).join(" ")),
        "prep -flatten -top recogen_recobus; memory_map",
        "select -assert-any i:slot_ack %co*:-$dff o:s_axi_* %i",
        "select -assert-none i:s_axi_* %co*:-$dff o:s_axi_* %i",
    ];
    run(folder.command("yosys").args(["-q", "-p", &script.join("; ")])).ok();
}

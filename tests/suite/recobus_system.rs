//! A ReCoBus as an engineer meets it: its spec, its header, and a CPU in front of it.

use recogen::Core;

use crate::support::{Folder, checkout, core, cpu, run, spec};
use crate::{firmware, verilog};

#[test]
fn picorv32_talks_to_a_module_before_and_after_it_moves() {
    for (keys, define) in [
        ("placement=static target=xc7", "-DSTATIC"),
        ("placement=in-slot timing=registered", "-DIN_SLOT"),
    ] {
        let folder = Folder::with_core(&format!(
            "recobus name=soc_bus slots=6 chains=2 port=wishbone-classic {keys}"
        ));
        firmware::compile(&folder, "recobus.c");
        let mut compile = folder.command("iverilog");
        compile.args(["-o", "soc", "-s", "soc", define]).arg(cpu("picorv32").join("picorv32.v"));
        run(compile
            .arg(checkout("tests/firmware/recobus_soc.v"))
            .args(folder.verilog(&["rtl", "sim", "modules"])))
        .ok();

        let printed = run(folder.command("vvp").args(["-n", "soc"])).ok();
        // While armed, the result of configuring, both addresses, an empty one, and the interrupt.
        let at_each_place = "dead\n0\n1234ee78\ncafeee0d\ndead\n4\n";
        assert_eq!(printed, format!("{at_each_place}{at_each_place}ffffffff\n"), "{keys}");
    }
}

#[test]
fn every_kind_of_header_is_clean_c_and_cpp() {
    let kinds = [
        "port=raw",
        "port=raw chains=4 dedicated_reads=7 interrupts=2",
        "slots=64 chains=3 masters=2",
    ];
    for keys in kinds {
        let folder = Folder::with_core(&format!("recobus name=b {keys}"));
        folder.write("main.c", "#include \"b.h\"\n");
        for language in ["-xc -std=c99", "-xc++"] {
            let flags = format!(
                "{language} -Wall -Wextra -Wconversion -pedantic -Werror -fsyntax-only main.c"
            );
            run(folder.command("g++").args(flags.split(' '))).ok();
        }
    }
}

#[test]
fn the_header_gives_the_papers_multicast_table() {
    let folder = Folder::with_core("recobus name=b port=raw");
    let program = r#"#include <stdio.h>
        #include "b.h"
        int main() {
            struct b_module module = b_at(0, 1, 1);
            module.multicast = 4;
            for (int n = B_CONFIG_BITS; n--;) putchar('0' + b_config_bit(&module, n));
        }"#;
    assert_eq!(output_of(&folder, program), "0100100000000000");
}

#[test]
fn a_module_in_both_mask_words_never_runs_in_part() {
    let folder = Folder::with_core("recobus name=b slots=40 chains=2");
    let program = r#"#include <stdio.h>
        #define B_WRITE(address, value) \
            (((address) & 0x30) == 0x30 && printf("%x:%x ", (int)(address), value))
        #define B_READ(address) 0
        #include "b.h"
        int main() {
            struct b_module module = b_at(31, 2, 1);
            return b_isolate(0, &module) || b_configure(0, &module);
        }"#;
    assert_eq!(output_of(&folder, program), "f30:80000000 f34:1 f3c:1 f38:80000000 ");
}

fn output_of(folder: &Folder, program: &str) -> String {
    folder.write("main.cpp", program);
    run(folder.command("g++").args(["main.cpp", "-o", "main"])).ok();
    run(&mut folder.command(folder.join("main"))).ok()
}

#[test]
fn the_papers_formulas_give_the_papers_figures() {
    let figures = |line: &str| serde_json::to_value(core(line).estimate_fast().unwrap()).unwrap();
    let case_study = figures("examples/recobus-case-study.toml");
    assert_eq!(case_study["paper_luts"], 1054);
    let classes: Vec<_> = case_study["paper_luts_by_class"].as_object().unwrap().values().collect();
    assert_eq!(classes, [88, 96, 714, 128, 28]);
    for (slots, device, ns) in [(12, "spartan3_w1", 9.841), (8, "spartan3_w2", 9.514)] {
        let line = format!("recobus slots={slots} chains=4 timing=combinational");
        assert_eq!(figures(&line)["paper_delay_ns"][device], ns);
    }
}

#[test]
fn impossible_buses_are_refused_with_the_reason() {
    let lines = [
        "slots=65",
        "slots=2 chains=3",
        "port=avalon",
        "interrupts=16",
        "masters=16",
        "shared_reads=8",
        "port=raw timeout=4",
        "interleaved_writes=8",
        "glitch_free=true",
        "glitch_free=true placement=in-slot bars=1",
    ];
    let refusal = |keys| Core::new(&spec(&format!("recobus {keys}"))).unwrap_err().to_string();
    insta::assert_snapshot!(lines.map(refusal).join("\n"));
}

#[test]
fn an_edited_module_survives_generating_again() {
    let folder = Folder::with_core("recobus");
    folder.write("modules/recogen_recobus__module.v", "// mine");
    for slots in [9, 10] {
        folder.recogen(&format!("generate recobus --set slots={slots} -o .")).ok();
    }
    assert_eq!(folder.read("modules/recogen_recobus__module.v"), "// mine");
    assert!(folder.read("modules/recogen_recobus__blank.v").contains("slots = 10"));
}

#[test]
fn it_reads_as_before() {
    verilog::snapshot("recobus", "recobus slots=4 chains=2 masters=2 interrupts=2");
}

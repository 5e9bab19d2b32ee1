//! What checkpointing adds to real designs, and how long the transformation takes.

use std::time::Instant;

use recogen::{Core, Spec};

use crate::support::{Folder, checkout, cpu};
use crate::table::{Goal, Table};

pub fn section() -> String {
    format!(
        "Counts are Yosys's for xc7, over the unchanged design. Each CPU has its default parameters.\n\
         The paper has up to 1.44 LUTs a flip-flop for scan and 2.6 for shadow, with ISE on Virtex-II,\n\
         and a scan save of 10,354 cycles for 862 flip-flops. Its formulas count 4-input LUTs.\n\
         A goal counts the flip-flops of the unchanged design after synthesis.\n\n{}\n\n\
         `generate` on a pipeline of 25-bit stages, each with an adder and an enable of its own.\n\
         Our part is the whole of a second run, in which Yosys's netlist comes from the cache.\n\n{}",
        costs(),
        times()
    )
}

fn costs() -> Table {
    let serv = std::fs::read_dir(cpu("serv").join("rtl")).unwrap().map(|it| it.unwrap().path());
    let mut serv: Vec<_> = serv.collect();
    serv.sort();
    let designs = [
        ("picorv32", vec![cpu("picorv32").join("picorv32.v")]),
        ("serv_rf_top", serv),
        ("VexRiscv", vec![cpu("vexriscv").join("VexRiscv.v")]),
        ("histogram", vec![checkout("examples/histogram.v")]),
    ];
    let mut table = Table::new(&[
        "Design",
        "Method",
        "LUTs",
        "Flip-flops",
        "Extra LUTs",
        "By formula",
        "Extra flip-flops",
        "Extra block RAMs",
        "Image words",
        "Pause of a save",
    ]);
    for (top, sources) in designs {
        for (method, per_flop) in [("scan", Some(1.0)), ("shadow", Some(2.0)), ("mapped", None)] {
            let spec =
                Spec::new("checkpoint").set("sources", format!("{sources:?}")).set("top", top);
            let core = Core::new(&spec.set("method", method).set("target", "xc7")).unwrap();
            let details = core.estimate().unwrap().details;
            let number = |name| details.number(name).unwrap();
            let budget = per_flop.filter(|_| top == "picorv32");
            let budget = budget.map(|each| Goal::AtMost(each * number("original_ffs") + 200.0));
            let pause = (method == "scan").then(|| {
                let pause = core.verify(&Default::default()).unwrap().number("save_pause_cycles");
                Goal::AtMost(number("image_words") + 8.0).judge(pause.unwrap(), 0)
            });
            let shown = |name| number(name).to_string();
            table.row([
                format!("`{top}`"),
                method.to_owned(),
                shown("original_luts"),
                shown("original_ffs"),
                budget.unwrap_or(Goal::Free).judge(number("extra_luts"), 0),
                core.estimate_fast().unwrap().luts.to_string(),
                shown("extra_ffs"),
                shown("extra_brams"),
                shown("image_words"),
                pause.unwrap_or_default(),
            ]);
        }
    }
    table
}

fn times() -> Table {
    let mut table = Table::new(&["Flip-flops", "With Yosys, s", "Our part, s"]);
    for flops in [12_500, 50_000, 100_000] {
        let folder = Folder::new();
        let stages = flops / 25;
        let mut verilog =
            String::from("module top(input clk, input [24:0] r0, output [24:0] out);\n");
        for n in 1..=stages {
            let (before, enable) = (n - 1, n % 25);
            verilog += &format!("reg [24:0] r{n};\n");
            verilog += &format!(
                "always @(posedge clk) if (r{before}[{enable}]) r{n} <= r{n} + r{before};\n"
            );
        }
        folder.write("top.v", format!("{verilog}assign out = r{stages};\nendmodule\n"));
        let seconds = |output: &str| {
            let mut command = folder.command(crate::support::RECOGEN);
            command.args(["generate", "checkpoint", "--set", "sources=top.v", "--set", "top=top"]);
            let start = Instant::now();
            crate::support::run(
                command.args(["-o", output]).env("RECOGEN_CACHE", folder.join("cache")),
            )
            .ok();
            start.elapsed().as_secs_f64()
        };
        let (cold, warm) = (seconds("cold"), seconds("warm"));
        let goal = if flops == 50_000 { Goal::Under(2.0) } else { Goal::Free };
        table.row([flops.to_string(), format!("{cold:.1}"), goal.judge(warm, 2)]);
    }
    table
}

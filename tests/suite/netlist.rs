//! What Yosys makes of a core passes the same bench, so the cells that are counted do the job.

use std::fs;

use crate::support::{Folder, RECOGEN, arguments, core, run};

/// Each spec, and a cell that its netlist must hold. Block RAM has no model in `cells_sim.v`.
const CORES: &[(&str, &str)] = &[
    // `generic` is counted on xc7, where Yosys infers the shift registers.
    ("lzss", "SRLC32E"),
    ("lzss target=xc2v width=16 framing=bare", "SRLC16E"),
    ("bitmask framing=bare target=xc2v", "RAM16X1S"),
];

#[test]
fn netlists_pass_the_bench() {
    for (line, cell) in CORES {
        let core = core(line);
        let folder = Folder::with_core(line);
        let netlist = format!("netlist/rtl/{}.v", core.name());
        for part in ["netlist/rtl", "netlist/sim"] {
            fs::create_dir_all(folder.join(part)).unwrap();
        }
        let target = line.split(' ').find_map(|word| word.strip_prefix("target="));
        let script = [
            format!("read_verilog {}", folder.verilog(&["rtl"]).join(" ")),
            format!(
                "synth_xilinx -family {} -flatten -noiopad -noclkbuf -nowidelut -top {}",
                target.unwrap_or("xc7"),
                core.name()
            ),
            // Verilator takes a vector whose bits feed one another for a loop, and slows down.
            "splitnets".to_owned(),
            format!("write_verilog -noattr {netlist}"),
            "write_file netlist/sim/cells.v +/xilinx/cells_sim.v".to_owned(),
        ];
        run(folder.command("yosys").args(["-q", "-p", &script.join("; ")])).ok();
        assert!(folder.read(&netlist).contains(cell), "{line}: no {cell} in the netlist");

        let mut verify = folder.command(RECOGEN);
        let outcome = run(verify.arg("verify").args(arguments(line)).args(["--rtl", "netlist"]));
        assert_eq!(outcome.status, 0, "{line}: {}", outcome.stderr);
    }
}

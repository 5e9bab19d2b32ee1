//! The splitter's share of a parallel core.

use crate::support::{Folder, core, run};
use crate::table::Table;

const SPECS: &[&str] = &[
    "parallel lanes=2",
    "parallel",
    "parallel lanes=8",
    "parallel lanes=2 rule=slots",
    "parallel rule=slots",
    "lzh",
];

pub fn section() -> String {
    let mut table = Table::new(&["Spec", "LUTs", "The splitter alone", "Share, %"]);
    for spec in SPECS {
        let line = format!("{spec} framing=bare target=xc7");
        let (all, own) = (core(&line).estimate().unwrap().luts, splitter_luts(&line));
        table.row([
            format!("`{spec}`"),
            all.to_string(),
            own.to_string(),
            (100 * own / all).to_string(),
        ]);
    }
    format!(
        "Bare cores on xc7. The splitter includes the lanes' buffers and their shifters.\n\n{table}"
    )
}

fn splitter_luts(line: &str) -> u32 {
    let folder = Folder::with_core(line);
    let script = format!(
        "read_verilog {}; synth_xilinx -family xc7 -flatten -noiopad -noclkbuf -nowidelut \
         -top {}__splitter; tee -q -o count select -count t:LUT* t:INV",
        folder.verilog(&["rtl"]).join(" "),
        core(line).name(),
    );
    run(folder.command("yosys").args(["-q", "-p", &script])).ok();
    folder.read("count").split_whitespace().next().unwrap().parse().unwrap()
}

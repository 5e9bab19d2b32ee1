//! The cost and the rate of the ReCoBus.

use crate::support::{core, verify};
use crate::table::{Goal, Table};

const CASE_STUDY: &str = "examples/recobus-case-study.toml";
const WISHBONE: &str = "examples/recobus-wishbone.toml";

fn luts(line: &str) -> f64 {
    core(line).estimate().unwrap().luts.into()
}

pub fn section() -> String {
    let mut costs = Table::new(&["Spec", "LUTs", "By the paper's formulas"]);
    for (file, keys, goal) in [
        (CASE_STUDY, "target=xc2v", Goal::AtMost(1054.0)),
        (CASE_STUDY, "target=xc7", Goal::AtMost(600.0)),
        (CASE_STUDY, "target=xc2v timing=combinational", Goal::Free),
        (CASE_STUDY, "target=xc7 timing=combinational", Goal::Free),
        (WISHBONE, "target=xc7", Goal::AtMost(400.0)),
        (WISHBONE, "target=xc7 chains=4", Goal::Free),
        (WISHBONE, "target=xc7 port=axi4-lite", Goal::Free),
    ] {
        let line = format!("{file} {keys}");
        let paper = core(&line).estimate_fast().unwrap().details.number("paper_luts").unwrap();
        costs.row([format!("`{line}`"), goal.judge(luts(&line), 0), paper.to_string()]);
    }
    let mut growth = Table::new(&["LUTs by slots", "8", "16", "32", "64"]);
    for file in [CASE_STUDY, WISHBONE] {
        let cells = [8, 16, 32, 64].map(|slots| luts(&format!("{file} slots={slots}")).to_string());
        growth.row([format!("`{file}`")].into_iter().chain(cells));
    }
    format!(
        "Counts are Yosys's. The paper's formulas are for 4-input LUTs under ISE.\n\n{costs}\n{growth}\n\
         Transfers a clock on `{WISHBONE}` in Verilator, in a burst of mixed reads and writes with no \
         wait states:\n\n{}\n\
         One run of `verify`, in which no transfer was wrong:\n\n{}",
        rates(),
        runs()
    )
}

fn rates() -> Table {
    let mut table = Table::new(&["`port`", "`combinational`", "`pipelined`", "`registered`"]);
    for port in ["wishbone", "axi4-lite", "wishbone-classic"] {
        let cells = ["combinational", "pipelined", "registered"].map(|timing| {
            let report = verify(&format!("{WISHBONE} port={port} timing={timing}"), None);
            let overlaps = timing == "pipelined" && port != "wishbone-classic";
            let goal = if overlaps { Goal::AtLeast(1.0) } else { Goal::Free };
            goal.judge(report.number("transfers_per_clock").unwrap(), 2)
        });
        table.row([format!("`{port}`")].into_iter().chain(cells));
    }
    table
}

fn runs() -> Table {
    let mut table = Table::new(&["Spec", "Cycles", "Reconfigurations", "Moves", "Transfers"]);
    for file in [CASE_STUDY, WISHBONE] {
        let report = verify(file, None);
        let cells = ["cycles", "reconfigurations", "moves", "transfers"]
            .map(|name| report.number(name).unwrap().to_string());
        table.row([format!("`{file}`")].into_iter().chain(cells));
    }
    table
}

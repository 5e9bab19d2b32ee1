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
    let rate = verify(WISHBONE, None).number("transfers_per_clock").unwrap();
    format!(
        "Counts are Yosys's. The paper's formulas are for 4-input LUTs under ISE.\n\n{costs}\n{growth}\n\
         Transfers a clock in a burst on `{WISHBONE}`, in Verilator: {}.",
        Goal::AtLeast(1.0).judge(rate, 3)
    )
}

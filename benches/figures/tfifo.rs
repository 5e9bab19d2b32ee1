//! The cost of the transaction FIFO.

use crate::support::core;
use crate::table::Table;

const SPECS: &[&str] = &[
    "tfifo target=xc7",
    "tfifo target=xc7 side=both",
    "tfifo target=xc7 depth=32",
    "tfifo target=xc7 depth=256 storage=lut",
    "tfifo target=xc2v",
    "tfifo target=xc2v side=both depth=16",
];

pub fn section() -> String {
    let mut costs = Table::new(&["Spec", "LUTs", "Flip-flops", "Block RAMs", "LUTs by formula"]);
    for line in SPECS {
        let (counted, formula) = (core(line).estimate(), core(line).estimate_fast());
        let (counted, formula) = (counted.unwrap(), formula.unwrap());
        let cells = [counted.luts, counted.ffs, counted.brams, formula.luts];
        costs.row([format!("`{line}`")].into_iter().chain(cells.map(|it| it.to_string())));
    }
    format!("Words have 32 bits, and the default depth is 512. Counts are Yosys's.\n\n{costs}")
}

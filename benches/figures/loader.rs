//! The loader's rate and load times, and its cost and the relocator's.

use crate::support::{core, corpus, verify};
use crate::table::{Goal, Table};

const LOADER: &str = "examples/loader-zynq.toml";
const COSTED: &[(&str, Goal)] = &[
    ("examples/relocator-zynq.toml", Goal::AtMost(450.0)),
    (LOADER, Goal::Free),
    ("loader target=xc7", Goal::Free),
    ("loader target=xc7 source=axi4", Goal::Free),
];
const CYCLES: [&str; 3] = ["load_cycles", "load_cycles_at_a_quarter", "load_cycles_at_an_eighth"];

pub fn section() -> String {
    let mut times = Table::new(&["File", "Words a clock", "400 MB/s", "100 MB/s", "50 MB/s"]);
    let files = std::fs::read_dir(corpus("bitstreams")).unwrap().map(|file| file.unwrap().path());
    let mut files =
        Vec::from_iter(files.filter(|file| file.to_string_lossy().contains("xc7z020-partial")));
    files.sort();
    let (mut words, mut cycles) = (0.0, 0.0);
    for file in files {
        let packed = verify(LOADER, Some(&file));
        let plain = verify(&format!("{LOADER} decompressor=none"), Some(&file));
        let (rate, own) =
            (packed.number("words_per_clock").unwrap(), packed.number(CYCLES[0]).unwrap());
        (words, cycles) = (words + rate * own, cycles + own);
        let cells = CYCLES.map(|name| {
            let [packed, plain] = [&packed, &plain].map(|it| it.number(name).unwrap() / 100.0);
            format!("{packed:.0} / {plain:.0}")
        });
        let name = file.file_stem().unwrap().to_string_lossy().into_owned();
        times.row([name, format!("{rate:.3}")].into_iter().chain(cells));
    }
    let mut costs = Table::new(&["Spec", "LUTs", "Flip-flops", "Block RAMs", "LUTs by formula"]);
    for (line, goal) in COSTED {
        let (counted, formula) =
            (core(line).estimate().unwrap(), core(line).estimate_fast().unwrap());
        let rest = [counted.ffs, counted.brams, formula.luts].map(|it| it.to_string());
        costs
            .row([format!("`{line}`"), goal.judge(counted.luts.into(), 0)].into_iter().chain(rest));
    }
    format!(
        "`{LOADER}` gives the port {} words a clock over the 7-series\n\
         partials, counted in Verilator from the start of a load to its end, with relocation. Small\n\
         files are slower, because `lzh` spends about 3,400 cycles on each file beyond its words.\n\n\
         Load times are in µs at 100 MHz, with `lzh` / uncompressed, from a memory of each rate that\n\
         answers after 20 cycles.\n\n{times}\n\nCounts are Yosys's.\n\n{costs}",
        Goal::AtLeast(0.93).judge(words / cycles, 3)
    )
}

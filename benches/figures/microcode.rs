//! Compressed control stores: their sizes, their costs, and the time that they take.

use std::time::Instant;

use crate::support::{Folder, control_store, core, corpus};
use crate::table::Goal::{self, AtMost, Free, Under};
use crate::table::Table;

const ROMS: &[(&str, &str, Goal)] = &[
    ("m68k-nanorom-336x68.mem", "", AtMost(0.72)),
    ("m68k-microrom-1024x17.mem", "", AtMost(0.55)),
    ("mcl86-microcode-4096x32.coe", "", AtMost(0.55)),
    ("rv32-foboot-bios.bin", "width=32", Free),
];

pub fn section() -> String {
    let mut sizes = Table::new(&[
        "Image",
        "Stored ÷ original bits",
        "LUTs",
        "Block RAMs",
        "Plain LUTs",
        "Plain block RAMs",
    ]);
    for &(file, keys, goal) in ROMS {
        let line =
            format!("microcode target=xc7 image={} {keys}", corpus("roms").join(file).display());
        let cost = core(&line).estimate().unwrap();
        let number = |name| cost.details.number(name).unwrap();
        let counts =
            [cost.luts.into(), cost.brams.into(), number("plain_luts"), number("plain_brams")];
        let cells = [format!("`{file}`"), goal.judge(number("ratio"), 3)];
        sizes.row(cells.into_iter().chain(counts.map(|it| it.to_string())));
    }

    let mut synthetic =
        Table::new(&["Words × bits", "Don't-cares, %", "Resolved", "As zeros", "Seconds"]);
    for (depth, width, unused, goal) in
        [(4096, 64, 10, Free), (4096, 64, 30, Free), (65_536, 128, 30, Under(10.0))]
    {
        let image = control_store(depth, width, unused);
        let ((resolved, seconds), (zeros, _)) =
            (compress(&image), compress(&image.replace('x', "0")));
        let cells = [Free.judge(resolved, 3), Free.judge(zeros, 3), goal.judge(seconds, 1)];
        synthetic.row([format!("{depth} × {width}"), unused.to_string()].into_iter().chain(cells));
    }
    format!(
        "The corpus's ROMs, with a restart point every 32 words. Counts are Yosys's for xc7.\n\n{sizes}\n\
         Synthetic images of 16-bit fields, each near one of 32 values, with random nibbles unused.\n\
         Sizes are stored ÷ original bits; the time is that of reading and compressing.\n\n{synthetic}"
    )
}

/// The ratio, and the seconds.
fn compress(image: &str) -> (f64, f64) {
    let folder = Folder::new();
    let (path, start) = (folder.write("rom.mem", image), Instant::now());
    let core = core(&format!("microcode image={}", path.display()));
    let seconds = start.elapsed().as_secs_f64();
    (core.estimate_fast().unwrap().details.number("ratio").unwrap(), seconds)
}

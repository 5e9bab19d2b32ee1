//! The model of load time beside Verilator, the choice of a dictionary, and what `tune` gains.

use std::time::Instant;

use recogen::{Bitstream, Memory, TuneOptions};

use crate::decompressors::mean_ratio;
use crate::support::{benchmark_set, core, corpus, spec};
use crate::table::Goal::{AtMost, Free};
use crate::table::Table;

/// The nearest to the paper's file: a dense Spartan-3 of about its size.
const LOADED: &str = "xc3s250e-full-z80-ice.mcs";
const TUNED: &str = "xc7z020-partial-sobel-m1.bit";
const FIFOS: [usize; 3] = [1, 16, 64];

fn payload(name: &str) -> Vec<u8> {
    Bitstream::read(&corpus("bitstreams").join(name)).unwrap().into_payload()
}

pub fn section() -> String {
    format!(
        "Milliseconds to load `{LOADED}` at 100 MHz, by the model, with Verilator's in brackets.\n\n{}\n\
         The size of `bitmask` files with the dictionary chosen by savings, ÷ that with the most \
         frequent words, over the benchmark set.\n\n{}\n\
         `tune` on `{TUNED}`, for size and with no limits.\n\n{}",
        loading(),
        selecting(),
        tuning(),
    )
}

fn loading() -> Table {
    let payload = payload(LOADED);
    let mut table = Table::new(&[
        "Spec",
        "Memory, MB/s",
        "FIFO of 1 byte",
        "16 bytes",
        "64 bytes",
        "Largest error, %",
    ]);
    for line in
        ["lzss", "bitmask", "bitmask placement=unaligned", "rle", "rle code=toggle", "huffman"]
    {
        let core = core(line);
        let file = core.compress(&payload).unwrap();
        for rate in [50.0, 100.0 / 3.0, 25.0] {
            let (mut cells, mut error) = (vec![format!("`{line}`"), format!("{rate:.0}")], 0.0_f64);
            for fifo in FIFOS {
                let memory = Memory::new(rate, fifo, 100.0).unwrap();
                let [model, rtl] =
                    [core.load_cycles(&file, memory), core.simulate_load_cycles(&file, memory)]
                        .map(|cycles| memory.milliseconds(cycles.unwrap()));
                cells.push(format!("{model:.3} ({rtl:.3})"));
                error = error.max(100.0 * (model / rtl - 1.0).abs());
            }
            table.row(cells.into_iter().chain([AtMost(2.).judge(error, 3)]));
        }
    }
    table
}

fn selecting() -> Table {
    let files: Vec<_> =
        benchmark_set().iter().map(|(path, _)| Bitstream::read(path).unwrap()).collect();
    let mut table = Table::new(&["Spec", "Geometric mean", "Best file", "Worst file"]);
    for line in ["bitmask", "bitmask width=32 entries=256 masks=3s,3s"] {
        let [savings, frequency] = ["savings", "frequency"].map(|selection| {
            let core = core(&format!("{line} selection={selection}"));
            Vec::from_iter(files.iter().map(|it| core.compress(it.payload()).unwrap().len() as f64))
        });
        let ratios = || savings.iter().zip(&frequency).map(|(a, b)| a / b);
        table.row([
            format!("`{line}`"),
            Free.judge(mean_ratio(&savings, &frequency), 3),
            Free.judge(ratios().fold(f64::MAX, f64::min), 3),
            AtMost(1.).judge(ratios().fold(0.0, f64::max), 3),
        ]);
    }
    table
}

fn tuning() -> Table {
    let payload = payload(TUNED);
    let mut table = Table::new(&["Start", "Bytes before", "Bytes after", "Specs tried", "Seconds"]);
    for line in ["lzss", "lzss width=8 window=32", "bitmask", "rle", "huffman"] {
        let start = Instant::now();
        let report =
            recogen::tune(&spec(line), &[&payload], &TuneOptions::default()).unwrap().report;
        let seconds = Free.judge(start.elapsed().as_secs_f64(), 1);
        let figures = ["untuned_compressed_bytes", "compressed_bytes", "specs_tried"]
            .map(|name| Free.judge(report.number(name).unwrap(), 0));
        table.row([format!("`{line}`")].into_iter().chain(figures).chain([seconds]));
    }
    table
}

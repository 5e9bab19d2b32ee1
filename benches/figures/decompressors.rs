//! Each decompressor's size, rate and cost, with every benchmark file sent through its RTL.

use crate::support::{benchmark_set, benchmark_sizes, core, verify};
use crate::table::Goal::{self, AtLeast, AtMost, Free};
use crate::table::Table;

struct Row {
    spec: &'static str,
    /// As a multiple of `gzip -9`.
    size: Goal,
    words_a_clock: Goal,
    bits_a_clock: Goal,
    /// LUTs of the bare core.
    xc2v: Goal,
    xc7: Goal,
    paper_luts: Option<u32>,
}

const fn row(spec: &'static str) -> Row {
    let (size, words_a_clock, bits_a_clock, xc2v, xc7) = (Free, Free, Free, Free, Free);
    Row { spec, size, words_a_clock, bits_a_clock, xc2v, xc7, paper_luts: None }
}

#[rustfmt::skip]
const ROWS: &[Row] = &[
    Row { size: AtMost(1.58), words_a_clock: AtLeast(0.9), xc2v: AtMost(75.), xc7: AtMost(55.), paper_luts: Some(83), ..row("lzss") },
    Row { size: AtMost(1.75), xc2v: AtMost(120.), xc7: AtMost(80.), paper_luts: Some(120), ..row("lzss width=16") },
    Row { words_a_clock: AtLeast(0.94), ..row("lzss width=32") },
    Row { size: AtMost(1.5), words_a_clock: AtLeast(0.9), xc2v: AtMost(241.), paper_luts: Some(241), ..row("bitmask") },
    Row { paper_luts: Some(445), ..row("bitmask placement=unaligned") },
    row("bitmask mask_coding=short"),
    row("bitmask runs=golomb"),
    row("bitmask width=32 entries=256 masks=3s,3s"),
    Row { words_a_clock: AtLeast(0.9), xc2v: AtMost(85.), paper_luts: Some(85), ..row("rle") },
    Row { xc2v: AtMost(111.), paper_luts: Some(111), ..row("rle code=toggle") },
    row("rle code=golomb"),
    Row { size: AtMost(2.), words_a_clock: AtLeast(0.9), xc7: AtMost(400.), paper_luts: Some(5286), ..row("huffman") },
    row("parallel lanes=2"),
    Row { bits_a_clock: AtLeast(29.), ..row("parallel") },
    row("parallel lanes=8"),
    row("parallel rule=slots"),
    row("parallel block_words=256"),
    row("parallel codec=bitmask lanes=2"),
    Row { size: AtMost(1.), bits_a_clock: AtLeast(30.), ..row("lzh") },
    row("lzh window=8192"),
];

const SMALL_BYTES: f64 = 500e3;

/// One file's way through the RTL.
struct Pass {
    payload: f64,
    compressed: f64,
    words: f64,
    cycles: f64,
}

pub fn section() -> String {
    let mut rates = Table::new(&[
        "Spec",
        "Size ÷ gzip -9",
        "Size ÷ payload",
        "Words a clock",
        "Bits a clock",
        "Words a clock, small files",
        "Bits a clock, small files",
    ]);
    let mut costs =
        Table::new(&["Spec", "Paper", "xc2v bare", "xc2v checked", "xc7 bare", "xc7 checked"]);
    let sizes = |column| Vec::from_iter(benchmark_sizes(column).iter().map(|file| file.1 as f64));
    let (gzip, payloads) = (sizes("gzip9_bytes"), sizes("payload_bytes"));
    let size_cells = |name: &str, goal: Goal, sizes: &[f64]| {
        let [of_gzip, of_payload] = [&gzip, &payloads].map(|base| mean_ratio(sizes, base));
        [format!("`{name}`"), goal.judge(of_gzip, 3), Free.judge(of_payload, 3)]
    };
    for row in ROWS {
        eprintln!("  {}", row.spec);
        let passes = passes(row.spec);
        let compressed: Vec<_> = passes.iter().map(|pass| pass.compressed).collect();
        let speeds = [f64::INFINITY, SMALL_BYTES].map(|limit| rate_cells(row, &passes, limit));
        rates.row(size_cells(row.spec, row.size, &compressed).into_iter().chain(speeds.concat()));
        costs.row(cost_cells(row));
    }
    rates.row(size_cells("gzip -9", Free, &gzip));
    rates.row(size_cells("xz -9", Free, &sizes("xz9_bytes")));

    format!(
        "Each of the {} files, {:.1} MB in all, passed byte for byte through the checked core in \
         Verilator.\nSizes include the header and are geometric means; those of gzip and xz come \
         from the manifest.\nA rate is total output ÷ total cycles, with neither port stalled. \
         Small files are the {} under 500 kB.\n\n{rates}\n\
         LUTs are [counted with Yosys](tools.md#how-resources-are-counted). The papers' are from \
         ISE on Virtex-II, the `xc2v` family:\nKoch, Beckhoff and Teich, \"Bitstream Decompression \
         for High Speed FPGA Configuration from Slow Memories\",\nand for `bitmask` Murthy, \"Decoding-Aware \
         Compression Techniques for Reconfigurable Systems\".\n\n{costs}",
        payloads.len(),
        payloads.iter().sum::<f64>() / 1e6,
        payloads.iter().filter(|&&bytes| bytes < SMALL_BYTES).count(),
    )
}

fn passes(spec: &str) -> Vec<Pass> {
    let pass = |(path, _): &(std::path::PathBuf, u64)| {
        let report = verify(spec, Some(path));
        let [payload, compressed, cycles, rate] =
            ["payload_bytes", "compressed_bytes", "unstalled_cycles", "words_per_clock"]
                .map(|name| report.number(name).unwrap());
        Pass { payload, compressed, cycles, words: rate * cycles }
    };
    benchmark_set().iter().map(pass).collect()
}

pub fn mean_ratio(sizes: &[f64], bases: &[f64]) -> f64 {
    let logarithms = sizes.iter().zip(bases).map(|(size, base)| (size / base).ln());
    (logarithms.sum::<f64>() / sizes.len() as f64).exp()
}

/// Over the files of fewer than `limit` bytes.
fn rate_cells(row: &Row, passes: &[Pass], limit: f64) -> [String; 2] {
    let total = |of: fn(&Pass) -> f64| -> f64 {
        passes.iter().filter(|pass| pass.payload < limit).map(of).sum()
    };
    let cycles = total(|pass| pass.cycles);
    [
        row.words_a_clock.judge(total(|pass| pass.words) / cycles, 3),
        row.bits_a_clock.judge(8.0 * total(|pass| pass.payload) / cycles, 2),
    ]
}

fn cost_cells(row: &Row) -> Vec<String> {
    let paper = row.paper_luts.map(|luts| luts.to_string()).unwrap_or_default();
    let mut cells = vec![format!("`{}`", row.spec), paper];
    for (target, bare) in [("xc2v", row.xc2v), ("xc7", row.xc7)] {
        for (framing, goal) in [("bare", bare), ("checked", Free)] {
            let line = format!("{} target={target} framing={framing}", row.spec);
            let cost = core(&line).estimate().unwrap();
            let luts = goal.judge(cost.luts.into(), 0);
            cells.push(if cost.brams > 0 { format!("{luts} + {} BRAM", cost.brams) } else { luts });
        }
    }
    cells
}

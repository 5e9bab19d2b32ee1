//! Time and memory of the commands, each run as a process of its own.

use std::ffi::OsString;
use std::fs::File;
use std::io::Write;
use std::time::Instant;

use flate2::{Compression, write::GzEncoder};
use recogen::Bitstream;

use crate::machine::version;
use crate::support::{Folder, RECOGEN, Run, arguments, benchmark_set, run};
use crate::table::Goal::{self, AtLeast, AtMost, Free, Under};
use crate::table::Table;

/// Each spec, and the goal for its time as a multiple of `gzip -9`. None may be slower than `xz -9`.
#[rustfmt::skip]
const COMPRESSORS: &[(&str, Goal)] = &[
    ("lzss", AtMost(1.)),
    ("lzss width=16", AtMost(1.)),
    ("lzss width=32", AtMost(1.)),
    ("bitmask", Free),
    ("bitmask width=32 entries=512 masks=4s,4s", Free),
    ("rle", Free),
    ("rle code=toggle", Free),
    ("rle code=golomb", Free),
    ("huffman", Free),
    ("parallel", Free),
    ("lzh", Free),
];

/// Each spec, and whether its bench takes a bitstream.
#[rustfmt::skip]
const CORES: &[(&str, bool)] = &[
    ("lzss", true),
    ("lzss width=32 target=xc7", true),
];

const MEGABYTES: [usize; 2] = [4, 40];
const RUNS: usize = 3;
/// The input is cut into pieces longer than any codec's window.
const PIECE_BYTES: usize = 100_000;

struct Usage {
    seconds: f64,
    megabytes: f64,
    outcome: Run,
}

pub fn section() -> String {
    let folder = Folder::new();
    write_inputs(&folder);
    format!(
        "Times are wall-clock times of the whole command, the best of {RUNS} runs. Memory is the \
         peak resident size, from GNU time.\nThe 4 MB input is {} kB pieces taken evenly from the \
         benchmark set's payloads; the 40 MB input is that, ten times over.\n{} and {} ran on the same \
         files in the same run. The goal for memory is 3 × the input + 64 MB.\n\n{}\n\
         A payload over 1 GiB is refused:\n\n{}\n\
         `verify` runs with a warm cache. Its rate is cycles ÷ the time of the whole command, \
         compression included,\nwith the 4 MB input where the bench takes one.\n\n{}",
        PIECE_BYTES / 1000,
        version("gzip", "--version"),
        version("xz", "--version"),
        compressing(&folder),
        refusing(&folder),
        generating_and_verifying(&folder),
    )
}

/// Both sizes hold the same mix of data, so that their times show how the work grows.
fn write_inputs(folder: &Folder) {
    let files = benchmark_set().into_iter().map(|(path, _)| Bitstream::read(&path).unwrap());
    let all: Vec<u8> = files.flat_map(|file| file.payload().to_vec()).collect();
    let pieces = MEGABYTES[0] * 1_000_000 / PIECE_BYTES;
    let piece = |index| &all[(index * all.len() / pieces) & !3..][..PIECE_BYTES];
    let mix = (0..pieces).map(piece).collect::<Vec<_>>().concat();
    for size in MEGABYTES {
        folder.write(&format!("{size}.bin"), mix.repeat(size / MEGABYTES[0]));
    }
}

fn compressing(folder: &Folder) -> Table {
    let mut table = Table::new(&[
        "Compressor",
        "Input, MB",
        "Seconds",
        "MB/s",
        "Time ÷ gzip -9",
        "Time ÷ xz -9",
        "Memory, MB",
    ]);
    for size in MEGABYTES {
        let gzip = best(folder, "gzip", &words(&format!("-9 --keep --force {size}.bin")), 0);
        let xz =
            best(folder, "xz", &words(&format!("-9 --threads=1 --keep --force {size}.bin")), 0);
        let mut add = |name: &str, usage: &Usage, [time, xz_time, memory]: [Goal; 3]| {
            table.row([
                format!("`{name}`"),
                size.to_string(),
                Free.judge(usage.seconds, 2),
                Free.judge(size as f64 / usage.seconds, 1),
                time.judge(usage.seconds / gzip.seconds, 2),
                xz_time.judge(usage.seconds / xz.seconds, 2),
                memory.judge(usage.megabytes, 0),
            ]);
        };
        add("gzip -9", &gzip, [Free; 3]);
        add("xz -9", &xz, [Free; 3]);
        for &(spec, goal) in COMPRESSORS {
            let usage = recogen(folder, "compress", spec, &format!("{size}.bin --raw -o out"), 0);
            add(spec, &usage, [goal, AtMost(1.), Under(3.0 * size as f64 + 64.0)]);
        }
    }
    table
}

fn refusing(folder: &Folder) -> Table {
    const MEBIBYTES: usize = 1025;
    File::create(folder.join("huge.bin")).unwrap().set_len((MEBIBYTES as u64) << 20).unwrap();
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    let zeros = vec![0; 1 << 20];
    (0..MEBIBYTES).for_each(|_| gzip.write_all(&zeros).unwrap());
    folder.write("huge.gz", gzip.finish().unwrap());

    let mut table = Table::new(&["Input to `compress`", "Seconds", "Memory, MB"]);
    for (file, label) in [("huge.bin", "1,025 MiB of zeros"), ("huge.gz", "The same, gzipped")] {
        let usage = recogen(folder, "compress", "lzss", &format!("{file} -o out"), 2);
        assert!(usage.outcome.stderr.contains("GiB"), "{}", usage.outcome.stderr);
        table.row([label.to_owned(), Free.judge(usage.seconds, 3), Free.judge(usage.megabytes, 0)]);
    }
    table
}

fn generating_and_verifying(folder: &Folder) -> Table {
    let mut table =
        Table::new(&["Spec", "`generate`, ms", "`verify`, s", "`verify`, M cycles a second"]);
    for (index, &(spec, takes_input)) in CORES.iter().enumerate() {
        let generate = recogen(folder, "generate", spec, &format!("-o core{index}"), 0);
        // The first run fills the cache.
        let verify = recogen(folder, "verify", spec, "", 0);
        let options = if takes_input { "--json --raw --input 4.bin" } else { "--json" };
        let long = recogen(folder, "verify", spec, options, 0);
        let cycles = long.outcome.json()["cycles"].as_f64().unwrap();
        table.row([
            format!("`{spec}`"),
            Under(50.).judge(1e3 * generate.seconds, 0),
            Under(5.).judge(verify.seconds, 2),
            AtLeast(2.).judge(cycles / long.seconds / 1e6, 1),
        ]);
    }
    table
}

fn words(text: &str) -> Vec<OsString> {
    text.split_whitespace().map(OsString::from).collect()
}

fn recogen(folder: &Folder, command: &str, spec: &str, options: &str, status: i32) -> Usage {
    best(folder, RECOGEN, &[words(command), arguments(spec), words(options)].concat(), status)
}

/// The fastest of the runs, which must all end with `status`.
fn best(folder: &Folder, program: &str, arguments: &[OsString], status: i32) -> Usage {
    let once = |_| {
        let mut command = folder.command("time");
        command.args(["--quiet", "--format=%M", "--output=peak", program]).args(arguments);
        let start = Instant::now();
        let outcome = run(&mut command);
        let seconds = start.elapsed().as_secs_f64();
        assert_eq!(outcome.status, status, "{arguments:?}: {}", outcome.stderr);
        let kibibytes: f64 = folder.read("peak").trim().parse().unwrap();
        Usage { seconds, megabytes: kibibytes * 1024.0 / 1e6, outcome }
    };
    (0..RUNS).map(once).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

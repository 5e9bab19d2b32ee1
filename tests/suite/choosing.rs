//! `compare`, `tune`, and the model of load time behind both.

use std::fs;

use recogen::{Bitstream, Memory};
use serde_json::Value;

use crate::support::{Folder, checkout, core};

/// Dense and blank stretches of a real bitstream.
fn payload(bytes: usize) -> Vec<u8> {
    let demo = Bitstream::read(&checkout("examples/demo-ice40.bin")).unwrap().into_payload();
    demo[..bytes].to_vec()
}

fn with_payload(bytes: usize) -> Folder {
    let folder = Folder::new();
    folder.write("top.bin", payload(bytes));
    folder
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value}"))
}

#[test]
fn the_model_of_load_time_agrees_with_verilator() {
    let payload = payload(8000);
    for line in [
        "lzss width=8 window=4096",
        "rle",
        "rle code=toggle",
        "huffman target=xc7",
        "parallel",
        "lzh",
        "bitmask",
        "bitmask placement=unaligned framing=bare",
    ] {
        let core = core(line);
        let file = core.compress(&payload).unwrap();
        for (rate, fifo) in [(50.0, 1), (33.3, 16), (7.0, 64)] {
            let memory = Memory::new(rate, fifo, 100.0).unwrap();
            let model = core.load_cycles(&file, memory).unwrap();
            let rtl = core.simulate_load_cycles(&file, memory).unwrap();
            assert!(model.abs_diff(rtl) * 200 <= rtl, "{line}, {memory:?}: {model}, not {rtl}");
        }
    }
}

#[test]
fn compare_gives_what_the_other_commands_give() {
    let folder = with_payload(8000);
    folder.write("own.toml", "core = 'rle'\nwidth = 16");
    let found =
        folder.recogen("compare top.bin top.bin --spec own.toml --set target=xc2v --json").json();
    let rows = found["codecs"].as_array().unwrap();
    for core in ["lzss", "bitmask", "rle", "huffman", "own.toml"] {
        let row = rows.iter().find(|row| row["label"] == core).unwrap();
        let file = folder.recogen(&format!("compress {core} top.bin -o out --json")).json();
        assert_eq!(number(&row["compressed_bytes"]), 2.0 * number(&file["compressed_bytes"]));
        let cost =
            folder.recogen(&format!("estimate {core} --set target=xc2v --fast --json")).json();
        assert_eq!(row["luts"], cost["luts"]);
    }
    let best =
        |name: &str| rows.iter().min_by(|a, b| number(&a[name]).total_cmp(&number(&b[name])));
    for name in ["compressed_bytes", "luts", "load_ms"] {
        assert_eq!(best(name).unwrap()["pareto"], true, "{name}");
    }
    assert!(rows.iter().any(|row| row["pareto"] == false));
    assert_eq!(found["uncompressed_load_ms"], 0.32);
}

#[test]
fn compare_prints_a_table() {
    insta::assert_snapshot!(with_payload(8000).recogen("compare top.bin").ok());
}

#[test]
fn tune_writes_a_better_spec_and_keeps_the_keys_that_are_set() {
    let folder = with_payload(4000);
    for (core, key, value) in [
        ("lzss", "window", 32),
        ("bitmask", "width", 8),
        ("rle", "width", 8),
        ("huffman", "min_length", 1),
    ] {
        let line = format!("tune {core} top.bin --set {key}={value} -o best.toml --json");
        let found = folder.recogen(&line).json();
        assert_eq!(found["spec"][key], value);
        let file = folder.recogen("compress best.toml top.bin -o out --json").json();
        assert_eq!(found["compressed_bytes"], file["compressed_bytes"]);
        assert!(
            number(&file["compressed_bytes"]) < number(&found["untuned_compressed_bytes"]),
            "{found}"
        );
    }
}

#[test]
fn tune_finds_the_lengths_that_the_data_has() {
    let folder = Folder::new();
    folder.write("runs.bin", Vec::from_iter((0..200).flat_map(|byte| [byte; 25])));
    let line = "tune lzss runs.bin --set width=8 --set window=32 -o best.toml --json";
    let found = folder.recogen(line).json();
    assert!(found["spec"]["lengths"].as_array().unwrap().contains(&24.into()), "{found}");
}

#[test]
fn tune_heeds_the_goal_and_the_limits() {
    let folder = with_payload(4000);
    let tuned = |flags: &str| {
        folder.recogen(&format!("tune rle top.bin -o best.toml --json {flags}")).json()
    };
    let smallest = tuned("");
    assert_eq!(smallest["spec"]["code"], "toggle");
    assert_eq!(tuned("--goal load-time --memory-rate 400")["spec"]["width"], 32);
    let limit = number(&smallest["luts"]) - 1.0;
    assert!(number(&tuned(&format!("--max-luts {limit}"))["luts"]) <= limit);
}

#[test]
fn bad_requests_are_refused_and_nothing_is_written() {
    let folder = with_payload(4000);
    for (line, reason) in [
        ("tune tfifo top.bin -o out", "error: tfifo is not a decompressor"),
        ("tune rle top.bin --max-luts 5 -o out", "within the limits"),
        ("tune huffman top.bin --set train=top.bin -o out", "tune without `train`"),
        ("tune rle top.bin -o top.bin", "would replace the input"),
        ("tune rle absent.bin -o out", "cannot read absent.bin"),
        ("compare top.bin --memory-rate 0", "the memory's rate must be"),
        ("compare top.bin --clock nan", "the clock must be"),
        ("compare top.bin --fifo 0", "the FIFO must hold"),
        ("compare top.bin --spec tfifo", "error: tfifo is not a decompressor"),
    ] {
        let message = folder.recogen(line).fails(2);
        assert!(message.contains(reason), "{line}: {message}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

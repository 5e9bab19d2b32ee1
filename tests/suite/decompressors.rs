//! Every decompressor's RTL against its model. The bench itself sends the short, long, stalled and
//! damaged streams.

use fastrand::Rng;
use recogen::Bitstream;

use crate::support::{Folder, benchmark_set, checkout, core, spec, verify};
use crate::verilog::lint;

const TARGETS: [&str; 9] =
    ["generic", "xc3s", "xc2v", "xc5v", "xc6s", "xc7", "xcup", "ice40", "ecp5"];

/// A spec with one value drawn for each key; `a|b` offers alternatives.
fn draw(rng: &mut Rng, choices: &str) -> String {
    let pick = |word: &str| match word.split_once('=') {
        Some((key, values)) => {
            format!("{key}={}", rng.choice(values.split('|').collect::<Vec<_>>()).unwrap())
        }
        None => word.to_owned(),
    };
    choices.split_whitespace().map(pick).collect::<Vec<_>>().join(" ")
}

/// Tests run in the package's folder.
const TRAINED: &str = "train=examples/demo-ice40.bin";

#[test]
fn lzss_on_every_target() {
    let rng = &mut Rng::with_seed(2);
    for target in TARGETS {
        let keys = "width=8|16|32 window=16|32|64|128 framing=checked|bare storage=shift";
        let lengths =
            rng.choice(["", "lengths=1,3,40|2,3,4,5,6,8,16,32", "max_length=5|300"]).unwrap();
        verify(&draw(rng, &format!("lzss target={target} {keys} {lengths}")), None);
    }
}

#[test]
fn lzss_with_a_window_in_ram() {
    for keys in [
        "width=8 window=4096",
        "width=16 window=16 storage=ram framing=bare",
        "width=32 window=1024",
    ] {
        verify(&format!("lzss {keys}"), None);
    }
}

#[test]
fn rle_with_every_code() {
    for keys in ["", "width=32 framing=bare", "code=toggle", "code=golomb group=256 framing=bare"] {
        verify(&format!("rle {keys}"), None);
    }
}

#[test]
fn huffman_with_its_table_loaded_or_fixed() {
    for keys in [
        "target=xc7",
        "input_width=8 max_length=16 framing=bare",
        &format!("input_width=32 min_length=3 max_length=9 {TRAINED}"),
    ] {
        verify(&format!("huffman {keys}"), None);
    }
}

#[test]
fn bitmask_with_every_kind_of_code() {
    for keys in [
        "",
        "placement=unaligned framing=bare",
        "width=32 entries=300 masks=2s,3f mask_coding=short runs=golomb framing=bare",
        "width=8 entries=1 masks=1s,4s mask_coding=short placement=unaligned",
        &format!("entries=5 masks=4f runs=none framing=bare {TRAINED}"),
    ] {
        verify(&format!("bitmask {keys}"), None);
    }
}

#[test]
fn parallel_with_each_rule_and_codec() {
    for keys in [
        "",
        "lanes=8 framing=bare max_length=16",
        "lanes=2 rule=slots block_words=20",
        "rule=slots codec=bitmask framing=bare",
        "lanes=8 codec=bitmask entries=256 block_words=100 framing=bare",
    ] {
        lint(&format!("parallel {keys}"));
        verify(&format!("parallel {keys}"), None);
    }
}

#[test]
fn lzh_with_its_least_and_largest_window() {
    for line in ["lzh window=512 target=ecp5", "lzh window=8192 framing=bare"] {
        lint(line);
        verify(line, None);
    }
}

/// A sample of the specs; `scripts/soak` takes many more.
#[test]
fn random_specs_pass_lint_and_the_bench() {
    let rng = &mut Rng::with_seed(5);
    let rounds = if std::env::var_os("RECOGEN_SOAK").is_some() { 100 } else { 1 };
    for _ in 0..rounds {
        for keys in [
            "bitmask width=8|16|32 entries=1|2|3|16|512 masks=1s|4s|2s,2f|3f,3s|4f,1s \
             mask_coding=full|short runs=mask|golomb|none placement=aligned|unaligned",
            "huffman input_width=8|16|32 min_length=1|2|7 max_length=9|12|16",
        ] {
            let train = if rng.bool() { TRAINED } else { "" };
            let line = draw(
                rng,
                &format!("{keys} framing=checked|bare target=generic|xc2v|ice40 {train}"),
            );
            lint(&line);
            verify(&line, None);
        }
        let lane =
            rng.choice(["max_length=9|16", "codec=bitmask lane_width=8|16 entries=2|64|256"]);
        let blocks = rng.choice(["", "block_words=16|33|8192"]).unwrap();
        let keys = "lanes=2|4 rule=beats|slots framing=checked|bare";
        let line = draw(rng, &format!("parallel {keys} {} {blocks}", lane.unwrap()));
        lint(&line);
        verify(&line, None);
    }
}

#[test]
fn a_trained_core_takes_only_files_made_with_the_same_table() {
    let folder = Folder::new();
    folder.write("specs/a.bin", [1, 1, 1, 1, 2, 2]);
    folder.write("specs/b.bin", [3, 3, 3, 3, 4, 4]);
    for core in ["huffman", "bitmask"] {
        folder.write("specs/a.toml", format!("core = '{core}'\ntrain = ['a.bin']"));
        folder.recogen("compress specs/a.toml specs/b.bin -o b.rcg").ok();
        folder.recogen("decompress b.rcg -o b.out").ok();
        assert_eq!(folder.read("b.out"), folder.read("specs/b.bin"));
        let other =
            folder.recogen(&format!("decompress {core} --set train=specs/b.bin b.rcg -o b.out"));
        assert!(other.fails(2).contains("made for other parameters"));
        let replacing = folder.recogen("compress specs/a.toml specs/b.bin -o specs/a.bin");
        assert!(replacing.fails(2).contains("would replace the input"));
        let absent =
            folder.recogen(&format!("generate {core} --set train=absent.bit -o out")).fails(2);
        assert!(
            absent.starts_with("error: train = ") && absent.contains("cannot read"),
            "{absent}"
        );
    }
}

#[test]
fn keys_that_do_not_go_together_are_refused() {
    for (line, reason) in [
        ("rle code=toggle width=16", "only code = \"flag\" can be wider"),
        ("rle group=4", "applies only with code = \"golomb\""),
        ("bitmask group=4", "applies only with runs = \"golomb\""),
        ("bitmask masks=2f mask_coding=short", "only a sliding mask"),
        ("bitmask masks=1s,2s,3s", "must be one or two of"),
        ("bitmask masks=5s", "must be one or two of"),
        ("parallel lanes=8 rule=slots", "are for 2 and 4 lanes"),
        ("parallel lanes=8 codec=bitmask lane_width=16", "at most 64 bits"),
        ("parallel entries=4", "applies only with codec = \"bitmask\""),
        ("huffman max_length=17", "must be from 9 to 16"),
    ] {
        let error = recogen::Core::new(&spec(line)).unwrap_err().to_string();
        assert!(error.contains(reason), "{line}: {error}");
    }
}

#[test]
fn another_kind_of_core_is_refused_without_blaming_the_file() {
    let folder = Folder::new();
    folder.write("top.bit", [0; 8]);
    for command in ["compress", "decompress"] {
        let message = folder.recogen(&format!("{command} tfifo top.bit -o out")).fails(2);
        assert_eq!(message, "error: tfifo is not a decompressor\n");
    }
}

#[test]
fn the_demo_bitstream() {
    let report = verify("examples/lzss.toml", Some(&checkout("examples/demo-ice40.bin")));
    assert!(report.number("compressed_bytes") < report.number("payload_bytes"));
}

/// Runs the benchmark set through the RTL, and guards its size and its rate in words a clock.
fn over_the_benchmark_set(line: &str, most_size: f64, least_rate: f64) {
    let files = benchmark_set();
    assert_eq!(files.len(), 20);
    let (mut size, mut words, mut cycles) = (0.0, [0.0; 2], [0.0; 2]);
    for (path, gzip_bytes) in &files {
        let report = verify(line, Some(path));
        let figure = |name| report.number(name).unwrap();
        size += (figure("compressed_bytes") / *gzip_bytes as f64).ln() / files.len() as f64;
        for set in 0..=usize::from(figure("payload_bytes") < 500e3) {
            words[set] += figure("words_per_clock") * figure("unstalled_cycles");
            cycles[set] += figure("unstalled_cycles");
        }
    }
    assert!(size.exp() <= most_size, "{line}: {} times gzip -9", size.exp());
    for set in 0..2 {
        assert!(words[set] / cycles[set] >= least_rate, "{line}: {}", words[set] / cycles[set]);
    }
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn lzss_over_the_benchmark_set() {
    over_the_benchmark_set("lzss", 1.58, 0.9);
    over_the_benchmark_set("lzss width=16", 1.75, 0.9);
    over_the_benchmark_set("lzss width=32", 2.2, 0.94);
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn bitmask_over_the_benchmark_set() {
    over_the_benchmark_set("bitmask", 1.5, 0.9);
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn flag_rle_over_the_benchmark_set() {
    over_the_benchmark_set("rle", 2.1, 0.9);
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn huffman_over_the_benchmark_set() {
    over_the_benchmark_set("huffman", 2.0, 0.9);
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn parallel_over_the_benchmark_set() {
    over_the_benchmark_set("parallel", 2.0, 29.0 / 32.0);
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn lzh_over_the_benchmark_set() {
    over_the_benchmark_set("lzh", 0.95, 30.0 / 32.0);
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn selection_by_savings_never_loses_to_frequency() {
    let mut wins = 0;
    for (path, _) in benchmark_set() {
        let file = Bitstream::read(&path).unwrap();
        for keys in ["", "width=32 entries=128 masks=2s,3s"] {
            let [savings, frequency] = ["savings", "frequency"].map(|selection| {
                core(&format!("bitmask {keys} selection={selection}"))
                    .compress(file.payload())
                    .unwrap()
                    .len()
            });
            assert!(savings <= frequency, "{path:?} {keys}: {savings} against {frequency}");
            wins += usize::from(savings < frequency);
        }
    }
    assert!(wins > 30, "{wins}");
}

#[test]
fn a_failure_gives_the_beat_the_seed_and_a_waveform() {
    let folder = Folder::with_core("lzss framing=bare");
    let file = "rtl/recogen_lzss__window.v";
    folder.write(file, folder.read(file).replace("? earlier :", "? ~earlier :"));
    let run = folder.recogen("verify lzss --set framing=bare --rtl . --seed 77 --json");
    assert!(run.stdout.contains(r#""passed": false"#), "{run:?}");
    let message = run.fails(1);
    assert!(
        message.starts_with("error: output beat ") && message.contains("seed:  77"),
        "{message}"
    );

    let path = message.lines().find_map(|line| line.trim().strip_prefix("VCD:")).unwrap().trim();
    let waveform = std::fs::read(path).unwrap();
    std::fs::remove_file(path).unwrap();
    let mut parser = vcd::Parser::new(&waveform[..]);
    let data = parser.parse_header().unwrap().find_var(&["TOP", "m_axis_tdata"]).unwrap().code;
    assert!(
        parser.any(|it| matches!(it.unwrap(), vcd::Command::ChangeVector(code, _) if code == data))
    );
}

#[test]
fn rtl_of_other_parameters_fails() {
    let folder = Folder::with_core("lzss framing=bare");
    assert!(folder.recogen("verify lzss --rtl .").fails(1).contains("no port `error`"));
    assert!(folder.recogen("verify lzss --rtl absent").fails(2).contains("no such file"));
}

//! The commands: what they print, what they write, and what they leave alone.

use std::fs;

use crate::support::{Folder, checkout};

fn with_bitstream() -> (Folder, Vec<u8>) {
    let (folder, payload) = (Folder::new(), fs::read(checkout("examples/demo-ice40.bin")).unwrap());
    folder.write("in.bin", &payload);
    (folder, payload)
}

#[test]
fn a_checked_file_describes_itself() {
    let (folder, payload) = with_bitstream();
    let made = folder.recogen("compress lzss --set width=32 in.bin -o packed --json").json();
    let found = folder.recogen("inspect packed --json").json();
    assert_eq!((&found["width"], &found["payload_bytes"]), (&32.into(), &payload.len().into()));
    assert_eq!(found["compressed_bytes"], made["compressed_bytes"]);
    folder.recogen("decompress packed -o out").ok();
    assert_eq!(fs::read(folder.join("out")).unwrap(), payload);
}

#[test]
fn a_bare_stream_needs_its_spec() {
    let (folder, payload) = with_bitstream();
    folder.recogen("compress lzss --set framing=bare in.bin -o packed").ok();
    for arguments in ["lzss --set framing=bare packed", "packed --spec lzss --set framing=bare"] {
        folder.recogen(&format!("decompress {arguments} -o out")).ok();
        assert_eq!(fs::read(folder.join("out")).unwrap(), payload);
    }
}

#[test]
fn bad_files_are_named_and_nothing_is_written() {
    let (folder, _) = with_bitstream();
    folder.write("odd", b"abc");
    folder.write("empty", b"");
    folder.recogen("compress lzss odd -o good").ok();
    let good = fs::read(folder.join("good")).unwrap();
    let flipped = |at: usize| [&good[..at], &[good[at] ^ 2], &good[at + 1..]].concat();
    folder.write("cut", &good[..good.len() - 1]);
    folder.write("version", flipped(4));
    folder.write("parameters", flipped(14));
    folder.write("body", flipped(good.len() - 1));
    let commands = [
        "compress lzss empty -o out",
        "compress lzss absent -o out",
        "compress lzss odd -o odd",
        "compress lzss --set width=16 --set framing=bare odd -o out",
        "decompress in.bin -o out",
        "decompress cut -o out",
        "decompress version -o out",
        "decompress parameters -o out",
        "decompress body -o out",
        "decompress lzss --set width=16 good -o out",
        "decompress lzss --set framing=bare good -o out",
        "inspect body",
        "generate absent.toml -o out",
        "generate in.bin -o out",
        "generate lzss --set width -o out",
        "cores lsz",
    ];
    insta::assert_snapshot!(
        commands.map(|it| format!("$ {it}\n{}", folder.recogen(it).fails(2))).join("\n")
    );
    assert!(!folder.join("out").exists() && folder.read("odd") == "abc");
}

#[test]
fn every_core_lists_its_keys() {
    let folder = Folder::new();
    for core in folder.recogen("cores --json").json().as_array().unwrap() {
        let text = folder.recogen(&format!("cores {}", core["name"].as_str().unwrap())).ok();
        let keys = core["keys"].as_array().unwrap();
        assert!(
            keys.len() > 3
                && keys.iter().all(|key| text.contains(key["allowed"].as_str().unwrap()))
        );
    }
    assert!(folder.recogen("completions bash").ok().contains("--set"));
}

#[test]
fn estimate_has_its_totals_at_the_top() {
    for flags in ["", "--fast"] {
        let found = Folder::new()
            .recogen(&format!("estimate lzss --set framing=bare --json {flags}"))
            .json();
        assert!(found["luts"].as_u64() > Some(20) && found["ffs"].as_u64() > Some(20), "{found}");
        assert_eq!(found["brams"], 0);
    }
}

#[test]
fn generating_again_removes_only_our_own_stale_files() {
    let folder = Folder::with_core("lzss target=xc7");
    folder.write("rtl/mine.v", "// mine");
    folder.write("rtl/recogen_lzss__crc32.v", "// edited");
    folder.recogen("generate lzss --set framing=bare --set storage=ram -o .").ok();
    let left = [
        "rtl/mine.v",
        "rtl/recogen_lzss.v",
        "rtl/recogen_lzss__crc32.v",
        "rtl/recogen_lzss__window.v",
    ];
    assert_eq!(folder.verilog(&["rtl", "sim"]), left);
}

#[test]
fn a_file_of_the_user_is_not_overwritten() {
    let folder = Folder::new();
    folder.write("README.md", "mine");
    assert!(
        folder.recogen("generate lzss --set name=README -o .").fails(2).contains("did not write")
    );
    assert!(folder.read("README.md") == "mine" && !folder.join("rtl").exists());
}

//! Specs as people write and save them, and what they are told when one is wrong.

use crate::support::Folder;

const SPEC: &str = "# Größe\ncore = \"lzss\"\nwidth = 16\nlengths = [2, 3, 9]\n";

fn generated(spec: &[u8]) -> String {
    let folder = Folder::new();
    folder.write("spec.toml", spec);
    folder.recogen("generate spec.toml -o out").ok();
    folder.read("out/recogen_lzss.json")
}

#[test]
fn every_way_of_saving_gives_the_same_core() {
    let windows = format!("\u{FEFF}{}", SPEC.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(bytes).collect();
    let saved: [Vec<u8>; 6] = [
        windows.clone().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        SPEC.chars().map(|latin1| latin1 as u8).collect(),
        SPEC.replace("lzss", "LZSS").into(),
        SPEC.trim_end().replace("16", "\"16\"").into(),
    ];
    let clean = generated(SPEC.as_bytes());
    for (number, spec) in saved.iter().enumerate() {
        assert_eq!(generated(spec), clean, "variant {number}");
    }
}

#[test]
fn flags_give_the_same_core_and_override_the_file() {
    let folder = Folder::new();
    folder.write("spec.toml", SPEC.replace("16", "32"));
    for arguments in ["LZSS --set width=16 --set lengths=2,3,9", "spec.toml --set width=16"] {
        folder.recogen(&format!("generate {arguments} -o out")).ok();
        assert_eq!(folder.read("out/recogen_lzss.json"), generated(SPEC.as_bytes()));
    }
}

#[test]
fn errors_name_the_key_the_line_and_what_is_allowed() {
    let specs = [
        "",
        "width = 8",
        "core = \"lzs\"",
        "core = \"lzss\"\nwidth = ",
        "core = \"lzss\"\nwindw = 32",
        "core = \"lzss\"\n[lzss]\nwidth = 8",
        "core = \"lzss\"\n\nwindow = 33",
        "core = \"lzss\"\nwidth = -8",
        "core = \"lzss\"\nwidth = 8\nwidth = 16",
        "core = \"lzss\"\ntarget = \"xc7a35t\"",
        "core = \"lzss\"\nlengths = [4, 2]",
        "core = \"lzss\"\nwindow = 4096\nmax_length = 100",
        "core = \"lzss\"\nlengths = [2, 3]\nmax_length = 4",
        "core = \"lzss\"\nname = \"wire\"",
        "core = \"lzss\"\nspec_version = 2",
        "core =\u{A0}\"lzss\"",
        "core = “lzss”",
        "\u{200B}core = \"lzss\"",
    ];
    let folder = Folder::new();
    let message = |spec| {
        folder.write("spec.toml", spec);
        folder.recogen("generate spec.toml -o out").fails(2)
    };
    insta::assert_snapshot!(specs.map(message).join("\n"));
    assert!(!folder.join("out").exists());
}

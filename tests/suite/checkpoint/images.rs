//! State maps, and `inspect --map`. The fixtures stand for what users have stored.

use std::fs;

use serde_json::{Value, json};

use super::design;
use crate::support::{Folder, checkout};

fn stored() -> (Folder, Vec<u8>) {
    let (folder, fixtures) = (Folder::new(), checkout("tests/fixtures/checkpoint-v1"));
    fs::copy(fixtures.join("counter.map.json"), folder.join("map.json")).unwrap();
    (folder, fs::read(fixtures.join("image.bin")).unwrap())
}

#[test]
fn an_image_and_a_map_of_version_1_open_as_binary_or_text() {
    let (folder, image) = stored();
    let words = image.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word));
    let text: String = words.map(|word| format!("{word:08X}\r\n")).collect();
    for file in [image, format!("\u{FEFF}// 0x00000000\r\n{text}").into_bytes()] {
        folder.write("image", file);
        let state = folder.recogen("inspect image --map map.json --json").json();
        assert_eq!(state["registers"], json!({"count": "0x0a5", "odd": "0xb"}));
        assert_eq!(state["memories"]["log"], json!({"2": "0x12000000a4", "3": "0x12000000a3"}));
    }
    let shown = folder.recogen("inspect image --map map.json").ok();
    assert!(
        shown.contains("\ncount = 0x0a5\n") && shown.contains("\nlog[3] = 0x12000000a3"),
        "{shown}"
    );
}

#[test]
fn the_stored_design_still_gets_the_stored_layout() {
    let folder = Folder::with_core("tests/fixtures/checkpoint-v1/counter.toml");
    assert_eq!(folder.read("counter.map.json"), stored().0.read("map.json"));
}

#[test]
fn an_image_that_does_not_fit_is_refused() {
    let (folder, image) = stored();
    let changed = |at: usize, mask: u8| {
        let mut image = image.clone();
        image[at] ^= mask;
        image
    };
    let cases = [
        (changed(0, 1), "its fingerprint is"),
        (changed(3, 0x30), "format version 1"),
        (image[..20].to_vec(), "it has 5 words, and the map has 6"),
        ([&image[..], &[0; 4]].concat(), "it has 7 words"),
        (image[..23].to_vec(), "no whole number"),
        (image.chunks(4).flat_map(|word| word.iter().rev()).copied().collect(), "swapped"),
        (Vec::new(), "empty"),
    ];
    for (file, message) in cases {
        folder.write("image", file);
        let error = folder.recogen("inspect image --map map.json").fails(2);
        assert!(error.contains(message), "{error}");
    }

    folder.write("image", image);
    let map = folder.read("map.json");
    let maps = [
        (map.replace("\"image_bit\": 32", "\"image_bit\": 99999"), "has been changed"),
        (map.replace("\"format_version\": 1", "\"format_version\": 2"), "newer recogen"),
        ("{}".into(), "not a state map"),
    ];
    for (map, message) in maps {
        folder.write("map.json", map);
        let error = folder.recogen("inspect image --map map.json").fails(2);
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn the_map_accounts_for_every_register_and_memory() {
    let map = |top, keys| -> Value {
        let folder = Folder::with_core(&design(top, keys));
        serde_json::from_str(&folder.read("recogen_checkpoint.map.json")).unwrap()
    };
    let registers = map("registers", "exclude=sum");
    let left_out = json!([
        {"name": "sum", "reason": "excluded"},
        {"name": "watched", "reason": "reaches no output"},
    ]);
    assert_eq!(registers["left_out"], left_out);
    let parts = |name: &str| {
        let mut all = registers["registers"].as_array().unwrap().iter();
        all.find(|it| it["name"] == name).unwrap()["parts"].clone()
    };
    assert_eq!(parts("twin_a"), parts("twin_b"));
    assert_eq!(parts("partly")[0], json!({"bit": 0, "width": 2, "constant": 0}));

    let memories = map("memories", "exclude=ti*");
    let left_out = memories["left_out"].as_array().unwrap();
    assert!(left_out.contains(&json!({"name": "squares", "reason": "never written"})));
    assert!(left_out.contains(&json!({"name": "tiny", "reason": "excluded"})));
    assert_eq!(memories["memories"].as_array().unwrap().len(), 5);
}

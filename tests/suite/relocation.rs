//! `inspect` on packets, `relocate`, and the relocator.

use std::fs;

use crate::support::{Folder, RECOGEN, core, corpus, run, verify};
use crate::verilog::{lint, snapshot};

const EXAMPLE: &str = "examples/relocator-zynq.toml";
const DEVICE: &str = "format_version = 1\nname = 'tiny'\nbottom_rows = 0\n\
    rows = ['IO CLBLL_L BRAM_R CLBLL_L BRAM_R CLBLL_L BRAM_R IO']";

/// Two frames for column 30 of row 1 of an xc7z020.
pub fn partial() -> Vec<u8> {
    stream(0x0372_7093, 0x0040_0F00)
}

fn stream(idcode: u32, far: u32) -> Vec<u8> {
    let frames = Vec::from_iter((0..303u32).map(|n| (n / 3).wrapping_mul(0x9E37_79B9)));
    let (mut words, mut crc) = (vec![!0, 0xAA99_5566, 0x3000_8001, 7], 0);
    for (register, values) in [(12, &[idcode][..]), (4, &[1]), (1, &[far]), (2, &frames)] {
        words.push(0x3000_0000 | register << 13 | values.len() as u32);
        words.extend(values);
        for bits in values.iter().map(|&value| u64::from(register) << 32 | u64::from(value)) {
            crc = (0..37)
                .fold(crc, |crc, n| crc >> 1 ^ (((crc ^ (bits >> n) as u32) & 1) * 0x82F6_3B78));
        }
    }
    words.extend([0x3000_0001, crc, 0x3000_8001, 13, 0x2000_0000]);
    words.into_iter().flat_map(u32::to_be_bytes).collect()
}

#[test]
fn the_command_lists_moves_and_refuses() {
    let folder = Folder::new();
    folder.write("in.bin", partial());
    let places = folder.recogen("relocate in.bin --list").ok();
    assert!(places.contains("--columns -2 --rows 1: column 28 of row 2\n"), "{places}");
    folder.recogen("relocate in.bin --columns -2 --rows 1 -o out.bin").ok();
    assert_eq!(fs::read(folder.join("out.bin")).unwrap(), stream(0x0372_7093, 28 << 7));
    let report = folder.recogen("inspect out.bin --json").json();
    assert!(report["region"]["first_row"] == 2 && report["crc_checks"] == 1, "{report}");

    let mut damaged = partial();
    damaged[500] ^= 1;
    folder.write("damaged.bin", damaged);
    assert!(folder.recogen("inspect damaged.bin").fails(1).contains("CRC"));
    for (arguments, reason) in [
        ("in.bin --columns 1 -o no", "other column kinds"),
        ("in.bin --rows 2 -o no", "off the device"),
        ("in.bin --device xc7z010 -o no", "not that of xc7z010"),
        ("in.bin -o in.bin", "would replace the input"),
        ("damaged.bin -o no", "CRC"),
    ] {
        let error = folder.recogen(&format!("relocate {arguments}")).fails(2);
        assert!(error.contains(reason) && !folder.join("no").exists(), "{arguments}: {error}");
    }
}

#[test]
fn a_device_file_serves_the_command_and_the_core() {
    let folder = Folder::new();
    folder.write("tiny.toml", DEVICE);
    folder.write("in.bin", stream(0x0365_1093, 1 << 7));
    assert!(folder.recogen("relocate in.bin --list").fails(2).contains("unknown device"));
    folder.recogen("relocate in.bin --device tiny.toml --columns 4 -o out.bin").ok();
    assert_eq!(fs::read(folder.join("out.bin")).unwrap(), stream(0x0365_1093, 5 << 7));
    let report =
        folder.recogen("verify relocator --set device=tiny.toml --input in.bin --json").json();
    assert_eq!(report["places"], 3);
}

#[test]
fn the_core_moves_and_refuses_as_the_command_does() {
    for line in [EXAMPLE, "relocator device=xc7a100t"] {
        lint(line);
        assert!(verify(line, None).number("streams").unwrap() > 1000.0);
    }
    snapshot("relocator", "relocator device=xc7z010");
}

#[test]
fn the_core_is_within_its_budget() {
    let (counted, formula) =
        (core(EXAMPLE).estimate().unwrap(), core(EXAMPLE).estimate_fast().unwrap());
    assert!(counted.luts <= 450 && counted.brams == 0, "{counted}");
    assert!(counted.luts.abs_diff(formula.luts) * 5 <= counted.luts, "{formula}");
}

/// The core must give the command's bytes at every place, so the vendor oracles hold for it too.
#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn the_core_moves_vendor_files() {
    for (name, places) in [("uart-pr1", 25.0), ("sobel-m1", 3.0)] {
        let report =
            verify(EXAMPLE, Some(&corpus(&format!("bitstreams/xc7z020-partial-{name}.bit"))));
        assert_eq!(report.number("places"), Some(places));
        assert!(report.number("words_per_clock").unwrap() > 0.999);
    }
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn every_vendor_crc_verifies_and_only_7_series_partials_move() {
    let (folder, mut seen) = (Folder::new(), 0);
    for file in fs::read_dir(corpus("bitstreams")).unwrap().map(|file| file.unwrap().path()) {
        let name = file.file_name().unwrap().to_str().unwrap();
        if !["xc5v", "xc6v", "xc7", "xczu"].iter().any(|family| name.starts_with(family)) {
            continue;
        }
        seen += 1;
        let recogen =
            |arguments: &str| run(folder.command(RECOGEN).args(arguments.split(' ')).arg(&file));
        let report = recogen("inspect --json").json();
        assert!(
            report["crc_checks"] != 0 && report["crc_errors"] == 0 && report["damage"].is_null()
        );
        let reason = match name {
            _ if name.contains("vendorcompressed") => "vendor-compressed",
            _ if !name.starts_with("xc7") => "only 7-series",
            _ if name.contains("-full-") => "this is a full bitstream",
            _ => {
                let place = &recogen("relocate --list --json").json()["places"][0];
                let [columns, rows] = ["columns", "rows"].map(|key| place[key].as_i64().unwrap());
                recogen(&format!("relocate --columns {columns} --rows {rows} -o there")).ok();
                folder
                    .recogen(&format!(
                        "relocate there --columns {} --rows {} -o back",
                        -columns, -rows
                    ))
                    .ok();
                assert!(
                    fs::read(folder.join("back")).unwrap() == fs::read(&file).unwrap(),
                    "{name}"
                );
                continue;
            }
        };
        assert!(recogen("relocate --list").fails(2).contains(reason), "{name}");
    }
    assert!(seen >= 16);
}

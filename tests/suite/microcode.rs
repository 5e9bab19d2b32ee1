//! The `microcode` core. Its bench compares every cared-for bit, and times every jump.

use crate::support::{Folder, control_store, core, corpus, verify};
use crate::verilog::{lint, snapshot};

/// The spec line for an image with this text, and the folder that holds it.
fn with_image(text: impl AsRef<[u8]>, keys: &str) -> (String, Folder) {
    let folder = Folder::new();
    (format!("microcode image={} {keys}", folder.write("rom.mem", text).display()), folder)
}

fn ratio(line: &str) -> f64 {
    core(line).estimate_fast().unwrap().details.number("ratio").unwrap()
}

#[test]
fn the_example_with_its_listed_targets() {
    lint("examples/microcode.toml");
    snapshot("microcode", "examples/microcode.toml");
    assert!(verify("examples/microcode.toml", None).number("words_compared") > Some(1000.0));
}

#[test]
fn images_of_every_shape() {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..400).map(|_| rng.u8(..)).collect();
    let runs = ["00ff00\n".repeat(700), "80ff13\n".repeat(3), "80ff0x\n".repeat(321)].concat()
        + &control_store(200, 6, 0);
    let cases = [
        with_image("1", ""),
        with_image(control_store(33, 5, 20), "restart_interval=1"),
        with_image(control_store(1024, 70, 30), ""),
        with_image(control_store(40, 512, 0), "restart_interval=512"),
        with_image(noise, "width=32 format=raw targets=7,99"),
        with_image(runs, "restart_interval=256"),
    ];
    for (line, _folder) in cases {
        lint(&line);
        verify(&line, None);
        assert!(ratio(&line) <= 1.0 || line.contains("targets"), "{line}");
    }
}

#[test]
fn resolving_dont_cares_beats_filling_them_with_zeros() {
    let image = control_store(1024, 64, 30);
    let [resolved, zeros] =
        [image.clone(), image.replace('x', "0")].map(|it| ratio(&with_image(it, "").0));
    assert!(resolved < 0.85 * zeros, "{resolved} against {zeros}");
}

#[test]
fn stored_bits_are_no_fewer_than_those_in_the_verilog() {
    let (line, _image) = with_image(control_store(1024, 70, 30), "");
    let folder = Folder::with_core(&line);
    let text: String = folder.verilog(&["rtl"]).iter().map(|file| folder.read(file)).collect();
    let entries = text.split(']').filter_map(|it| {
        it.trim_start().strip_prefix("= ")?.split_once("'h")?.0.parse::<f64>().ok()
    });
    let (written, claimed) = (
        entries.sum::<f64>(),
        core(&line).estimate_fast().unwrap().details.number("stored_bits").unwrap(),
    );
    assert!(
        written <= claimed && claimed <= written + 70.0,
        "{claimed} claimed, {written} written"
    );
}

#[test]
fn verify_finds_a_wrong_bit() {
    let folder = Folder::new();
    folder.write("rom.mem", control_store(64, 20, 0));
    folder.recogen("generate microcode --set image=rom.mem -o .").ok();
    let image = folder.read("rom.mem");
    let at = 21 * 40 + 19;
    folder.write(
        "rom.mem",
        [&image[..at], if &image[at..=at] == "0" { "1" } else { "0" }, &image[at + 1..]].concat(),
    );
    let mut command = folder.command(crate::support::RECOGEN);
    command
        .args("verify microcode --set image=rom.mem --rtl .".split(' '))
        .env("TMPDIR", folder.path());
    assert!(
        crate::support::run(&mut command).fails(1).contains("bit 0 of word 40 is not the image's")
    );
}

#[test]
fn a_small_image_is_said_to_be_cheaper_plain() {
    let cost = core("examples/microcode.toml").estimate().unwrap();
    let cost = serde_json::to_value(cost).unwrap();
    assert!(
        cost["cheaper"] == "the plain ROM" && cost["plain_luts"].as_u64() < cost["luts"].as_u64(),
        "{cost}"
    );
}

#[test]
fn keys_that_do_not_fit_the_image() {
    let folder = Folder::new();
    folder.write("rom.mem", "a5\n3c\n");
    for (keys, message) in [
        ("", "no `image`"),
        ("--set image=absent.mem", "cannot read absent.mem"),
        ("--set image=rom.mem --set targets=2", "2 is past the image's 2 words"),
        ("--set image=rom.mem --set targets=1 --set restart_interval=4", "only with no `targets`"),
        ("--set image=rom.mem --set width=4", "rom.mem: line 1"),
    ] {
        let error = folder.recogen(&format!("generate microcode -o out {keys}")).fails(2);
        assert!(error.contains(message), "{error}");
    }
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn real_control_stores_are_within_their_sizes() {
    for (file, most) in [
        ("m68k-nanorom-336x68.mem", 0.72),
        ("m68k-microrom-1024x17.mem", 0.55),
        ("mcl86-microcode-4096x32.coe", 0.55),
    ] {
        let line = format!("microcode image={}", corpus("roms").join(file).display());
        verify(&line, None);
        assert!(ratio(&line) <= most, "{file}: {}", ratio(&line));
    }
}

//! Real CPUs that run a real program.

use std::fs;

use crate::firmware::compile;
use crate::support::{Folder, checkout, cpu, run};

/// A folder with the program, and `soc.toml` for this CPU. Also returns the Verilog files.
fn system(name: &str) -> (Folder, Vec<String>) {
    let folder = Folder::new();
    compile(&folder, "workload.c");
    let mut files = match name {
        "picorv32" => vec![cpu(name).join("picorv32.v")],
        "vexriscv" => vec![cpu(name).join("VexRiscv.v")],
        _ => fs::read_dir(cpu(name).join("rtl")).unwrap().map(|it| it.unwrap().path()).collect(),
    };
    files.sort();
    files.push(checkout("tests/designs/soc.v"));
    let files: Vec<String> = files.iter().map(|path| path.display().to_string()).collect();
    let spec =
        format!("core = 'checkpoint'\ntop = 'soc'\nsources = {files:?}\ndefines = ['{name}']");
    folder.write("soc.toml", spec);
    (folder, files)
}

/// Simulates in Icarus, and checks the reports against the same program in Rust.
fn check_results(
    folder: &Folder,
    flags: &[String],
    files: &[String],
    bench: &str,
    fewest: usize,
) -> String {
    let bench = checkout("tests/verilog").join(bench);
    run(folder.command("iverilog").args(["-o", "bench"]).args(flags).arg(bench).args(files)).ok();
    let log = run(folder.command("vvp").arg("bench")).ok();
    let found: Vec<&str> = log.lines().filter_map(|line| line.strip_prefix("result ")).collect();
    assert!(found.len() >= fewest, "{log}");

    let (mut x, mut sum, mut bytes, mut halves) = (1_u32, 0_u32, [0_u8; 8], [0_i16; 4]);
    for result in found {
        x ^= x << 13;
        x ^= x >> 17;
        x ^= x << 5;
        bytes[x as usize & 7] = (x >> 8) as u8;
        if x & 8 != 0 {
            halves[x as usize & 3] = (x >> 16) as i16;
        }
        sum = sum.wrapping_add_signed(
            i32::from(bytes[x as usize >> 29]) + i32::from(halves[x as usize >> 30]),
        );
        assert_eq!(result, format!("{:08x}", sum ^ x), "{log}");
    }
    log
}

fn resumes_with_each_method(name: &str) {
    let (folder, files) = system(name);
    let flags = [format!("-D{name}"), "-DSERV_CLEAR_RAM".into(), "-ssoc_results".into()];
    check_results(&folder, &flags, &files, "soc_results.v", 2);
    for method in ["scan", "shadow", "mapped"] {
        let report =
            folder.recogen(&format!("verify soc.toml --json --set method={method}")).json();
        // The two tools number SERV's unnamed blocks differently.
        let unprobed = if name == "serv" { 6 } else { 0 };
        assert!(
            report["checkpoints"] == 100 && report["signals_not_probed"] == unprobed,
            "{report}"
        );
    }
}

#[test]
fn picorv32() {
    resumes_with_each_method("picorv32");
}

#[test]
fn serv() {
    resumes_with_each_method("serv");
}

#[test]
fn vexriscv() {
    resumes_with_each_method("vexriscv");
}

#[test]
fn an_image_of_one_method_restores_with_another() {
    let (folder, _) = system("picorv32");
    for keys in ["scan --set chains=16", "shadow --set target=xc7", "mapped --set target=ice40"] {
        let name = keys.split(' ').next().unwrap();
        folder
            .recogen(&format!("generate soc.toml -o . --set name={name} --set method={keys}"))
            .ok();
    }
    let map = folder.read("scan.map.json");
    assert!(map == folder.read("shadow.map.json") && map == folder.read("mapped.map.json"));
    let words = serde_json::from_str::<serde_json::Value>(&map).unwrap()["words"].as_u64().unwrap();
    let sizes = [("WORDS", words), ("ADDRESS_BITS", 14), ("HANDOVERS", 3), ("CYCLES", 400)];
    let flags = sizes.map(|(name, value)| format!("-Pcheckpoint_relay.{name}={value}"));
    let log = check_results(&folder, &flags, &folder.verilog(&["rtl"]), "checkpoint_relay.v", 10);
    assert!(log.contains("errors 000"), "{log}");

    let state = folder.recogen("inspect image.hex --map mapped.map.json --json").json();
    assert_eq!(state["memories"]["cpu.cpuregs"]["2"].as_str().unwrap()[..8], *"0x00000f");
}

#[test]
fn picorv32_is_within_its_lut_budget() {
    let folder = Folder::new();
    fs::copy(cpu("picorv32").join("picorv32.v"), folder.join("cpu.v")).unwrap();
    for (method, per_flop) in [("scan", 1), ("shadow", 2)] {
        let keys = format!("--set sources=cpu.v --set top=picorv32 --set method={method}");
        let cost = folder.recogen(&format!("estimate checkpoint --json {keys}")).json();
        let [extra, flops] = ["extra_luts", "original_ffs"].map(|it| cost[it].as_u64().unwrap());
        assert!((1..=per_flop * flops + 200).contains(&extra), "{cost}");
    }
}

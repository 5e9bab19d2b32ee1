//! External tools: awkward paths work, and a tool that is missing or old says what to install.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Folder, RECOGEN, Run, checkout, run};

struct Need {
    arguments: &'static str,
    command: &'static str,
    variable: &'static str,
    /// What the last release that is too old prints as its version.
    old: &'static str,
    advice: &'static str,
}

const NEEDS: &[Need] = &[
    Need {
        arguments: "verify lzss",
        command: "verilator",
        variable: "RECOGEN_VERILATOR",
        old: "Verilator 5.004 2022-12-14 rev v5.004",
        advice: "Install Verilator 5.006 or newer",
    },
    Need {
        arguments: "estimate lzss",
        command: "yosys",
        variable: "RECOGEN_YOSYS",
        old: "Yosys 0.22 (git sha1 f109fa3d4c5)",
        advice: "Install Yosys 0.23 or newer",
    },
];

/// Commands that need no tool, in an order in which they work.
const SELF_SUFFICIENT: &[&str] = &[
    "generate lzss -o core",
    "estimate lzss --fast",
    "compress lzss payload -o packed",
    "decompress packed -o unpacked",
    "inspect packed",
];

/// Runs recogen with nothing on `PATH` but the folder's `bin`.
fn isolated(folder: &Folder, arguments: &str, variables: &[(&str, &str)]) -> Run {
    let mut command = folder.command(RECOGEN);
    command.env_clear().env("PATH", folder.join("bin")).env("RECOGEN_CACHE", folder.join("cache"));
    run(command.envs(variables.iter().copied()).args(arguments.split(' ')))
}

#[track_caller]
fn assert_advises(need: &Need, outcome: Run, cause: &str) {
    let error = outcome.fails(3);
    for words in [cause, need.advice, &format!("apt install {}", need.command), need.variable] {
        assert!(error.contains(words), "{words:?} is not in: {error}");
    }
}

#[test]
fn a_missing_tool_says_what_to_install() {
    for need in NEEDS {
        let folder = Folder::new();
        assert_advises(need, isolated(&folder, need.arguments, &[]), "cannot find");
        let misnamed = isolated(&folder, need.arguments, &[(need.variable, "no/such tool")]);
        assert_advises(need, misnamed, "is not a program");
    }
}

#[test]
fn an_old_or_broken_tool_says_what_to_install() {
    for need in NEEDS {
        for (body, cause) in [
            (format!("echo '{}'", need.old).as_str(), "too old"),
            ("echo 'Other 9.9'", "does not report"),
            ("exit 127", "does not run"),
        ] {
            let folder = Folder::new();
            // A program written by this process could still be open in a child of another test.
            folder.write("script", format!("#!/bin/sh\n{body}\n"));
            fs::create_dir(folder.join("bin")).unwrap();
            let tool = folder.join("bin").join(need.command);
            run(folder.command("cp").arg("script").arg(&tool)).ok();
            fs::set_permissions(tool, fs::Permissions::from_mode(0o755)).unwrap();
            assert_advises(need, isolated(&folder, need.arguments, &[]), cause);
        }
    }
}

#[test]
fn a_missing_compiler_says_what_to_install() {
    let folder = Folder::new();
    let verify = run(folder.command(RECOGEN).args(["verify", "lzss"]).env("CXX", "no-such-c++"));
    assert!(verify.fails(3).contains("apt install g++"));
}

#[test]
fn generating_and_compressing_need_no_tool() {
    let folder = Folder::new();
    folder.write("payload", "some bytes, some bytes");
    for arguments in SELF_SUFFICIENT {
        isolated(&folder, arguments, &[]).ok();
    }
    assert_eq!(folder.read("unpacked"), folder.read("payload"));
}

#[test]
fn paths_may_hold_spaces_and_any_letters() {
    let folder = Folder::new();
    let [home, cache, temporary, tools] =
        ["Jürgen's Entwürfe", "缓存 (1)", "temp är $x", "mes outils"].map(|name| {
            fs::create_dir(folder.join(name)).unwrap();
            folder.join(name)
        });
    for need in NEEDS {
        symlink(which::which(need.command).unwrap(), tools.join(need.command)).unwrap();
    }
    let recogen = |arguments: &[&str]| {
        let mut command = folder.command(RECOGEN);
        command.envs(NEEDS.iter().map(|need| (need.variable, tools.join(need.command))));
        command.env("RECOGEN_CACHE", &cache).env("TMPDIR", &temporary);
        run(command.current_dir(&home).args(arguments).arg("--json")).json()
    };
    let (spec, input, core) = ("mój rdzeń.toml", "поток 1.bin", "kärna ut/första");
    let payload = &fs::read(checkout("examples/demo-ice40.bin")).unwrap()[..4000];
    fs::write(home.join(input), payload).unwrap();
    fs::write(home.join(spec), "core = 'lzss'\nframing = 'bare'\n").unwrap();

    recogen(&["generate", spec, "-o", core]);
    recogen(&["compress", spec, input, "-o", "comprimé 1"]);
    let packed = fs::read(home.join("comprimé 1")).unwrap();
    assert_eq!(crate::support::core("lzss framing=bare").decompress(&packed).unwrap(), payload);
    let verified =
        recogen(&["verify", spec, "--rtl", core, "--input", input, "--vcd", "波 形.vcd"]);
    assert_eq!(verified["payload_bytes"], payload.len());
    assert!(fs::metadata(home.join("波 形.vcd")).unwrap().len() > 0);
    assert!(recogen(&["estimate", spec])["luts"].as_u64().unwrap() > 0);

    assert!(cache.join("v1").is_dir(), "the cache went elsewhere");
    assert_eq!(fs::read_dir(temporary).unwrap().count(), 0, "temporary files are left");
}

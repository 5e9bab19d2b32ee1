//! recogen installs outside the checkout, and then needs neither its sources nor any other tool.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use tempfile::tempdir;

use crate::support;

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
/// Outlives the tests, so that the dependencies are built only once.
const BUILD: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/install");
static BUILD_IN_USE: Mutex<()> = Mutex::new(());

#[test]
fn from_the_package() {
    let _guard = BUILD_IN_USE.lock().unwrap_or_else(PoisonError::into_inner);
    let (source, root) = (tempdir().unwrap(), tempdir().unwrap());
    let name = concat!("recogen-", env!("CARGO_PKG_VERSION"));
    run(cargo().args(["package", "--locked", "--allow-dirty", "--no-verify"]));
    let package = format!("{BUILD}/package/{name}.crate");
    run(Command::new("tar").args(["-xzf", &package]).current_dir(&source));

    run(install(root.path()).arg("--path").arg(source.path().join(name)));
    source.close().unwrap();
    works_alone(root.path());
}

#[test]
fn from_a_git_url() {
    let _guard = BUILD_IN_USE.lock().unwrap_or_else(PoisonError::into_inner);
    let (repository, root) = (tempdir().unwrap(), tempdir().unwrap());
    // A repository of its own holds the tree as it is now, committed or not.
    for action in [&["init"][..], &["add", "--all"], &["commit", "--message=Snapshot"]] {
        let mut git = Command::new("git");
        git.env_clear().env("PATH", std::env::var_os("PATH").unwrap()).current_dir(CHECKOUT);
        git.env("GIT_DIR", repository.path().join(".git")).env("GIT_WORK_TREE", CHECKOUT);
        run(git.args(["-c", "user.name=recogen", "-c", "user.email=recogen@invalid"]).args(action));
    }

    run(install(root.path()).arg("--git").arg(format!("file://{}", repository.path().display())));
    repository.close().unwrap();
    fs::remove_dir_all(cargo_home().join("git")).unwrap();
    works_alone(root.path());
}

fn works_alone(root: &Path) {
    let recogen = |line: &str| {
        let mut command = Command::new(root.join("bin/recogen"));
        run(command.env_clear().env("PATH", "").current_dir(root).args(line.split(' ')));
    };
    recogen("generate lzss --set target=xc7 -o core");
    let verilog = fs::read_to_string(root.join("core/rtl/recogen_lzss.v")).unwrap();
    assert!(verilog.contains("module recogen_lzss ("));

    let bitstream = include_bytes!("../../examples/demo-ice40.bin");
    fs::write(root.join("in.bin"), bitstream).unwrap();
    recogen("compress lzss in.bin -o packed");
    recogen("decompress packed -o out.bin");
    assert!(fs::read(root.join("packed")).unwrap().len() < bitstream.len());
    assert!(fs::read(root.join("out.bin")).unwrap() == bitstream);
}

fn install(root: &Path) -> Command {
    // Each install comes from a new path, so earlier builds of recogen itself would only pile up.
    run(cargo().args(["clean", "--locked", "--package", "recogen"]));
    let mut command = cargo();
    command.args(["install", "--locked", "--debug", "--root"]).arg(root);
    command
}

fn cargo() -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(CHECKOUT).env("CARGO_HOME", cargo_home()).env("CARGO_TARGET_DIR", BUILD);
    command.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0").env("CARGO_INCREMENTAL", "0");
    command
}

/// Shares the user's settings and downloads, but keeps our git checkouts out of their home.
fn cargo_home() -> PathBuf {
    let home = Path::new(BUILD).join("home");
    let users = std::env::var_os("CARGO_HOME")
        .map_or_else(|| dirs::home_dir().unwrap().join(".cargo"), PathBuf::from);
    fs::create_dir_all(&home).unwrap();
    for name in ["registry", "config", "config.toml", ".package-cache"] {
        let (shared, link) = (users.join(name), home.join(name));
        if shared.exists() && !link.is_symlink() {
            std::os::unix::fs::symlink(shared, link).unwrap();
        }
    }
    home
}

#[track_caller]
fn run(command: &mut Command) {
    support::run(command).ok();
}

//! Project files, `generate --check` and JUnit XML.

use crate::support::{Folder, RECOGEN, checkout, run, venv};

const PROJECT: &str = "target = 'xc7'
[[cores]]
core = 'select'
name = 'one'
[[cores]]
spec = 'specs/chain.toml'
name = 'two'
";

fn project() -> Folder {
    let folder = Folder::new();
    folder.write("p.toml", PROJECT);
    folder.write("specs/chain.toml", "core = 'read-chain'\nname = 'x'\ntarget = 'generic'");
    folder.recogen("generate p.toml -o out").ok();
    folder
}

#[test]
fn rtl_out_is_current() {
    let mut command = std::process::Command::new(RECOGEN);
    let line = "generate examples/project.toml -o rtl-out --check";
    let run = run(command.current_dir(checkout("")).args(line.split(' ')));
    assert_eq!(run.status, 0, "recogen {line}\n{}{}", run.stdout, run.stderr);
}

#[test]
fn the_nearest_key_wins_and_errors_name_their_line() {
    let folder = project();
    assert!(folder.read("out/one/one.json").contains("\"xc7\""));
    assert!(folder.read("out/two/two.json").contains("\"generic\""));
    folder.recogen("generate p.toml --set target=ecp5 -o out").ok();
    assert!(folder.read("out/two/two.json").contains("\"ecp5\""));

    assert!(folder.recogen("generate p.toml --set name=a -o x").fails(2).contains("two cores"));
    assert!(folder.recogen("estimate p.toml").fails(2).contains("a project"));
    folder.write("p.toml", format!("{PROJECT}slots = 1\n"));
    assert!(folder.recogen("generate p.toml -o x").fails(2).contains("p.toml, line 8: slots = 1"));
    assert!(!folder.join("x").exists());
}

#[test]
fn check_finds_what_is_stale_and_changes_nothing() {
    let folder = project();
    let (top, check) = ("out/one/rtl/one.v", "generate p.toml -o out --check");
    folder.write(top, folder.read(top).replace('\n', "\r\n"));
    folder.recogen(check).ok();
    folder.recogen(&format!("{check} --set target=xc2v")).fails(1);
    folder.write(top, "// edited");
    let run = folder.recogen(check);
    assert!(run.status == 1 && run.stdout.contains(&format!("stale: {top}")), "{run:?}");
    assert_eq!(folder.read(top), "// edited");
    folder.recogen("generate p.toml -o absent --check").fails(1);
    assert!(!folder.join("absent").exists());
}

#[test]
fn verify_goes_on_after_a_failure_and_writes_junit() {
    const READ: &str = "import xml.etree.ElementTree as xml
suite = xml.parse('j.xml').find('testsuite')
print(suite.get('failures'), *[it.get('name') + ':' + it[0].tag for it in suite])";
    let folder = project();
    let read = || run(folder.command(venv().join("bin/python")).args(["-c", READ])).ok();
    folder.recogen("verify p.toml --rtl out --junit j.xml").ok();
    assert_eq!(read(), "0 one:system-out two:system-out\n");
    folder.write("out/one/rtl/one.v", "module one <&\"\u{1}");
    folder.recogen("verify p.toml --rtl out --junit j.xml").fails(1);
    assert_eq!(read(), "1 one:failure two:system-out\n");
}

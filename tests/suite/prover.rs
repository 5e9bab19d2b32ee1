//! Proves the assertions of a file in tests/formal for all time, with Yosys and ABC's PDR.
//!
//! PDR finds its own invariants, so properties speak of ports alone.

use crate::support::{Folder, checkout, run};

/// A generated core, and the module `properties` that wraps it.
pub struct Proof {
    folder: Folder,
    line: String,
    defines: String,
    zeroed: bool,
}

impl Proof {
    /// `defines` are the file's macros, as in `"LOCKED BITS=4"`.
    pub fn new(line: &str, file: &str, defines: &str) -> Self {
        let folder = Folder::with_core(line);
        let properties = checkout("tests/formal").join(file);
        folder.write("properties.sv", std::fs::read(properties).unwrap());
        let defines = defines.split_whitespace().map(|it| format!(" -D{it}")).collect();
        Self { folder, line: line.to_owned(), defines, zeroed: false }
    }

    /// Adds a file of the checkout, such as a design to compare the core with.
    pub fn with_source(self, path: &str) -> Self {
        let text = std::fs::read_to_string(checkout(path)).unwrap();
        self.folder.write("properties.sv", text + &self.folder.read("properties.sv"));
        self
    }

    /// Registers with no initial value start at zero, not at anything, so two copies start alike.
    pub fn powered_up_as_zero(self) -> Self {
        Self { zeroed: true, ..self }
    }

    /// Replaces text, which must be there, in the core's Verilog.
    #[track_caller]
    pub fn edit(self, old: &str, new: &str) -> Self {
        let mut files = self.folder.verilog(&["rtl"]);
        files.retain(|file| self.folder.read(file).contains(old));
        assert!(!files.is_empty(), "{}: the core no longer has `{old}`", self.line);
        for file in files {
            self.folder.write(&file, self.folder.read(&file).replace(old, new));
        }
        self
    }

    #[track_caller]
    pub fn holds(self) -> Self {
        self.ends_with("Property proved");
        self
    }

    /// With this fault in the core there is a counterexample. Running out of time is not one.
    #[track_caller]
    pub fn fails_with(self, right: &str, wrong: &str) {
        self.edit(right, wrong).ends_with("was asserted in frame");
    }

    #[track_caller]
    fn ends_with(&self, verdict: &str) {
        let Self { folder, line, defines, zeroed } = self;
        let script: &[&str] = &[
            &format!("read_verilog {}", folder.verilog(&["rtl", "sim"]).join(" ")),
            &format!("read_verilog -sv -formal{defines} properties.sv"),
            "hierarchy -check -top properties",
            "setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy",
            "proc; flatten; memory; async2sync; wreduce -keepdc; opt_clean; check -assert",
            "select -assert-min 1 t:$assert",
            if *zeroed { "zinit -all" } else { "opt_clean" },
            "techmap; setundef -anyseq; opt -fast -keepdc; dffunmap; aigmap; opt_clean",
            // `opt` can bring an x back.
            "setundef -anyseq; write_aiger -zinit model.aig",
        ];
        run(folder.command("yosys").args(["-q", "-p", &script.join("; ")])).ok();
        // ABC exits with 0 whatever it finds.
        let commands = "read_aiger model.aig; fold; strash; scorr; pdr -T 120";
        let log = run(folder.command("yosys-abc").args(["-c", commands])).ok();
        assert!(log.contains(verdict), "{line},{defines}: no \"{verdict}\" in\n{log}");
    }
}

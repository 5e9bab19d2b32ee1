//! Every file of a core, as text.

use askama::Template;

use super::{Core, GenerateOptions};
use crate::constraints::{self, Design, Interfaces};
use crate::generators::{Port, Rtl, identifier, render};
use crate::host::{Result, Source};
use crate::sim::{Trial, scripted_testbench, stream_testbench};
use crate::spec::Resolved;

#[derive(Template)]
#[template(path = "flow/sheet.md")]
struct Sheet<'a> {
    name: &'a str,
    version: &'a str,
    keys: Vec<(&'a str, String)>,
    ports: &'a [Port],
    /// Each port's name in Verilog, padded to the longest and as it is.
    connections: Vec<(String, String)>,
    sections: String,
}

impl Core {
    pub(super) fn rtl(&self) -> Result<Rtl> {
        let mut rtl = self.bare_rtl()?;
        let interfaces = Interfaces::of(&rtl.ports(), self.family.clock());
        rtl.edit_top(|verilog| interfaces.annotate(verilog))?;
        Ok(rtl)
    }

    /// The synthesizable files.
    pub(crate) fn sources(&self) -> Result<Vec<Source>> {
        Ok(in_folders(&self.rtl()?.into_files(), &["rtl"]))
    }

    pub(super) fn bare_rtl(&self) -> Result<Rtl> {
        let mut rtl = Rtl::new(&self.name, self.target, &self.keys);
        self.family.generate(&mut rtl)?;
        Ok(rtl)
    }

    /// The files, but for the description that lists them, and the top module's ports.
    pub(super) fn design(&self, options: &GenerateOptions) -> Result<(Vec<Source>, Vec<Port>)> {
        let rtl = self.rtl()?;
        let ports = rtl.ports();
        let mut files = rtl.into_files();
        let list =
            in_folders(&files, &["rtl"]).iter().map(|file| format!("{}\n", file.path)).collect();
        let names = ports.iter().map(|port| identifier(&port.name));
        let longest = names.clone().map(|name| name.len()).max().unwrap_or(0);
        let sheet = Sheet {
            name: &self.name,
            version: env!("CARGO_PKG_VERSION"),
            keys: shown(&self.keys),
            ports: &ports,
            connections: names.map(|name| (format!("{name:longest$}"), name)).collect(),
            sections: self.family.data_sheet()?,
        };
        files.push(Source { path: format!("{}.f", self.name), text: list });
        files.push(Source { path: format!("{}.md", self.name), text: render(&sheet)? });

        let testbench = self.testbench(&files, &ports, options)?;
        let paths = |files: &[Source]| files.iter().map(|file| file.path.clone()).collect();
        let design = Design {
            name: &self.name,
            summary: self.summary,
            target: self.target,
            ports: &ports,
            clock: self.family.clock(),
            slots: self.family.slots(),
            rtl: paths(&in_folders(&files, &["rtl"])),
            models: paths(&in_folders(&files, &["sim"])),
            testbench: paths(&testbench),
        };
        files.extend(testbench.into_iter().chain(design.files()?));
        if options.rust_hdl {
            files.push(constraints::wrapper(&design)?);
        }
        Ok((files, ports))
    }

    fn testbench(
        &self,
        files: &[Source],
        ports: &[Port],
        options: &GenerateOptions,
    ) -> Result<Vec<Source>> {
        let (top, sources) = (&self.name, &in_folders(files, &["rtl", "sim"]));
        match self.family.format() {
            _ if options.testbench => {
                let trial = Trial { sources, top, ports, seed: 1, input: None, vcd: None };
                trial.testbench(self.family.as_ref())
            }
            Some(format) => stream_testbench(top, ports, format),
            None => scripted_testbench(top, ports, self.family.as_ref()),
        }
    }
}

/// The keys as TOML values, which JSON's strings, numbers and lists also are.
fn shown(keys: &Resolved) -> Vec<(&str, String)> {
    let toml = |value| toml::Value::try_from(value).map(|value| value.to_string());
    let inline = |value: &serde_json::Value| {
        if value.is_string() { value.to_string() } else { toml(value.clone()).unwrap_or_default() }
    };
    keys.iter().map(|(key, value)| (key.as_str(), inline(value))).collect()
}

/// The Verilog files directly in these folders, by path.
pub(super) fn in_folders(files: &[Source], folders: &[&str]) -> Vec<Source> {
    let inside = |file: &&Source| {
        let (folder, name) = file.path.split_once('/').unwrap_or_default();
        folders.contains(&folder) && name.ends_with(".v") && !name.contains('/')
    };
    let mut files: Vec<Source> = files.iter().filter(inside).cloned().collect();
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files
}

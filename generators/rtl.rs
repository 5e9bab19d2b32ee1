//! Collects a core's Verilog files and gives them one look.

use askama::Template;

use super::verilog::{self, Port};
use super::{Generator, Target, render};
use crate::host::{Result, Source};
use crate::spec::Resolved;

pub(crate) struct Rtl {
    name: String,
    target: Target,
    banner: String,
    files: Vec<Source>,
}

#[derive(Template)]
#[template(path = "module.v")]
struct ModuleFile<'a> {
    purpose: &'a str,
    banner: &'a str,
    module: &'a str,
    /// The module's name, if other cores may define it too.
    shared: Option<&'a str>,
}

impl Rtl {
    pub fn new(name: &str, target: Target, keys: &Resolved) -> Self {
        Self { name: name.to_owned(), target, banner: banner(keys), files: Vec::new() }
    }

    /// The top module. The others are `<name>__<part>`: no name holds two underscores in a row,
    /// so the modules of two cores cannot collide.
    pub fn name(&self) -> String {
        self.name.clone()
    }

    pub fn target(&self) -> Target {
        self.target
    }

    /// Adds a synthesizable module, whose template opens with a comment on its purpose.
    pub fn add(&mut self, template: &impl Template) -> Result<()> {
        self.add_to("rtl", template)
    }

    /// Adds a whole other core, whose top module becomes `<name>__<part>`.
    pub fn add_core(&mut self, part: &str, core: &dyn Generator) -> Result<()> {
        let inner = format!("{}__{part}", self.name);
        let name = std::mem::replace(&mut self.name, inner);
        let added = core.generate(self);
        self.name = name;
        added
    }

    /// Adds our simulation model of a vendor primitive.
    pub fn add_model(&mut self, template: &impl Template) -> Result<()> {
        self.add_to("sim", template)
    }

    /// Adds a module for the user to copy and edit.
    pub fn add_template(&mut self, template: &impl Template) -> Result<()> {
        let banner = self.banner.replace("Do not edit.", "Yours to edit.");
        let banner = std::mem::replace(&mut self.banner, banner);
        let added = self.add_to("modules", template);
        self.banner = banner;
        added
    }

    /// Adds a file that is not Verilog, as `<name>.<extension>`.
    pub fn add_file(&mut self, extension: &str, text: String) {
        self.files.push(Source { path: format!("{}.{extension}", self.name), text });
    }

    fn add_to(&mut self, folder: &str, template: &impl Template) -> Result<()> {
        let text = verilog::align(&render(template)?);
        let comment = text.split_inclusive('\n').take_while(|line| line.starts_with("//"));
        let (purpose, module) = text.split_at(comment.map(str::len).sum());
        let path = format!("{folder}/{}.v", verilog::module_name(module));
        let file = ModuleFile {
            purpose: purpose.trim(),
            banner: &self.banner,
            module: module.trim(),
            shared: (folder == "sim").then(|| verilog::module_name(module)),
        };
        if self.files.iter().all(|file| file.path != path) {
            self.files.push(Source { path, text: render(&file)? });
        }
        Ok(())
    }

    /// The top module's ports.
    pub fn ports(&self) -> Vec<Port> {
        let top = format!("rtl/{}.v", self.name);
        self.files
            .iter()
            .filter(|file| file.path == top)
            .flat_map(|file| verilog::ports(&file.text))
            .collect()
    }

    /// Rewrites the top module's file.
    pub fn edit_top(&mut self, edit: impl Fn(&str) -> Result<String>) -> Result<()> {
        let top = format!("rtl/{}.v", self.name);
        let mut files = self.files.iter_mut().filter(|file| file.path == top);
        files.try_for_each(|file| edit(&file.text).map(|text| file.text = text))
    }

    /// Whether the top module's name also names something inside it, which tools stumble over.
    pub fn name_is_taken(&self) -> bool {
        let rtl = self.files.iter().filter(|file| file.path.ends_with(".v"));
        let words = rtl.flat_map(|file| verilog::identifiers(&file.text));
        words.filter(|&word| word == self.name).count() > 1
    }

    pub fn into_files(self) -> Vec<Source> {
        self.files
    }
}

/// Says what made a file. Free text, such as a path, stays out of the Verilog.
fn banner(keys: &Resolved) -> String {
    const COLUMNS: usize = 100;
    let harmless = |c: char| c.is_ascii_alphanumeric() || "\"[],_-".contains(c);
    let shown = keys.iter().filter(|(key, _)| !matches!(key.as_str(), "name" | "spec_version"));
    let shown = shown.map(|(key, value)| (key, value.to_string()));
    let mut parts: Vec<String> = shown
        .filter(|(_, value)| value.len() < 70 && value.chars().all(harmless))
        .map(|(key, value)| format!("{key} = {}", value.replace(',', ", ")))
        .collect();
    let last = parts.len().saturating_sub(1);
    parts.iter_mut().enumerate().for_each(|(n, part)| part.push(if n == last { '.' } else { ',' }));
    parts.push("Do not edit.".into());

    let mut text = format!("// Generated by recogen {} from", env!("CARGO_PKG_VERSION"));
    for part in parts {
        let column = text.len() - text.rfind('\n').map_or(0, |end| end + 1);
        text += if column + part.len() < COLUMNS { " " } else { "\n// " };
        text += &part;
    }
    text
}

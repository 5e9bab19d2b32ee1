//! The user's design as the spec gives it, and modules that instantiate it unchanged.

use std::path::Path;

use askama::Template;
use toml::Value;

use super::emit::range;
use super::keys::{DEFINES, INCLUDE_DIRS, PARAMETERS, SOURCES, TOP};
use super::netlist::{Netlist, Request, elaborate};
use super::sources::Sources;
use crate::generators::verilog::is_plain;
use crate::generators::{identifier, render};
use crate::host::{Result, Source};
use crate::spec::Reader;

/// The module that instantiates the original as `ckpt_original`.
pub(crate) const WRAPPER: &str = "recogen__original";

pub(crate) struct Original {
    pub sources: Sources,
    pub top: String,
    /// Each name, and its value in Verilog.
    parameters: Vec<(String, String)>,
}

#[derive(Template)]
#[template(path = "checkpoint/defines.v")]
struct Defines {
    macros: Vec<(String, String)>,
}

#[derive(Template)]
#[template(path = "checkpoint/original.v")]
struct Wrapper<'a> {
    name: &'a str,
    top: String,
    parameters: &'a [(String, String)],
    /// Each one's direction, range and identifier.
    ports: Vec<(&'static str, String, String)>,
    more_ports: &'a [String],
    more_body: &'a str,
}

impl Original {
    pub(super) fn read(spec: &mut Reader) -> Result<Self> {
        let paths = spec.paths(&SOURCES)?;
        if paths.is_empty() {
            return Err(spec.refuse_value(&SOURCES));
        }
        let top = spec.text(&TOP)?.map(|top| top.trim().to_owned()).filter(|top| is_plain(top));
        let top = top.ok_or_else(|| spec.refuse_value(&TOP))?;
        let mut folders = spec.paths(&INCLUDE_DIRS)?;
        if let Some(missing) = folders.iter().find(|folder| !folder.is_dir()) {
            return Err(spec.refuse(&INCLUDE_DIRS, &format!("{missing:?} is not a folder")));
        }
        folders.push(spec.folder(&SOURCES));
        let mut sources = Sources::new(folders);

        let mut macros = Vec::new();
        for (name, value) in spec.table(&DEFINES)? {
            let text = macro_text(&value).filter(|_| is_plain(&name));
            let why = format!("{name:?} needs a plain name, and a value on one line");
            macros.push((name, text.ok_or_else(|| spec.refuse(&DEFINES, &why))?));
        }
        sources.add_text("defines.v", &render(&Defines { macros })?, &spec.folder(&DEFINES))?;
        paths.iter().try_for_each(|path| sources.add_file(path))?;

        let mut parameters = Vec::new();
        for (name, value) in spec.table(&PARAMETERS)? {
            let text = literal(&value).filter(|_| is_plain(&name));
            let why = format!("{name:?} needs a plain name, and a number or a line of text");
            let text = text.ok_or_else(|| spec.refuse(&PARAMETERS, &why))?;
            let text = sources.relink(&text, Path::new(&spec.folder(&PARAMETERS)))?;
            parameters.push((name, text.trim_end().to_owned()));
        }
        Ok(Self { sources, top, parameters })
    }

    pub(super) fn elaborate(&self, clock: Option<&str>, kept: Vec<&str>) -> Result<Netlist> {
        elaborate(&Request {
            sources: &self.sources,
            wrapper: (WRAPPER, render(&self.wrapper(Vec::new(), &[], ""))?),
            top: &self.top,
            clock,
            kept,
        })
    }

    /// The sources and [`WRAPPER`], which has the design's ports and whatever else is given.
    pub fn wrapped(
        &self,
        netlist: &Netlist,
        more_ports: &[String],
        more_body: &str,
    ) -> Result<Vec<Source>> {
        let ports = netlist.ports.iter().map(|port| {
            let range = range(port.wire.shape, port.wire.bits.len());
            (if port.is_output { "output" } else { "input" }, range, identifier(&port.wire.name))
        });
        let text = render(&self.wrapper(ports.collect(), more_ports, more_body))?;
        let mut files = self.sources.files.clone();
        files.push(Source { path: "wrapper.v".into(), text });
        for file in
            files.iter_mut().filter(|it| netlist.is_system_verilog && it.path.ends_with(".v"))
        {
            file.path.insert(file.path.len() - 1, 's');
        }
        Ok(files)
    }

    fn wrapper<'a>(
        &'a self,
        ports: Vec<(&'static str, String, String)>,
        more_ports: &'a [String],
        more_body: &'a str,
    ) -> Wrapper<'a> {
        let (top, parameters) = (identifier(&self.top), &self.parameters[..]);
        Wrapper { name: WRAPPER, top, parameters, ports, more_ports, more_body }
    }
}

fn macro_text(value: &Value) -> Option<String> {
    let Value::String(text) = value else { return literal(value) };
    let runs_on = text.contains(char::is_control) || text.ends_with('\\') || text.contains("/*");
    (!runs_on).then(|| text.clone())
}

/// The value as a Verilog constant. Text that is no number stays a string.
fn literal(value: &Value) -> Option<String> {
    match value {
        Value::Boolean(flag) => Some(u8::from(*flag).to_string()),
        Value::Integer(number) if i32::try_from(*number).is_ok() => Some(number.to_string()),
        Value::Integer(number) if u32::try_from(*number).is_ok() => Some(format!("32'h{number:x}")),
        Value::Integer(number) => Some(format!("64'sh{number:x}")),
        Value::Float(number) if number.is_finite() => Some(format!("{number:?}")),
        Value::String(text) if is_based_number(text) => Some(text.clone()),
        Value::String(text) if !text.contains(char::is_control) => {
            Some(format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")))
        }
        _ => None,
    }
}

/// Such as `8'hff`.
fn is_based_number(text: &str) -> bool {
    let Some((size, rest)) = text.split_once('\'') else { return false };
    let rest = rest.to_ascii_lowercase();
    let digits = rest.trim_start_matches('s').strip_prefix(['b', 'o', 'd', 'h']).map(str::trim);
    let is_digit = |c: char| c.is_ascii_hexdigit() || "_xz".contains(c);
    size.chars().all(|c| c.is_ascii_digit())
        && digits.is_some_and(|digits| !digits.is_empty() && digits.chars().all(is_digit))
}

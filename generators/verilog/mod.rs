//! The little that recogen has to know about Verilog as text.

mod align;
mod bits;
mod names;
mod signal;

use serde::Serialize;

pub(crate) use align::align;
pub(crate) use bits::Bits;
pub(crate) use names::{check_name, identifier, is_plain};
pub(crate) use signal::Signal;

/// A port of a top module.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Port {
    pub name: String,
    /// `input` or `output`.
    pub direction: String,
    pub width: u32,
    /// The comment above the port's group.
    #[serde(skip)]
    pub meaning: String,
}

/// The name of the first module in one of our files.
pub(super) fn module_name(text: &str) -> &str {
    identifiers(text).skip_while(|&word| word != "module").nth(1).unwrap_or_default()
}

/// The words of one of our files, without its comments.
pub(super) fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().filter(|line| !line.starts_with('`'));
    code.flat_map(|line| line.split("//").next())
        .flat_map(|code| code.split(|c: char| !(c.is_ascii_alphanumeric() || "_'$\"".contains(c))))
        .filter(|word| !word.is_empty())
}

/// The ports of one of our modules: the template is the one place that lists them.
pub(super) fn ports(text: &str) -> Vec<Port> {
    let header = text.lines().skip_while(|line| !line.starts_with("module "));
    let mut ports = Vec::new();
    let mut comments = Vec::new();
    for line in header.take_while(|&line| line != ");") {
        if let Some(comment) = line.trim().strip_prefix("// ") {
            comments.push(comment);
        } else if let Some(port) = align::Declaration::parse(line) {
            let mut words = port.rest.split(' ').skip_while(|&word| word == "signed").peekable();
            let range = words.next_if(|word| word.starts_with('[')).unwrap_or(port.range);
            let ends = range.trim_matches(['[', ']']).split(':').flat_map(str::parse::<i32>);
            let ends: Vec<i32> = ends.collect();
            let name = words.next().unwrap_or_default();
            ports.push(Port {
                name: name.strip_prefix('\\').unwrap_or(name.trim_end_matches(',')).to_owned(),
                direction: port.direction.to_owned(),
                width: if let [left, right] = ends[..] { left.abs_diff(right) + 1 } else { 1 },
                meaning: std::mem::take(&mut comments).join(" "),
            });
        }
    }
    ports
}

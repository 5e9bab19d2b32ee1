//! The temporary folder that a tool runs in, where every name is one that we chose.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Error, Result};

/// One text file of a design.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Source {
    /// Relative, with forward slashes: `rtl/x.v`.
    pub path: String,
    pub text: String,
}

/// A temporary folder, removed on drop.
///
/// The names of sources never start with a dot, which leaves such names for our own files.
pub(crate) struct Scratch(tempfile::TempDir);

impl Scratch {
    pub(crate) fn new() -> Result<Self> {
        tempfile::Builder::new().prefix("recogen-").tempdir().map(Self).map_err(|cause| {
            Error::tool(format!("cannot make a temporary folder (check TMPDIR): {cause}"))
        })
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn join(&self, name: &str) -> PathBuf {
        self.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.join(name);
        (path.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| fs::write(&path, text))
            .map_err(|cause| Error::host("write", &path, cause))
    }

    /// Writes the sources, and returns the names to compile: all but the headers.
    ///
    /// The names are safe on a command line and in a script, and near enough to the originals for
    /// a tool's messages to make sense.
    pub(crate) fn write_sources(&self, sources: &[Source]) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for source in sources {
            let mut name = plain_name(&source.path);
            while self.join(&name).exists() {
                name.insert(0, '_');
            }
            self.write(&name, source.text.trim_start_matches('\u{feff}'))?;
            if !name.ends_with(".vh") && !name.ends_with(".svh") {
                names.push(name);
            }
        }
        Ok(names)
    }
}

fn plain_name(path: &str) -> String {
    let plain_part = |part: &str| -> String {
        let keep = |at, c: char| c.is_ascii_alphanumeric() || (at > 0 && ".-".contains(c));
        let part = if part.is_empty() { "_" } else { part };
        part.char_indices().map(|(at, c)| if keep(at, c) { c } else { '_' }).collect()
    };
    path.split('/').map(plain_part).collect::<Vec<_>>().join("/")
}

/// Refuses a module name that could mean anything else on a command line or in a script.
pub(crate) fn check_module_name(name: &str) -> Result<()> {
    let plain = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if plain {
        Ok(())
    } else {
        Err(Error::input(format!("{name:?} is not a module name: use letters, digits and `_`")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_plain_distinct_and_inside_the_folder() {
        let paths = ["rtl/a-1.v", "rtl/é b.v", "rtl/ü;b.v", "../up.v", "/abs.v", "-x.v", "h.vh"];
        let sources = paths.map(|path| Source { path: path.into(), text: path.into() });
        let scratch = Scratch::new().unwrap();
        let names = scratch.write_sources(&sources).unwrap();
        assert_eq!(names, ["rtl/a-1.v", "rtl/__b.v", "_rtl/__b.v", "_./up.v", "_/abs.v", "_x.v"]);
        for (name, path) in names.iter().zip(paths) {
            assert_eq!(fs::read_to_string(scratch.join(name)).unwrap(), path);
        }
        assert!(scratch.join("h.vh").exists());
    }

    #[test]
    fn only_identifiers_are_module_names() {
        assert!(check_module_name("_top__1").is_ok());
        for name in ["", "1a", "-top", "a b", "a;b", "a\nb", "é"] {
            assert!(check_module_name(name).is_err(), "{name}");
        }
    }
}

//! Writes a core into a folder that may hold an earlier output and the user's own files.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path};

use serde::Deserialize;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::Core;
use crate::host::{Error, Report, Result, Source, write_all_atomic};

/// The version of `<name>.json`.
const FORMAT_VERSION: u32 = 1;

/// What [`Core::generate_with`] adds to the usual files.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// A Verilog testbench that replays the start of [`Core::verify`]. Making it needs Verilator.
    pub testbench: bool,
    /// `<name>.rs`, a block for rust-hdl.
    pub rust_hdl: bool,
}

/// The part of an earlier `<name>.json` that says which files are ours.
#[derive(Deserialize, Default)]
pub(super) struct Manifest {
    /// The SHA-256 of each file as it was written.
    files: BTreeMap<String, String>,
}

impl Manifest {
    /// An absent or foreign description vouches for no file.
    pub(super) fn read(path: &Path) -> Option<Self> {
        let bytes = fs::read(path).ok()?;
        serde_json::from_slice(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes)).ok()
    }

    pub(super) fn lists(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    fn is_unchanged(&self, path: &str, text: &[u8]) -> bool {
        self.files.get(path) == Some(&digest(text))
    }
}

impl Core {
    /// Writes the core's Verilog, data sheet and description into a folder.
    ///
    /// It replaces its own earlier output, keeps any file in `modules/` that was edited, and
    /// refuses to overwrite a file that it did not write.
    pub fn generate(&self, folder: impl AsRef<Path>) -> Result<Report> {
        self.generate_with(folder, &GenerateOptions::default())
    }

    /// The same, with more files.
    pub fn generate_with(
        &self,
        folder: impl AsRef<Path>,
        options: &GenerateOptions,
    ) -> Result<Report> {
        let folder = folder.as_ref();
        let description = format!("{}.json", self.name);
        let earlier = Manifest::read(&folder.join(&description));
        let files = self.files(options)?;
        let mut changed = Vec::new();
        for file in &files {
            let path = folder.join(&file.path);
            if let Ok(text) = fs::read(&path) {
                let ours = earlier
                    .as_ref()
                    .is_some_and(|it| it.lists(&file.path) || file.path == description);
                let untouched =
                    earlier.as_ref().is_some_and(|it| it.is_unchanged(&file.path, &text));
                if text == file.text.as_bytes() || (is_template(&file.path) && !untouched) {
                    continue;
                }
                if !ours && !text.is_empty() && !has_banner(&text) {
                    let why = "recogen did not write this file; move it, or choose another name or folder";
                    return Err(Error::input(why).in_file(&path));
                }
            }
            changed.push((path, file.text.as_bytes()));
        }
        write_all_atomic(&changed)?;
        if let Some(earlier) = earlier {
            remove_stale(folder, &earlier, &files)?;
        }
        let paths: Vec<_> = files.iter().map(|file| &file.path).collect();
        Ok(Report::default()
            .with("name", &self.name)
            .with("folder", folder.display().to_string())
            .with("files", paths))
    }

    /// The files in a folder that are missing, or differ from what would be generated now.
    ///
    /// Line ends do not count, and nor do edits in `modules/`.
    pub fn stale_files(
        &self,
        folder: impl AsRef<Path>,
        options: &GenerateOptions,
    ) -> Result<Vec<String>> {
        let is_current = |file: &Source| {
            let same = |text: Vec<u8>| digest(&text) == digest(file.text.as_bytes());
            fs::read(folder.as_ref().join(&file.path))
                .is_ok_and(|it| is_template(&file.path) || same(it))
        };
        let stale = self.files(options)?.into_iter().filter(|file| !is_current(file));
        Ok(stale.map(|file| file.path).collect())
    }

    /// Every file of the output, with the description last.
    fn files(&self, options: &GenerateOptions) -> Result<Vec<Source>> {
        let (mut files, ports) = self.design(options)?;
        let digests: BTreeMap<_, _> =
            files.iter().map(|file| (&file.path, digest(file.text.as_bytes()))).collect();
        let description = json!({
            "format_version": FORMAT_VERSION,
            "recogen_version": env!("CARGO_PKG_VERSION"),
            "spec": self.keys,
            "ports": ports,
            "files": digests,
        });
        files.push(Source {
            path: format!("{}.json", self.name),
            text: format!("{description:#}\n"),
        });
        Ok(files)
    }
}

/// Removes what an earlier spec needed and this one does not, unless it was edited.
fn remove_stale(folder: &Path, earlier: &Manifest, files: &[Source]) -> Result<()> {
    for name in earlier.files.keys().filter(|&name| files.iter().all(|file| file.path != *name)) {
        let inside = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        // Another core in the folder may need the same model of a primitive.
        let shared = name.starts_with("sim/") && name.ends_with(".v") && !name.contains("__");
        let path = folder.join(name);
        if inside
            && !(shared && holds_other_cores(folder))
            && fs::read(&path).is_ok_and(|text| earlier.is_unchanged(name, &text))
        {
            fs::remove_file(&path).map_err(|cause| Error::io("remove", &path, cause))?;
        }
    }
    Ok(())
}

fn holds_other_cores(folder: &Path) -> bool {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|file| file.path());
    let descriptions = paths.filter(|path| path.extension().is_some_and(|end| end == "json"));
    descriptions.filter_map(|path| Manifest::read(&path)).count() > 1
}

/// Users copy these, or edit them in place.
fn is_template(path: &str) -> bool {
    path.starts_with("modules/")
}

fn has_banner(text: &[u8]) -> bool {
    String::from_utf8_lossy(&text[..text.len().min(1024)]).contains("Generated by recogen ")
}

/// Line ends do not count, because Git changes them on Windows.
fn digest(text: &[u8]) -> String {
    let plain: Vec<u8> = text.iter().copied().filter(|&byte| byte != b'\r').collect();
    Sha256::digest(plain).iter().map(|byte| format!("{byte:02x}")).collect()
}

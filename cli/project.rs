//! The cores that a `SPEC` argument stands for: one, or all of a project file.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use recogen::{Core, Spec};
use serde_json::{Value, json};

use crate::print::{Failure, Outcome};

pub struct Project {
    pub cores: Vec<Core>,
    pub is_list: bool,
}

impl Project {
    /// Checks every core before anything is done with the first.
    pub fn new(spec: &Spec) -> Outcome<Self> {
        let members = spec.members()?;
        let is_list = !members.is_empty();
        let specs = if is_list { &members[..] } else { std::slice::from_ref(spec) };
        let cores = specs.iter().map(Core::new).collect::<Result<Vec<_>, _>>()?;
        // Some file systems do not tell capitals apart.
        let mut names = HashSet::new();
        match cores.iter().map(Core::name).find(|name| !names.insert(name.to_lowercase())) {
            Some(name) => Err(Failure::usage(format!(
                "two cores are called {name}; give each its own `name`"
            ))),
            None => Ok(Self { cores, is_list }),
        }
    }

    pub fn folder(&self, root: &Path, core: &Core) -> PathBuf {
        if self.is_list { root.join(core.name()) } else { root.to_owned() }
    }

    pub fn json(&self, mut reports: Vec<Value>) -> Value {
        if self.is_list { json!({"cores": reports}) } else { reports.pop().unwrap_or_default() }
    }
}

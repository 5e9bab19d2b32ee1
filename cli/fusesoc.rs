use std::path::PathBuf;

use recogen::{Core, Spec};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::print::{Failure, Outcome, Printer};

/// Act as a FuseSoC generator: write the core that FILE asks for into the current folder
#[derive(clap::Args)]
pub struct Args {
    /// The YAML file that FuseSoC hands to a generator
    file: PathBuf,
}

#[derive(Deserialize)]
struct Request {
    files_root: PathBuf,
    parameters: Map<String, Value>,
}

impl Args {
    pub fn run(self, out: Printer) -> Outcome {
        let refuse = |why: String| Failure::usage(format!("{}: {why}", self.file.display()));
        let text = std::fs::read_to_string(&self.file).map_err(|it| refuse(it.to_string()))?;
        let Request { files_root, mut parameters } =
            serde_norway::from_str(&text).map_err(|it| refuse(it.to_string()))?;
        // Paths among the parameters start at the core that calls the generator.
        let output = std::env::current_dir().map_err(|it| refuse(it.to_string()))?;
        std::env::set_current_dir(files_root).map_err(|it| refuse(format!("files_root: {it}")))?;
        let mut spec = match parameters.remove("spec") {
            Some(Value::String(path)) => Spec::read(path)?,
            Some(_) => return Err(refuse("spec must be the path of a spec file".into())),
            None => Spec::default(),
        };
        for (key, value) in parameters {
            let value =
                toml::Value::try_from(value).map_err(|it| refuse(format!("{key}: {it}")))?;
            spec = spec.set(&key, value);
        }
        let core = Core::new(&spec)?;
        out.either(format!("wrote {}", core.name()), core.generate(output)?)
    }
}

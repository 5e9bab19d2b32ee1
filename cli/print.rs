//! Results on standard output, and the failure that ends a command.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use recogen::{Error, ErrorKind};
use serde::Serialize;

pub type Outcome<T = ()> = Result<T, Failure>;

pub struct Failure {
    pub kind: ErrorKind,
    pub message: String,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Input, message: message.into() }
    }

    pub fn check(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Check, message: message.into() }
    }

    /// For `map_err`: names the file that an error is about.
    pub fn in_file(path: &Path) -> impl Fn(Error) -> Self {
        move |error| Self { kind: error.kind(), message: format!("{}: {error}", path.display()) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { kind: error.kind(), message: error.to_string() }
    }
}

#[derive(Clone, Copy)]
pub struct Printer {
    pub json: bool,
}

impl Printer {
    pub fn report(self, report: &(impl Display + Serialize)) -> Outcome {
        self.either(report, report)
    }

    pub fn either(self, text: impl Display, json: impl Serialize) -> Outcome {
        let text = match self.json {
            true => {
                serde_json::to_string_pretty(&json).map_err(|e| Failure::usage(e.to_string()))?
            }
            false => text.to_string(),
        };
        write(format!("{text}\n").as_bytes())
    }

    /// Reports on a file that was written, unless that file is standard output itself.
    pub fn beside(self, output: &Path, text: impl Display, json: impl Serialize) -> Outcome {
        if crate::arguments::is_same_file(output, Path::new("/dev/stdout")) {
            return Ok(());
        }
        self.either(text, json)
    }
}

/// A reader that has left, as `head` does, is no error.
pub fn write(bytes: &[u8]) -> Outcome {
    match io::stdout().write_all(bytes) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::usage(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

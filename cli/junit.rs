//! The results of `verify` as JUnit XML.

use askama::Template;
use recogen::{ErrorKind, Report};

pub struct Case<'a> {
    pub name: &'a str,
    pub seconds: f64,
    pub outcome: recogen::Result<Report>,
}

#[derive(Template)]
#[template(path = "flow/junit.xml")]
pub struct Suite<'a> {
    pub cases: &'a [Case<'a>],
}

impl Case<'_> {
    /// A check that does not pass is a failure; one that cannot run is an error.
    fn tag(&self) -> &'static str {
        match &self.outcome {
            Ok(_) => "system-out",
            Err(error) if error.kind() == ErrorKind::Check => "failure",
            Err(_) => "error",
        }
    }

    /// XML cannot hold most control characters, even escaped.
    fn text(&self) -> String {
        let text = self.outcome.as_ref().map_or_else(ToString::to_string, ToString::to_string);
        text.replace(|c: char| c.is_control() && c != '\n', " ")
    }
}

impl Suite<'_> {
    fn count(&self, tag: &str) -> usize {
        self.cases.iter().filter(|case| case.tag() == tag).count()
    }
}

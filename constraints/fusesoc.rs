//! The FuseSoC core file.

use askama::Template;

use super::{BANNER, Design, file};
use crate::host::{Result, Source};

#[derive(Template)]
#[template(path = "fusesoc/design.core")]
struct CoreFile<'a> {
    design: &'a Design<'a>,
}

pub(super) fn core(design: &Design) -> Result<Source> {
    file(format!("{}.core", design.name), &CoreFile { design })
}

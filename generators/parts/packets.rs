//! The parser of configuration packets.

use askama::Template;

/// The module `<name>__packets`.
#[derive(Template)]
#[template(path = "parts/packets.v")]
pub(crate) struct Packets {
    pub name: String,
}

//! A rust-hdl block that wraps the Verilog.

use askama::Template;

use super::{BANNER, Design, file, is_word};
use crate::generators::identifier;
use crate::host::{Result, Source};

const KEYWORDS: &str = "Self abstract as async await become box crate dyn false fn gen impl in \
    loop macro match mod move mut override priv pub self trait true try typeof unsafe unsized \
    where yield";

#[derive(Template)]
#[template(path = "flow/wrapper.rs")]
struct Wrapper<'a> {
    design: &'a Design<'a>,
    block: String,
    fields: Vec<Field>,
}

struct Field {
    name: String,
    /// The port's name in Verilog, escaped for a Rust string.
    port: String,
    is_output: bool,
    kind: String,
}

/// `<name>.rs`. A port whose name will not do in Rust becomes `port__<position>`.
pub(crate) fn wrapper(design: &Design) -> Result<Source> {
    let capital = |part: &str| part[..1].to_uppercase() + &part[1..];
    let block = design.name.split('_').map(capital).collect::<String>() + "Core";
    let fields = design.ports.iter().enumerate().map(|(position, port)| {
        let verilog = identifier(&port.name);
        let fits = is_word(&verilog) && KEYWORDS.split(' ').all(|word| word != verilog);
        Field {
            name: if fits { verilog.clone() } else { format!("port__{position}") },
            port: verilog.escape_default().to_string(),
            is_output: port.direction == "output",
            kind: match port.width {
                _ if design.clock == Some(&port.name) => "Clock".into(),
                1 => "Bit".into(),
                width => format!("Bits<{width}>"),
            },
        }
    });
    file(format!("{}.rs", design.name), &Wrapper { design, block, fields: fields.collect() })
}

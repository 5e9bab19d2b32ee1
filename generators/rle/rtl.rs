//! The widths and tables that the `rle` templates need.

use askama::Template;

use crate::codecs::rle::{BitCode, Rle, Token, count_bits};
use crate::generators::decompressor::Ports;
use crate::generators::parts::Aligner;
use crate::generators::verilog::Bits;
use crate::generators::{Rtl, render};
use crate::host::Result;

#[derive(Template)]
#[template(path = "rle/flag.v")]
struct FlagDecoder {
    ports: Ports,
    place: Bits,
    counter: Bits,
}

#[derive(Template)]
#[template(path = "rle/bits.v")]
struct BitDecoder {
    name: String,
    ports: Ports,
    toggles: bool,
    aligner: Aligner,
    counter: Bits,
    rows: Vec<Row>,
}

/// A token as an item of a `casez`.
struct Row {
    pattern: String,
    length: String,
    ends_run: u8,
    /// The parts of the concatenation that gives its run, less 1.
    span: Vec<String>,
}

#[derive(Template)]
#[template(path = "rle/flag.md")]
struct FlagSheet {
    width: u32,
    largest_count: u32,
}

#[derive(Template)]
#[template(path = "rle/bits.md")]
struct BitSheet {
    toggles: bool,
    tokens: Vec<(&'static str, String, String, bool)>,
}

pub(super) fn aligner(code: BitCode) -> Aligner {
    Aligner { beat: 8, longest: code.longest_token() }
}

pub(super) fn counter(code: BitCode) -> Bits {
    Bits::holding(code.tokens().concat().into_iter().map(Token::longest_run).fold(1, u32::max) - 1)
}

/// Each token, with the number of its table.
fn tokens(code: BitCode) -> impl Iterator<Item = (usize, Token)> {
    let tables = code.tokens().into_iter().enumerate();
    tables.flat_map(|(turn, tokens)| tokens.into_iter().map(move |token| (turn, token)))
}

fn prefix(token: Token) -> String {
    format!("{:01$b}", token.prefix, token.prefix_bits as usize)
}

fn row(code: BitCode, turn: usize, token: Token) -> Row {
    let (aligner, counter) = (aligner(code), counter(code));
    let (turn, width) = match code {
        BitCode::Toggle => (format!("{turn}_"), aligner.longest + 1),
        BitCode::Golomb { .. } => (String::new(), aligner.longest),
    };
    let [top, ones] = [counter.width - token.extra - token.scale, token.scale].map(Bits::new);
    let extra = Bits::at(aligner.longest - token.bits(), token.extra);
    let span = [
        (top.width > 0).then(|| top.of(token.base >> token.extra)),
        (extra.width > 0).then(|| format!("bits{extra}")),
        (ones.width > 0).then(|| ones.of((1 << ones.width) - 1)),
    ];
    Row {
        pattern: format!("{width}'b{turn}{:?<1$}", prefix(token), aligner.longest as usize),
        length: aligner.length().of(token.bits()),
        ends_run: token.ends_run().into(),
        span: span.into_iter().flatten().collect(),
    }
}

pub(super) fn generate(codec: Rle, ports: Ports, rtl: &mut Rtl) -> Result<()> {
    match codec {
        Rle::Flag { width } => rtl.add(&FlagDecoder {
            ports,
            place: Bits::holding(width - 1),
            counter: Bits::new(count_bits(width)),
        }),
        Rle::Bits(code) => {
            aligner(code).add_to(rtl)?;
            rtl.add(&BitDecoder {
                name: rtl.name(),
                ports,
                toggles: code == BitCode::Toggle,
                aligner: aligner(code),
                counter: counter(code),
                rows: tokens(code).map(|(turn, token)| row(code, turn, token)).collect(),
            })
        }
    }
}

pub(super) fn data_sheet(codec: Rle) -> Result<String> {
    let describe = |(turn, token): (usize, Token)| {
        let bits = match (token.extra, token.scale) {
            (0, _) => token.run(0).to_string(),
            (_, 0) => format!("x + {}", token.run(0)),
            _ => format!("{} × (x + 1)", token.run(0)),
        };
        let code = prefix(token) + &"x".repeat(token.extra as usize);
        (["Zeros", "Ones"][turn], code, bits, token.ends_run())
    };
    match codec {
        Rle::Flag { width } => {
            render(&FlagSheet { width, largest_count: (1 << count_bits(width)) - 1 })
        }
        Rle::Bits(code) => render(&BitSheet {
            toggles: code == BitCode::Toggle,
            tokens: tokens(code).map(describe).collect(),
        }),
    }
}

//! The keys of the `checkpoint` core.

use strum::{EnumString, VariantNames};

use crate::spec::{Allowed, Fallback, Key};

const fn described(
    name: &'static str,
    allowed: &'static str,
    default: &'static str,
    about: &'static str,
) -> Key {
    Key { name, about, allowed: Allowed::Described(allowed), default: Fallback::Derived(default) }
}

pub(super) const SOURCES: Key = described(
    "sources",
    "a list of Verilog or SystemVerilog files",
    "none; it must be given",
    "The design's files, in the order of compilation",
);
pub(super) const TOP: Key =
    described("top", "the name of a module", "none; it must be given", "The module to checkpoint");
pub(super) const METHOD: Key = Key::choice(
    "method",
    Method::VARIANTS,
    "How state moves: through the design's own flip-flops, through copies, or as addressed words",
);
pub(super) const CLOCK: Key =
    described("clock", "the name of an input", "the only clock, else clk", "The design's clock");
pub(super) const INCLUDE_DIRS: Key = described(
    "include_dirs",
    "a list of folders",
    "none",
    "Where to find included files and memory contents, after the folder of the file that names them",
);
pub(super) const DEFINES: Key = described(
    "defines",
    "a table of names and values, or a list of NAME or NAME=value",
    "none",
    "Macros; SYNTHESIS and YOSYS are always defined",
);
pub(super) const PARAMETERS: Key = described(
    "parameters",
    "a table of names and numbers or text, such as { DEPTH = 16, BASE = \"32'h100\" }",
    "none",
    "Values for the top module's parameters",
);
pub(super) const WIDTH: Key = Key {
    name: "width",
    about: "Bits in a beat, which is a word of the image",
    allowed: Allowed::OneOf(&[32, 64]),
    default: Fallback::Number(32),
};
pub(super) const CHAINS: Key = Key {
    name: "chains",
    about: "Bits that move in a cycle, with scan and shadow; a divisor of the width",
    allowed: Allowed::PowerOfTwo(1, 64),
    default: Fallback::Derived("the width"),
};
pub(super) const PORT: Key = Key {
    name: "port",
    about: "The checkpoint port: two AXI4-Streams, or a 32-bit bus slave",
    allowed: Allowed::Choice(Interface::VARIANTS),
    default: Fallback::Derived("stream, but wishbone for mapped"),
};
pub(super) const EXCLUDE: Key = described(
    "exclude",
    "a list of names, in which * and ? are wildcards",
    "none",
    "Registers and memories to leave out of the image",
);
pub(super) const SAFE_WHEN: Key = described(
    "safe_when",
    "the name of a one-bit signal, such as idle, u_core.state[0] or !busy",
    "always",
    "A save waits for a cycle in which this holds",
);
pub(super) const SWAP: Key = Key {
    name: "swap",
    about: "Adds ckpt_swap, which exchanges the state with an image; for shadow without memories",
    allowed: Allowed::Flag,
    default: Fallback::Word("false"),
};

pub(super) const ALL: [&Key; 13] = [
    &SOURCES,
    &TOP,
    &METHOD,
    &CLOCK,
    &INCLUDE_DIRS,
    &DEFINES,
    &PARAMETERS,
    &WIDTH,
    &CHAINS,
    &PORT,
    &EXCLUDE,
    &SAFE_WHEN,
    &SWAP,
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Method {
    Scan,
    Shadow,
    Mapped,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Interface {
    Stream,
    Wishbone,
    #[strum(serialize = "axi4-lite")]
    AxiLite,
}

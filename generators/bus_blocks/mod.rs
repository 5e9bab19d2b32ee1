//! The building blocks of a ReCoBus, each as a core of its own.

mod align_mux;
mod read_chain;
mod select;

pub(crate) use align_mux::AlignMux;
pub(crate) use read_chain::ReadChain;
pub(crate) use select::Select;

use crate::spec::{Allowed, Fallback, Key};

const ADDRESS_BITS: Key = Key {
    name: "address_bits",
    about: "Bits in a module's address",
    allowed: Allowed::Range(4, 8),
    default: Fallback::Number(4),
};
const WIDTH: Key = Key {
    name: "width",
    about: "Bits in the widest module's word, which is rounded up to a whole lane for each chain",
    allowed: Allowed::Range(1, 512),
    default: Fallback::Number(32),
};

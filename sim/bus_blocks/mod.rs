//! Benches for the building blocks of a ReCoBus. Their models know modules and words, not gates.

mod align_mux;
mod read_chain;
mod select;

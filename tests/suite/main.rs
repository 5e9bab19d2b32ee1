//! Tests that use recogen as its users do: through the command and the public library.

mod cocotb;
mod install;
mod mutation;
mod netlist;
mod support;
mod tools;

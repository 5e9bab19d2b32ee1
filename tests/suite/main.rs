//! Tests that use recogen as its users do: through the command and the public library.

mod budgets;
mod cocotb;
mod commands;
mod decompressors;
mod formats;
mod install;
mod mutation;
mod netlist;
mod specs;
mod support;
mod tools;
mod verilog;

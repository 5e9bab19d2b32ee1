//! Tests that use recogen as its users do: through the command and the public library.

mod budgets;
mod bus_blocks;
mod checkpoint;
mod choosing;
mod cocotb;
mod commands;
mod decompressors;
mod firmware;
mod formats;
mod install;
mod microcode;
mod mutation;
mod netlist;
mod parallel;
mod placement;
mod proofs;
mod prover;
mod recobus;
mod recobus_ports;
mod recobus_system;
mod specs;
mod support;
mod sweeps;
mod tfifo;
mod tools;
mod verilog;

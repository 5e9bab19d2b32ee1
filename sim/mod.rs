//! Co-simulation of generated cores in Verilator.

mod verilator;

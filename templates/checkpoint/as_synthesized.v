// Has Verilator read the sources as Yosys did.
`define SYNTHESIS 1
`define YOSYS 1
`undef VERILATOR
`undef verilator

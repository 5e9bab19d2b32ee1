// Verilator's runtime as one object file.
#include "verilated.cpp"
#include "verilated_threads.cpp"
#include "verilated_vcd_c.cpp"

// What Verilator's runtime and every model are compiled with. This header is precompiled.
#include <cstdio>

// $display stays off standard output, which carries recogen's results.
#define VL_PRINTF(...) std::fprintf(stderr, __VA_ARGS__)
#define VL_VPRINTF(format, args) std::vfprintf(stderr, format, args)

// Verilator's own handlers end the process; the shim has others.
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_TIME_CONTEXT

#include <cstring>
#include <memory>
#include <mutex>
#include <string>

#include "verilated.h"
#include "verilated_vcd_c.h"

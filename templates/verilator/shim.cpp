// One Verilated model behind the C interface that sim/verilator/library.rs loads.
#include "Vtop.h"

namespace {

// Unwinds from inside the model to the call that entered it.
struct Fault {
    std::string message;
};

[[noreturn]] void fail(const char* file, int line, const std::string& what) {
    if (!file || !*file) throw Fault{what};
    throw Fault{std::string{file} + ":" + std::to_string(line) + ": " + what};
}

// Loop iterations left in this evaluation.
constexpr uint32_t LOOP_LIMIT = 1u << 26;
thread_local uint32_t loop_budget;

inline void count_iteration() {
    if (VL_UNLIKELY(--loop_budget == 0)) fail(nullptr, 0, "a procedural loop does not end");
}

}  // namespace

void vl_finish(const char* file, int line, const char*) { fail(file, line, "$finish"); }
void vl_stop(const char* file, int line, const char*) { fail(file, line, "$stop"); }
void vl_fatal(const char* file, int line, const char*, const char* what) { fail(file, line, what); }

// Verilator bounds combinational loops, but not a `for` or `while` that never ends.
#define while(...) while (count_iteration(), (__VA_ARGS__))
<% for file in files -%>
#include "<@ file @>"
<% endfor -%>
#undef while

namespace {

// Notes a failed write for later: Verilator would raise it from a destructor.
struct TraceFile final : VerilatedVcdFile {
    bool failed = false;

    ssize_t write(const char* data, ssize_t size) override {
        const ssize_t written = VerilatedVcdFile::write(data, size);
        if (written > 0) return written;
        failed = true;
        return size;
    }
};

struct Instance {
    VerilatedContext context;
    std::unique_ptr<Vtop> top;
    TraceFile file;
    std::unique_ptr<VerilatedVcdC> trace;
    std::string fault;

    // The runtime finds its context through the thread, which other instances share.
    void enter() {
        if (Verilated::threadContextp() != &context) Verilated::threadContextp(&context);
        loop_budget = LOOP_LIMIT;
    }

    void evaluate() {
        if (VL_UNLIKELY(!fault.empty())) return;
        enter();
        try {
            top->eval();
            if (VL_UNLIKELY(trace)) trace->dump(context.time());
        } catch (const Fault& caught) {
            fault = caught.message;
        }
    }
};

// Seeding one context reseeds the random numbers of every thread.
std::mutex seeding;

}  // namespace

#define EXPORT extern "C" __attribute__((visibility("default")))

EXPORT Instance* recogen_new(int seed, void** ports) {
    const std::lock_guard<std::mutex> lock{seeding};
    Instance* const self = new Instance;
    self->enter();
    self->context.threads(1);
    self->context.traceEverOn(true);
    self->context.randReset(seed ? 2 : 0);
    self->context.randSeed(seed ? seed : 1);
    self->top.reset(new Vtop{&self->context, "TOP"});
<% for port in ports %>
    static_assert(sizeof self->top-><@ port.member @> == <@ port.bytes() @>, "port size");
    *ports++ = &self->top-><@ port.member @>;
    <%- if port.is_driven_by_bench() %>
    std::memset(ports[-1], 0, <@ port.bytes() @>);
    <%- endif %>
<% endfor %>
    self->evaluate();
    return self;
}

EXPORT void recogen_delete(Instance* self) {
    self->enter();
    delete self;
}

EXPORT void recogen_evaluate(Instance* self, uint64_t time) {
    self->context.time(time);
    self->evaluate();
}

EXPORT const char* recogen_fault(const Instance* self) {
    return self->fault.empty() ? nullptr : self->fault.c_str();
}

EXPORT bool recogen_trace_open(Instance* self, const char* path) {
    self->enter();
    self->file.failed = false;
    self->trace.reset(new VerilatedVcdC{&self->file});
    self->top->trace(self->trace.get(), 99);
    self->trace->open(path);
    if (self->trace->isOpen()) self->trace->dump(self->context.time());
    else self->trace.reset();
    return self->trace != nullptr;
}

EXPORT bool recogen_trace_close(Instance* self) {
    self->enter();
    self->trace.reset();
    return !self->file.failed;
}

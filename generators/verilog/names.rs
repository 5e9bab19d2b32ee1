//! Which names are safe as a module, a file and a word in a tool's script.

use std::collections::HashSet;
use std::sync::LazyLock;

const MAX_LENGTH: usize = 64;

/// The keywords of IEEE 1800, since most tools read `.v` files with them reserved, and the names
/// that simulators define themselves.
const RESERVED: &str = "\
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic \
    before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell \
    chandle checker class clocking cmos config const constraint context continue cover covergroup \
    coverpoint cross deassign default defparam design disable dist do edge else end endcase \
    endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface \
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable \
    endtask enum event eventually expect export extends extern final first_match for force foreach \
    forever fork forkjoin function generate genvar glbl global highz0 highz1 if iff ifnone \
    ignore_bins illegal_bins implements implies import incdir include initial inout input inside \
    instance int integer interconnect interface intersect join join_any join_none large let \
    liblist library local localparam logic longint macromodule mailbox matches medium modport \
    module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or \
    output package packed parameter pmos posedge primitive priority process program property \
    protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc \
    randcase randsequence rcmos real realtime ref reg reject_on release repeat restrict return \
    rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with \
    scalared semaphore sequence shortint shortreal showcancelled signed small soft solve specify \
    specparam static std string strong strong0 strong1 struct super supply0 supply1 sync_accept_on \
    sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 \
    tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until \
    until_with untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 \
    while wildcard wire with within wone wor wreal xnor xor";

/// Cells that synthesis puts into any design.
const CELLS: &str = "BUFG CARRY4 CARRY8 FDCE FDPE FDRE FDSE GND IBUF INV LUT1 LUT2 LUT3 LUT4 LUT5 \
    LUT6 LUT6_2 MUXCY MUXF5 MUXF7 MUXF8 OBUF SRL16E SRLC16E SRLC32E VCC XORCY";

/// Says why a top module cannot have this name.
pub(crate) fn check_name(name: &str) -> Result<(), &'static str> {
    let is_word = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric());
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || !name.split('_').all(is_word) {
        Err("must start with a letter, and hold only letters, digits and single `_` between them")
    } else if name.len() > MAX_LENGTH {
        Err("must have at most 64 characters")
    } else if is_reserved(name) {
        Err("this word is reserved in Verilog or SystemVerilog")
    } else if CELLS.split(' ').any(|cell| cell == name) {
        Err("this is the name of a vendor primitive")
    } else {
        Ok(())
    }
}

/// Whether the name has the form of a Verilog identifier that needs no escape.
pub(crate) fn is_plain(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_$".contains(c))
}

/// A name without white space, as it is written in Verilog.
pub(crate) fn identifier(name: &str) -> String {
    if is_plain(name) && !is_reserved(name) { name.to_owned() } else { format!("\\{name} ") }
}

fn is_reserved(name: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| RESERVED.split(' ').collect());
    WORDS.contains(name)
}

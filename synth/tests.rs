use super::family::Family;
use super::*;
use crate::ErrorKind;
use crate::host::{Result, Source};

fn synthesize(text: &str, family: &str) -> Result<Counts> {
    count(&[Source { path: "my rtl/é; top.v".into(), text: text.into() }], "top", family)
}

fn totals(counts: &Counts) -> [u32; 4] {
    [counts.luts, counts.ffs, counts.brams, counts.dsps]
}

fn totals_of(family: &str, cell: &str, number: u32) -> Result<[u32; 4]> {
    count::total(Family::named(family)?, [(cell.to_owned(), number)].into()).map(|c| totals(&c))
}

#[test]
fn three_registered_gates_on_every_family() {
    let text = "module top(input clk, input [2:0] a, b, c, output reg [2:0] q);
                    always @(posedge clk) q <= a ^ b ^ c;
                endmodule";
    for family in ["xc3s", "xc2v", "xc5v", "xc6s", "xc7", "xcup", "ice40", "ecp5"] {
        assert_eq!(totals(&synthesize(text, family).unwrap()), [3, 3, 0, 0], "{family}");
    }
    let counts = synthesize(text, "xc7").unwrap();
    let recipe = "synth_xilinx -family xc7 -flatten -noiopad -noclkbuf -nowidelut -top top";
    assert_eq!(counts.recipe, recipe);
    assert_eq!(counts.cells, [("FDRE".into(), 3), ("LUT3".into(), 3)].into());
    assert!(counts.tool.starts_with("Yosys 0."), "{}", counts.tool);
}

#[test]
fn kept_modules_are_counted_but_not_merged() {
    let text = "(* keep_hierarchy *) module gate(input a, b, output y); assign y = a ^ b; endmodule
                module plain(input a, b, output y); assign y = a & b; endmodule
                module top(input [3:0] a, output y);
                    wire p, q;
                    gate one(a[0], a[1], p), two(p, a[2], q);
                    (* keep_hierarchy *) plain three(q, a[3], y);
                endmodule";
    assert_eq!(synthesize(text, "xc7").unwrap().cells, [("LUT2".into(), 3)].into());
}

#[test]
fn memories_shift_registers_and_multipliers() {
    let text = "module top(input clk, we, input [9:0] a, input [15:0] d, output reg [15:0] q,
                           output small_q, tap, output [31:0] product);
                    reg [15:0] block [0:1023];
                    always @(posedge clk) if (we) block[a] <= d; else q <= block[a];
                    RAM32X1S ram(.O(small_q), .D(d[0]), .WCLK(clk), .WE(we),
                                 .A0(a[0]), .A1(a[1]), .A2(a[2]), .A3(a[3]), .A4(a[4]));
                    SRL16E srl(.Q(tap), .D(d[1]), .CLK(clk), .CE(we),
                               .A0(a[0]), .A1(a[1]), .A2(a[2]), .A3(a[3]));
                    assign product = d * d;
                endmodule";
    for (family, ram_luts) in [("xc7", 1), ("xc2v", 2)] {
        let counts = synthesize(text, family).unwrap();
        let is_logic = |cell: &str| cell.starts_with("LUT") || cell == "INV";
        let logic: u32 = counts.cells.iter().filter(|(c, _)| is_logic(c)).map(|(_, n)| n).sum();
        let expected = (logic + ram_luts + 1, 1, 1);
        assert_eq!((counts.luts, counts.brams, counts.dsps), expected, "{counts:?}");
    }
}

#[test]
fn cells_count_the_sites_that_they_occupy() {
    for (family, cell, luts) in [
        ("xc7", "LUT6_2", 1),
        ("xc7", "SRLC32E", 1),
        ("xc7", "CARRY4", 0),
        ("xc7", "RAM32M", 4),
        ("xc7", "RAM32X1D", 2),
        ("xc7", "RAM128X1D", 4),
        ("xc7", "RAM256X1S", 4),
        ("xcup", "RAM64M8", 8),
        ("xc2v", "RAM16X1D_1", 2),
        ("xc2v", "RAM16X4S", 4),
        ("xc3s", "RAM64X1S", 4),
        ("xc3s", "ROM32X1", 2),
        ("ecp5", "CCU2C", 2),
        ("ecp5", "TRELLIS_DPR16X4", 6),
    ] {
        assert_eq!(totals_of(family, cell, 3).unwrap(), [3 * luts, 0, 0, 0], "{cell}");
    }
    for (family, cell, brams) in [
        ("xc7", "RAMB36E1", 6),
        ("xc2v", "RAMB16_S9_S9", 3),
        ("xc6s", "RAMB8BWER", 2),
        ("ice40", "SB_RAM40_4K", 3),
        ("ecp5", "DP16KD", 3),
    ] {
        assert_eq!(totals_of(family, cell, 3).unwrap(), [0, 0, brams, 0], "{cell}");
    }
}

#[test]
fn unknown_logic_and_memory_are_not_free() {
    for (family, cell) in [("xc7", "RAM128M2"), ("xc7", "$mem_v2"), ("ecp5", "SPR16X4C")] {
        assert!(totals_of(family, cell, 1).unwrap_err().to_string().contains(cell));
    }
}

#[test]
fn bad_requests_name_their_cause() {
    let broken = synthesize("module top;\nwire = ;\nendmodule", "xc7").unwrap_err();
    assert!(broken.to_string().contains("top.v:2"), "{broken}");
    assert_eq!(synthesize("", "xc7; help").unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(count(&[], "top; help", "xc7").unwrap_err().kind(), ErrorKind::Input);
}

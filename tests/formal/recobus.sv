// A Wishbone ReCoBus of three slots on two chains, with `offset_bits = 6` and `timeout = 3`.
// The master and the slots may do anything, which includes configuring the bus.
module properties (
    input wire        clk,
    input wire        reset,
    input wire        cyc,
    input wire        wb_stb_i,
    input wire        wb_we_i,
    input wire [9:0]  wb_adr_i,
    input wire [3:0]  wb_sel_i,
    input wire [31:0] wb_dat_i,
    input wire [2:0]  slot_ack,
    input wire [47:0] slot_read_data,
    input wire [16:0] noise
);
    reg  started = 0;
    wire rst      = reset || !started;
    wire wb_cyc_i = cyc && started;

    always @(posedge clk) started <= 1;

    wire [2:0]  slot_reset, slot_select;
    wire [31:0] wb_dat_o;
    wire        wb_ack_o, wb_err_o, wb_stall_o;
    wire        offered = wb_cyc_i && wb_stb_i;
    wire        taken   = offered && !wb_stall_o;
    wire        replied = wb_ack_o || wb_err_o;

    recogen_recobus bus (
        .slot_write(), .slot_address(), .slot_byte_enable(), .slot_write_data(), .*
    );

`ifdef ISOLATED
    // A twin, whose unselected and armed slots drive something else, gives the same replies.
    wire [2:0]  off = slot_reset | ~slot_select;
    wire [31:0] twin_dat;
    wire        twin_ack, twin_err, twin_stall;

    recogen_recobus twin (
        .slot_ack       (slot_ack ^ (off & {3{noise[16]}})),
        .slot_read_data (slot_read_data ^ ({{16{off[2]}}, {16{off[1]}}, {16{off[0]}}} & {3{noise[15:0]}})),
        .wb_dat_o(twin_dat), .wb_ack_o(twin_ack), .wb_err_o(twin_err), .wb_stall_o(twin_stall),
        .slot_reset(), .slot_select(),
        .slot_write(), .slot_address(), .slot_byte_enable(), .slot_write_data(), .*
    );

    always @* begin
        assert ({wb_ack_o, wb_err_o, wb_stall_o} == {twin_ack, twin_err, twin_stall});
        if (wb_ack_o) assert (wb_dat_o == twin_dat);
    end
`endif

`ifdef LOCKED
    // Until it is armed again, whichever slot is watched gives one answer to whichever address.
    reg [3:0] address;
    reg [1:0] slot;
    reg       was_asked = 0, seen = 0, answer;
    wire      locked = slot < 3 && !slot_reset[slot];
    wire      asking = locked && offered && wb_adr_i[9:6] == address;
    wire      asked  = locked && (`LATENCY ? was_asked : asking);

    always @(posedge clk) begin
        {address, slot} <= {address, slot};
        was_asked <= asking && taken;
        if (asked) {seen, answer} <= {1'b1, slot_select[slot]};
        if (!locked) seen <= 0;
    end

    always @* if (seen && asked) assert (slot_select[slot] == answer);
`endif

`ifdef ENDS
    // Every transfer gets one reply, and the master never waits more than BOUND cycles for it.
    reg [1:0] open = 0;
    reg [3:0] waited = 0;

    always @(posedge clk) begin
        open   <= rst || !wb_cyc_i ? 0 : open + taken - replied;
        waited <= rst || !wb_cyc_i || replied || !(offered || open) ? 0 : waited + 1;
    end

    always @* if (started) begin
        assert (waited <= `BOUND && open <= 1);
        assert (!(wb_ack_o && wb_err_o));
        if (replied) assert (wb_cyc_i && (open || taken));
    end
`endif
endmodule

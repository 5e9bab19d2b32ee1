// An AXI4-Lite slave that passes its transfers to a pipelined Wishbone bus, one a clock.
module <@ name @>__axi_lite (
    input wire clk,
    input wire rst,
<% include "parts/axi_lite_ports.vh" %>
    // Wishbone B4, pipelined, with byte addresses. A reply may come with the request, or later.
    output wire wb_cyc,
    output wire wb_stb,
    output wire wb_we,
    output wire <@ address @> wb_adr,
    output wire [3:0] wb_sel,
    output reg [31:0] wb_dat_w,
    input wire [31:0] wb_dat_r,
    input wire wb_ack,
    input wire wb_err,
    input wire wb_stall
);
    // Each request channel has its own register, so half a write never holds up a read.
    reg <@ address @> write_address;
    reg <@ address @> read_address;
    reg [3:0] strobes;
    reg aw_full;
    reg w_full;
    reg ar_full;
    reg writes_first;

    wire write_room;
    wire read_room;
    wire can_write = aw_full && w_full && write_room;
    wire can_read = ar_full && read_room;
    wire taken = wb_stb && !wb_stall;
    wire write_taken = taken && wb_we;
    wire read_taken = taken && !wb_we;
    wire [5:0] unused = {s_axi_awprot, s_axi_arprot};

    assign wb_stb = can_write || can_read;
    assign wb_we = can_write && (writes_first || !can_read);
    assign wb_adr = wb_we ? write_address : read_address;
    assign wb_sel = wb_we ? strobes : 4'hf;

    assign s_axi_awready = !aw_full || write_taken;
    assign s_axi_wready = !w_full || write_taken;
    assign s_axi_arready = !ar_full || read_taken;

    always @(posedge clk) begin
        if (s_axi_awready) {aw_full, write_address} <= {s_axi_awvalid, s_axi_awaddr};
        if (s_axi_wready) {w_full, strobes, wb_dat_w} <= {s_axi_wvalid, s_axi_wstrb, s_axi_wdata};
        if (s_axi_arready) {ar_full, read_address} <= {s_axi_arvalid, s_axi_araddr};
        // A stalled request keeps its turn. After that the other direction goes first.
        if (wb_stb) writes_first <= wb_we == wb_stall;
        if (rst) {aw_full, w_full, ar_full, writes_first} <= 4'b0000;
    end

    // Replies come in order, so the direction of the oldest open request says whose each is.
    reg [2:0] open;
    reg [5:0] were_writes;
    wire [6:0] directions = {were_writes, wb_we};
    wire replied = wb_ack || wb_err;

    assign wb_cyc = wb_stb || open != 3'd0;

    always @(posedge clk) begin
        if (taken) were_writes <= directions[5:0];
        if (taken && !replied) open <= open + 3'd1;
        if (replied && !taken) open <= open - 3'd1;
        if (rst) open <= 3'd0;
    end

    <@ name @>__axi_lite_replies #(.WIDTH(1)) writes (
        .clk(clk),
        .rst(rst),
        .room(write_room),
        .reserve(write_taken),
        .fill(replied && directions[open]),
        .in(wb_err),
        .valid(s_axi_bvalid),
        .ready(s_axi_bready),
        .out(s_axi_bresp[1])
    );

    <@ name @>__axi_lite_replies #(.WIDTH(33)) reads (
        .clk(clk),
        .rst(rst),
        .room(read_room),
        .reserve(read_taken),
        .fill(replied && !directions[open]),
        .in({wb_err, wb_dat_r}),
        .valid(s_axi_rvalid),
        .ready(s_axi_rready),
        .out({s_axi_rresp[1], s_axi_rdata})
    );

    assign s_axi_bresp[0] = 1'b0;
    assign s_axi_rresp[0] = 1'b0;
endmodule

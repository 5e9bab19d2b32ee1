// The CPU that a macro names, with 4 KiB of RAM. Its bus is its output; `stall` adds wait states.
module soc (
    input  wire        clk,
    input  wire        stall,
    output wire        valid,
    output reg         ready = 0,
    output wire [31:0] address,
    output wire [3:0]  strobes,
    output wire [31:0] written,
    output reg  [31:0] read = 0
);
    reg [3:0] starting = 4'hf;
    wire      rst = starting[3];
    wire      request, writes;
    wire [3:0]  lanes;
    wire [31:0] where, what;
    assign valid = request && !rst;
    assign address = valid ? where : 0;
    assign strobes = valid && writes ? lanes : 0;
    assign written = what & {{8{strobes[3]}}, {8{strobes[2]}}, {8{strobes[1]}}, {8{strobes[0]}}};

    reg [31:0] ram [0:1023];
    initial $readmemh("program.hex", ram);
    wire takes = valid && !ready && !stall;
    integer lane;
    always @(posedge clk) begin
        starting <= starting << 1;
        ready <= takes;
        if (takes) read <= ram[address[11:2]];
        for (lane = 0; lane < 4; lane = lane + 1)
            if (takes && !address[31] && strobes[lane])
                ram[address[11:2]][8*lane +: 8] <= written[8*lane +: 8];
    end

`ifdef picorv32
    assign writes = 1;
    picorv32 #(.BARREL_SHIFTER(1)) cpu (
        .clk(clk), .resetn(!rst), .mem_valid(request), .mem_ready(ready), .mem_addr(where),
        .mem_wdata(what), .mem_wstrb(lanes), .mem_rdata(read),
        .pcpi_wr(1'b0), .pcpi_rd(32'd0), .pcpi_wait(1'b0), .pcpi_ready(1'b0), .irq(32'd0)
    );
`elsif serv
    wire        fetching, accessing, storing;
    wire [31:0] fetch_address, data_address;
    assign request = fetching || accessing;
    assign where = fetching ? fetch_address : data_address;
    assign writes = !fetching && storing;
    serv_rf_top cpu (
        .clk(clk), .i_rst(rst), .i_timer_irq(1'b0), .i_ext_rd(32'd0), .i_ext_ready(1'b0),
        .o_ibus_adr(fetch_address), .o_ibus_cyc(fetching), .i_ibus_rdt(read),
        .i_ibus_ack(ready && fetching),
        .o_dbus_adr(data_address), .o_dbus_dat(what), .o_dbus_sel(lanes), .o_dbus_we(storing),
        .o_dbus_cyc(accessing), .i_dbus_rdt(read), .i_dbus_ack(ready && !fetching)
    );
`elsif vexriscv
    wire        fetching, accessing, storing;
    wire [29:0] fetch_word, data_word;
    reg         data_turn = 0;
    always @(posedge clk) if (!rst && (ready || !request)) data_turn <= !data_turn;
    assign request = data_turn ? accessing : fetching;
    assign where = {data_turn ? data_word : fetch_word, 2'd0};
    assign writes = data_turn && storing;
    VexRiscv cpu (
        .clk(clk), .reset(rst), .externalResetVector(32'd0), .timerInterrupt(1'b0),
        .softwareInterrupt(1'b0), .externalInterruptArray(32'd0),
        .iBusWishbone_STB(fetching), .iBusWishbone_ACK(ready && !data_turn),
        .iBusWishbone_ADR(fetch_word), .iBusWishbone_DAT_MISO(read), .iBusWishbone_ERR(1'b0),
        .dBusWishbone_STB(accessing), .dBusWishbone_ACK(ready && data_turn),
        .dBusWishbone_WE(storing), .dBusWishbone_ADR(data_word), .dBusWishbone_DAT_MISO(read),
        .dBusWishbone_DAT_MOSI(what), .dBusWishbone_SEL(lanes), .dBusWishbone_ERR(1'b0)
    );
`endif
endmodule

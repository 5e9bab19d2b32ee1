// Five slots on two chains. Slots 0 to 2 hold a wide module that starts at `first`, and noise in the
// slot that it leaves; slot 3 holds a narrow module, and slot 4 a blank. cocotb drives the port.
module system;
    reg clk, rst, first;

`ifdef AXI
    reg  [11:0] s_axi_awaddr, s_axi_araddr;
    reg  [2:0]  s_axi_awprot, s_axi_arprot;
    reg  [31:0] s_axi_wdata;
    reg  [3:0]  s_axi_wstrb;
    reg         s_axi_awvalid, s_axi_wvalid, s_axi_bready, s_axi_arvalid, s_axi_rready;
    wire        s_axi_awready, s_axi_wready, s_axi_bvalid, s_axi_arready, s_axi_rvalid;
    wire [1:0]  s_axi_bresp, s_axi_rresp;
    wire [31:0] s_axi_rdata;
`else
    reg         wb_cyc_i, wb_stb_i, wb_we_i;
    reg  [11:0] wb_adr_i;
    reg  [3:0]  wb_sel_i;
    reg  [31:0] wb_dat_i;
    wire [31:0] wb_dat_o;
    wire        wb_ack_o, wb_err_o, wb_stall_o;
`endif

    wire [3:0]   interrupts;
    wire [4:0]   slot_reset, slot_select, slot_write, slot_ack, slot_interrupt;
    wire [29:0]  slot_address;
    wire [19:0]  slot_byte_enable;
    wire [159:0] slot_write_data;
    wire [79:0]  slot_read_data;

    recogen_recobus bus (.*);

`define FROM_BUS(slot, slots) \
        .clk              (clk), \
        .slot_reset       (slot_reset[slot +: slots]), \
        .slot_select      (slot_select[slot +: slots]), \
        .slot_write       (slot_write[slot +: slots]), \
        .slot_address     (slot_address[6*slot +: 6*slots]), \
        .slot_byte_enable (slot_byte_enable[4*slot +: 4*slots]), \
        .slot_write_data  (slot_write_data[32*slot +: 32*slots])

    wire [1:0]  wide_ack, wide_interrupt;
    wire [31:0] wide_data;

    assign slot_ack[2:0]        = first ? {wide_ack, 1'b1} : {1'b1, wide_ack};
    assign slot_interrupt[2:0]  = first ? {wide_interrupt, 1'b1} : {1'b1, wide_interrupt};
    assign slot_read_data[47:0] = first ? {wide_data, 16'hdead} : {16'hdead, wide_data};

    recogen_recobus__module #(.SLOTS(2)) wide (
        `FROM_BUS(first, 2),
        .slot_ack       (wide_ack),
        .slot_interrupt (wide_interrupt),
        .slot_read_data (wide_data)
    );

    recogen_recobus__module #(.SLOTS(1)) narrow (
        `FROM_BUS(3, 1),
        .slot_ack       (slot_ack[3]),
        .slot_interrupt (slot_interrupt[3]),
        .slot_read_data (slot_read_data[63:48])
    );

    recogen_recobus__blank blank (
        `FROM_BUS(4, 1),
        .slot_ack       (slot_ack[4]),
        .slot_interrupt (slot_interrupt[4]),
        .slot_read_data (slot_read_data[79:64])
    );
endmodule

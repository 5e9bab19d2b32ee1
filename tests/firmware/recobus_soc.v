// picorv32, 4 KiB of RAM and a ReCoBus of six slots on two chains. The module template sits in the
// two slots that the program last asked for, and every other slot drives X.
module soc;
    reg clk = 0, rst = 1, ram_ack = 0, failed = 0;
    reg [31:0] ram [0:1023];
    reg [31:0] ram_data, first = 0;
    wire [31:0] address, data, bus_data;
    wire [3:0] bytes;
    wire cyc, stb, we, bus_ack, bus_err, trap;
    wire on_bus = address[28];
    integer n;

    always #5 clk = !clk;
    initial begin
        $readmemh("program.hex", ram);
        #100 rst = 0;
        #3000000 $finish;
    end

    picorv32_wb cpu (
        .wb_clk_i(clk), .wb_rst_i(rst), .trap(trap), .wbm_cyc_o(cyc), .wbm_stb_o(stb), .wbm_we_o(we),
        .wbm_adr_o(address), .wbm_sel_o(bytes), .wbm_dat_o(data),
        .wbm_dat_i(on_bus ? (bus_err ? 32'd0 : bus_data) : ram_data), .wbm_ack_i(ram_ack || bus_ack || bus_err)
    );

    wire local_access = cyc && stb && !on_bus && !ram_ack;
    wire loading = local_access && we && address == 32'h20000000;

    always @(posedge clk) begin
        ram_ack <= local_access && !rst;
        ram_data <= address[29] ? failed : ram[address[11:2]];
        for (n = 0; n < 4; n = n + 1)
            if (local_access && we && bytes[n] && !address[29]) ram[address[11:2]][8*n +: 8] <= data[8*n +: 8];
        if (bus_ack || bus_err) failed <= bus_err;
        if (loading) first <= data;
        if (local_access && we && address == 32'h20000008) $display("%0h", data);
        if (trap && !rst) $finish;
    end

    wire [5:0] reset, select, write;
    wire [6*6-1:0] word;
    wire [6*4-1:0] byte_enable;
    wire [6*32-1:0] write_data;
    wire [31:0] read_data;
    wire [1:0] ack, interrupt;
    reg [6*16-1:0] all_read_data;
    reg [5:0] all_ack, all_interrupt;

    always @* begin
        {all_read_data, all_ack, all_interrupt} = {108{1'bx}};
        all_read_data[16*first +: 32] = read_data;
        all_ack[first +: 2] = ack;
        all_interrupt[first +: 2] = interrupt;
    end

    soc_bus bus (
        .clk(clk), .rst(rst), .wb_cyc_i(cyc && on_bus), .wb_stb_i(stb), .wb_we_i(we), .wb_adr_i(address[11:0]),
        .wb_sel_i(bytes), .wb_dat_i(data), .wb_dat_o(bus_data), .wb_ack_o(bus_ack), .wb_err_o(bus_err),
        .slot_reset(reset), .slot_select(select), .slot_write(write), .slot_address(word),
        .slot_byte_enable(byte_enable), .slot_write_data(write_data), .slot_ack(all_ack),
        .slot_read_data(all_read_data), .slot_interrupt(all_interrupt)
    );

    soc_bus__module #(.SLOTS(2)) user (
        .clk(clk), .slot_reset(reset[first +: 2]), .slot_select(select[first +: 2]), .slot_write(write[first +: 2]),
        .slot_address(word[6*first +: 12]), .slot_byte_enable(byte_enable[4*first +: 8]),
        .slot_write_data(write_data[32*first +: 64]), .slot_ack(ack), .slot_read_data(read_data),
        .slot_interrupt(interrupt)
    );

`ifdef IN_SLOT
    genvar s;
    for (s = 0; s < 6; s = s + 1) begin : reconfigure
        always @(posedge clk) if (loading && (s == data || s == data + 1)) begin
            bus.fabric.slot[s].tile.select_table.bits <= 16'hffff;
            bus.fabric.slot[s].tile.interrupt_table.bits <= 16'hffff;
        end
    end
`endif
endmodule

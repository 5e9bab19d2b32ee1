// While no request is made, the core runs and gives the original's outputs, whatever else happens
// on its port.
module properties (
    input wire        clk,
    input wire [5:0]  in,
    input wire        rst,
    input wire [35:0] noise
);
    wire [9:0] expected, found;
    wire       run, busy;

    tiny original (.clk(clk), .in(in), .out(expected));
    recogen_checkpoint core (
        .clk(clk), .in(in), .out(found), .ckpt_rst(rst), .ckpt_run(run), .ckpt_busy(busy),
`ifdef BUS
        .ckpt_wb_cyc_i(noise[32]), .ckpt_wb_stb_i(noise[33]), .ckpt_wb_we_i(1'b0),
        .ckpt_wb_adr_i(noise[5:0]), .ckpt_wb_sel_i(4'hf), .ckpt_wb_dat_i(noise[31:0])
`else
        .ckpt_save(1'b0), .ckpt_restore(1'b0), .ckpt_m_axis_tready(noise[32]),
        .ckpt_s_axis_tdata(noise[31:0]), .ckpt_s_axis_tvalid(noise[33]), .ckpt_s_axis_tlast(noise[34])
`endif
    );

    always @* assert (found == expected && run && !busy);
endmodule

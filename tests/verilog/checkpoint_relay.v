// Hands one run of `soc` from a scan core to a shadow core to a mapped one and round again, and
// prints what the program reports. Icarus has four states, so an `x` that spreads would show.
module checkpoint_relay;
    parameter WORDS = 0, ADDRESS_BITS = 0, HANDOVERS = 0, CYCLES = 0;

    reg clk = 0;
    always #5 clk = !clk;

    reg  [1:0]  save = 0, restore = 0, offer = 0;
    reg  [31:0] data = 0;
    reg         last = 0, select = 0, write = 0;
    reg  [ADDRESS_BITS-1:0] place = 0;
    wire [2:0]  run, busy, error, ready;
    wire [1:0]  sending, taking;
    wire        answered;
    wire [31:0] saved [0:2], address [0:2], written [0:2];

    `define SOC(n) .clk(clk), .stall(1'b0), .ready(ready[n]), .address(address[n]), \
        .written(written[n]), .ckpt_rst(1'b0), .ckpt_run(run[n]), .ckpt_busy(busy[n]), \
        .ckpt_error(error[n])
    `define STREAMS(n) .ckpt_save(save[n]), .ckpt_restore(restore[n]), \
        .ckpt_m_axis_tdata(saved[n]), .ckpt_m_axis_tvalid(sending[n]), .ckpt_m_axis_tready(1'b1), \
        .ckpt_s_axis_tdata(data), .ckpt_s_axis_tvalid(offer[n]), .ckpt_s_axis_tready(taking[n]), \
        .ckpt_s_axis_tlast(last)
    scan u_scan (`SOC(0), `STREAMS(0));
    shadow u_shadow (`SOC(1), `STREAMS(1));
    mapped u_mapped (
        `SOC(2), .ckpt_wb_cyc_i(select), .ckpt_wb_stb_i(select), .ckpt_wb_we_i(write),
        .ckpt_wb_adr_i(place), .ckpt_wb_sel_i(4'hf), .ckpt_wb_dat_i(data),
        .ckpt_wb_dat_o(saved[2]), .ckpt_wb_ack_o(answered)
    );

    // Only the core that has the run is listened to, from its restore to its save.
    integer turn = 0, handover, word;
    reg     listening = 1;
    always @(posedge clk)
        if (listening && run[turn] && ready[turn] && address[turn][31])
            $display("result %h", written[turn]);

    reg [31:0] image [0:WORDS-1];
    reg [31:0] reply;
    localparam WINDOW = 1 << (ADDRESS_BITS - 1);

    task transfer(input writing, input [31:0] at, input [31:0] value);
        begin
            {select, write, place, data} <= {1'b1, writing, at[ADDRESS_BITS-1:0], value};
            @(posedge clk) while (!answered) @(posedge clk);
            reply = saved[2];
            select <= 0;
        end
    endtask

    task save_image;
        begin
            if (turn == 2) transfer(1, 0, 1);
            else begin
                save[turn] <= 1;
                @(posedge clk) save <= 0;
            end
            listening <= 0;
            for (word = 0; word < WORDS; word = word + 1)
                if (turn == 2) begin
                    transfer(0, WINDOW + 4 * word, 0);
                    image[word] = reply;
                end else begin
                    @(posedge clk) while (!sending[turn]) @(posedge clk);
                    image[word] = saved[turn];
                end
            if (turn == 2) transfer(1, 0, 8);
        end
    endtask

    task restore_image;
        begin
            if (turn == 2) transfer(1, 0, 2);
            else begin
                restore[turn] <= 1;
                @(posedge clk) restore <= 0;
            end
            for (word = 0; word < WORDS; word = word + 1)
                if (turn == 2) transfer(1, WINDOW + 4 * word, image[word]);
                else begin
                    {offer[turn], data, last} <= {1'b1, image[word], word == WORDS - 1};
                    @(posedge clk) while (!taking[turn]) @(posedge clk);
                    offer <= 0;
                end
            listening <= 1;
            if (turn == 2) transfer(1, 0, 8);
        end
    endtask

    initial begin
        for (handover = 0; handover < HANDOVERS; handover = handover + 1) begin
            repeat (CYCLES + handover) @(posedge clk);
            save_image;
            turn = (turn + 1) % 3;
            restore_image;
        end
        repeat (CYCLES) @(posedge clk);
        $display("errors %b", error);
        $writememh("image.hex", image);
        $finish;
    end
endmodule

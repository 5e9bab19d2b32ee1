// Shifts +table=BITS into a select generator, rightmost bit first, and prints what it answers to.
module select_addresses;
    reg        clk = 0;
    reg [15:0] bits;
    reg [3:0]  address;
    wire       selected;
    integer    i;

    recogen_select generator (
        .clk           (clk),
        .config_shift  (1'b1),
        .config_data   (bits[0]),
        .address       (address),
        .module_select (selected),
        .module_reset  ()
    );

    initial if ($value$plusargs("table=%b", bits)) begin
        repeat (16) begin
            #1 clk = 1;
            #1 clk = 0;
            bits = bits >> 1;
        end
        for (i = 0; i < 16; i = i + 1) begin
            address = i;
            #1 if (selected) $write("%0d ", i);
        end
    end
endmodule

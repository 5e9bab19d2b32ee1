// A select generator with BITS address bits, under any inputs.
module properties (
    input wire             clk,
    input wire             config_shift,
    input wire             config_data,
    input wire [`BITS-1:0] address
);
    wire module_select, module_reset;

    recogen_select generator (.*);

`ifdef ARMED
    always @* if (module_reset) assert (!module_select);
`endif

`ifdef LOCKED
    // Once locked it stays so, and whichever address is watched keeps its first answer.
    reg [`BITS-1:0] watched;
    reg             was_locked = 0, seen = 0, answer;

    always @(posedge clk) begin
        watched <= watched;
        if (!module_reset) was_locked <= 1;
        if (!module_reset && address == watched) {seen, answer} <= {1'b1, module_select};
    end

    always @* begin
        if (was_locked) assert (!module_reset);
        if (seen && address == watched) assert (module_select == answer);
    end
`endif
endmodule

// For each address, the chain on which its module starts. All are zero at power-up.
module <@ name @>__positions (
    input wire clk,
    input wire write,
    input wire <@ address @> write_address,
    input wire <@ position @> write_position,
    // Read without a clock
    input wire <@ address @> address,
    output wire <@ position @> position
);
    reg <@ position @> entries [0:<@ entries.msb() @>];

    integer i;
    initial for (i = 0; i < <@ entries.width @>; i = i + 1) entries[i] = <@ position.of(0) @>;

    always @(posedge clk) if (write) entries[write_address] <= write_position;

    assign position = entries[address];
endmodule

// Holds a beat that is all fields of one kind, and gives them out from the lowest up.
module <@ name @>__queue #(
    parameter BITS = 1,
    parameter PLACE_BITS = <@ beat.width.ilog2() @>
) (
    input wire clk,
    input wire restart,
    // A beat is wanted from the cycle in which the last field goes, until a fill
    input wire <@ beat @> beat,
    input wire fill,
    output wire wants,
    // The next field
    output reg empty,
    input wire pop,
    output wire [BITS-1:0] field
);
    reg <@ beat @> held;
    reg [PLACE_BITS-1:0] place;

    assign field = held[place*BITS +: BITS];
    assign wants = empty || (pop && &place);

    always @(posedge clk) begin
        if (wants) held <= beat;
        empty <= restart || (wants && !fill);

        if (restart) place <= {PLACE_BITS{1'b0}};
        else if (pop) place <= place + 1'b1;
    end
endmodule

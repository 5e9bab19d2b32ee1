    // The length of the code at the top of these bits
    input wire <@ view @> bits,
    output wire <@ length @> length,
    // A code's symbol, two advances later
    input wire advance,
    input wire <@ length @> code_length,
    input wire [7:0] low_byte,
    output reg [7:0] symbol
);

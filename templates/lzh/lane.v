// Decodes a Huffman code a clock by looking up the ten bits that it starts. Each look-up first
// drops the code before it, so the only loop is from the RAM through one shifter back to the RAM.
module <@ name @> (
    input wire clk,
    input wire restart,
    // Loading the table
    input wire write,
    input wire <@ address @> write_address,
    input wire [7:0] write_symbol,
    input wire [10:1] write_length,
    // The bits after the ten that it holds, and how many of them a look-up takes
    input wire [9:0] bits,
    output wire [3:0] length,
    input wire look,
<%- if two_tables %>
    input wire second_table,
<%- endif %>
    // From the cycle after a look-up
    output wire [7:0] symbol
);
    // A length is one-hot, which leaves two levels of logic after the slow output of the RAM. It is
    // stored so that zero, the only reset value that every RAM has, means ten.
    localparam [10:1] TEN = 10'b1000000000;

    reg [17:0] entries [0:<@ last_entry @>];
    reg [17:0] entry;
    reg [8:0] held; // But for the first bit, which every code has

    wire [10:1] spent = entry[17:8] ^ TEN;
    wire [18:0] both = {held, bits};
    wire [9:0] code = ({10{spent[1]}} & both[18:9])
<%- for n in 2..=10 %>
        | ({10{spent[<@ n @>]}} & both[<@ 19 - n @>:<@ 10 - n @>])<% if loop.last %>;<% endif %>
<%- endfor %>

    assign length[0] = |(spent & 10'b0101010101);
    assign length[1] = |(spent & 10'b1001100110);
    assign length[2] = |spent[7:4];
    assign length[3] = |spent[10:8];
    assign symbol = entry[7:0];

    always @(posedge clk) begin
        if (write) entries[write_address] <= {write_length ^ TEN, write_symbol};
    end

    always @(posedge clk) begin
        if (look && !write) entry <= entries[<% if two_tables %>{second_table, code}<% else %>code<% endif %>];
        if (restart) entry <= 18'd0;
        if (look) held <= code[8:0];
    end
endmodule

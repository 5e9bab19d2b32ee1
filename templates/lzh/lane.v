// Decodes a Huffman code a clock by looking up the ten bits that it starts. Each look-up first
// drops the code before it, so the only loop is from the RAM through one shifter back to the RAM.
<%- if one_hot %>
// It is mapped alone, since a mapper that takes a RAM's output for early lengthens that loop.
(* keep_hierarchy *)
<%- endif %>
module <@ name @> (
    input wire clk,
    input wire restart,
    // Loading the table
    input wire write,
    input wire <@ address @> write_address,
    input wire [7:0] write_symbol,
    input wire <@ stored @> write_length,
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
    // Lengths are stored so that zero, the only reset value that every RAM has, means ten.
    localparam <@ stored @> TEN = <% if one_hot %>10'b1000000000<% else %>4'd10<% endif %>;

    reg <@ entry @> entries [0:<@ last_entry @>];
    reg <@ entry @> entry;
    reg [8:0] held; // But for the first bit, which every code has

    wire <@ stored @> spent = entry[<@ entry.msb() @>:8] ^ TEN;
<%- if one_hot %>

    // A one-hot length leaves two levels of small LUTs after the slow output of the RAM.
    wire [18:0] both = {held, bits};
    wire [9:0] code = ({10{spent[0]}} & both[18:9])
    <%- for n in 1..10 %>
        | ({10{spent[<@ n @>]}} & both[<@ 18 - n @>:<@ 9 - n @>])<% if loop.last %>;<% endif %>
    <%- endfor %>

    assign length = {|spent[9:7], |spent[6:3], |(spent & 10'b1001100110), |(spent & 10'b0101010101)};
<%- else %>
    wire [20:0] both = {1'b0, held, bits, 1'b0};
    wire [12:0] by_4 = spent[3] ? both[12:0] : spent[2] ? both[16:4] : both[20:8];
    wire [9:0] code = spent[1] ? (spent[0] ? by_4[9:0] : by_4[10:1])
        : (spent[0] ? by_4[11:2] : by_4[12:3]);

    assign length = spent;
<%- endif %>
    assign symbol = entry[7:0];

    always @(posedge clk) begin
        if (write) entries[write_address] <= {write_length ^ TEN, write_symbol};
    end

    always @(posedge clk) begin
        if (look && !write) entry <= entries[<% if two_tables %>{second_table, code}<% else %>code<% endif %>];
        if (restart) entry <= <@ entry.of(0) @>;
        if (look) held <= code[8:0];
    end
endmodule

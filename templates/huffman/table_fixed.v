// A code table that was fixed at generation. Of the prefixes of one length, the lowest are open and
// go on into longer codes.
module <@ name @>_table (
    input wire clk,
<% include "huffman/table_ports.vh" %>
    // In the order of their codes, the first at the bottom
    localparam [2047:0] SYMBOLS = {
        <%- for row in rows %>
        256'h<@ row @><% if !loop.last %>,<% endif %>
        <%- endfor %>
    };

    reg [7:0] offset; // From a code's low byte to its symbol's rank
    reg [7:0] rank;

    assign length =
        <%- for (level, open, _) in levels %>
        <% if loop.last %><@ length.of(level.length) @>;<% else %><@ level.compared @> >= <@ level.open.of(open.clone()) @> ? <@ length.of(level.length) @> :<% endif %>
        <%- endfor %>

    always @* begin
        case (code_length)
            <%- for (level, _, offset) in levels %>
            <% if loop.last %>default<% else %><@ length.of(level.length) @><% endif %>: offset = 8'd<@ offset @>;
            <%- endfor %>
        endcase
    end

    always @(posedge clk) begin
        if (advance) begin
            rank <= low_byte + offset;
            symbol <= SYMBOLS[{rank, 3'd0} +: 8];
        end
    end

    wire unused = ^bits; // Not every bit decides a length
endmodule

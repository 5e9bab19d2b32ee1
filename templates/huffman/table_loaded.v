// A code table that is loaded from the stream, a byte a cycle: for each length the number of open
// prefixes, which go on into longer codes, and then the symbols in the order of their codes.
module <@ name @>_table (
    input wire clk,
    input wire restart,
    input wire take,
    output reg loading,
<% include "huffman/table_ports.vh" %>
    <%- for level in levels %>
    reg <@ level.open @> open_<@ level.length @>;
    <%- endfor %>

    reg [7:0] offsets [0:15]; // From a code's low byte to its symbol's rank, by length
    <%- if distributed %>
    (* ram_style = "distributed" *)
    <%- endif %>
    reg [7:0] symbols [0:255];
    reg [7:0] rank;

    // A damaged table may leave entries unwritten, which must not put X into a simulation.
    integer i;
    initial for (i = 0; i < 16; i = i + 1) offsets[i] = 8'd0;
    initial for (i = 0; i < 256; i = i + 1) symbols[i] = 8'd0;

    // While the lengths are loaded
    reg in_lengths;
    reg [3:0] level;
    reg [7:0] prefixes; // Of this length, modulo 256
    reg [7:0] total; // The codes of all shorter lengths

    wire [7:0] field = bits<@ top_byte @>;
    wire [7:0] offset = total - field;
    wire [7:0] next_rank = rank + 8'd1;
    wire [3:0] row = in_lengths ? level : code_length[3:0];
    wire at_longest = level == 4'd<@ limits.longest % 16 @>;

    // The lowest prefixes are the open ones. Their number is at most 128, so 8 bits decide.
    assign length =
        loading ? <@ length.of(8) @> :
        <%- for level in levels %>
        <@ level.compared @> >= open_<@ level.length @> ? <@ length.of(level.length) @> :
        <%- endfor %>
        <@ length.of(limits.longest) @>;

    always @(posedge clk) begin
        if (take && in_lengths) begin
            offsets[row] <= offset;
            total <= offset + prefixes;
            prefixes <= {field[6:0], 1'b0};
            level <= level + 4'd1;
            in_lengths <= !at_longest;
        end

        if (take && in_lengths && !at_longest) begin
            <%- for level in levels.iter().rev() %>
            <%- if loop.first %>
            open_<@ level.length @> <= field;
            <%- endif %>
            <%- if let Some((shorter, bits)) = level.shorter %>
            open_<@ shorter @> <= open_<@ level.length @><% if bits.width < level.open.width %><@ bits @><% endif %>;
            <%- endif %>
            <%- endfor %>
        end

        if (take && loading && !in_lengths) begin
            symbols[rank] <= field;
            rank <= next_rank;
            loading <= next_rank != total;
        end else if (advance && !loading) begin
            rank <= low_byte + offsets[row];
        end

        if (advance) symbol <= symbols[rank];

        if (restart) begin
            loading <= 1'b1;
            in_lengths <= 1'b1;
            level <= 4'd<@ limits.shortest @>;
            prefixes <= 8'd<@ roots @>;
            total <= 8'd0;
            rank <= 8'd0;
        end
    end

    wire unused = bits[0]<% if length.width > 4 %> ^ code_length[4]<% endif %>;
endmodule

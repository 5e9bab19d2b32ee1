// Decodes canonical Huffman codes, one in every cycle. Only a code's length is needed at once; its
// symbol is looked up in two more stages.
module <@ name @> (
<% include "decompressor/lane_ports.vh" %>
    <%- if shows_load %>
    output wire loading,
    <%- endif %>
    output wire [7:0] m_axis_tdata,
    output reg m_axis_tvalid,
    input wire m_axis_tready,
    output reg m_axis_tlast
);
    reg closing;
    reg <@ view @> code;
    reg <@ length @> code_length;
    reg code_valid, rank_valid, rank_last;
    reg [7:0] low_byte;
    <%- if loads && !shows_load %>
    wire loading;
    <%- endif %>

    wire advance = !m_axis_tvalid || m_axis_tready;

    assign take = valid && advance && !closing;

    always @* begin
        case (code_length)
            <%- for level in levels %>
            <% if loop.last %>default<% else %><@ length.of(level.length) @><% endif %>: low_byte = <@ level.low_byte @>;
            <%- endfor %>
        endcase
    end

    <@ name @>_table code_table (
        .clk(clk),
        <%- if loads %>
        .restart(restart),
        .take(take),
        .loading(loading),
        <%- endif %>
        .bits(bits),
        .length(length),
        .advance(advance),
        .code_length(code_length),
        .low_byte(low_byte),
        .symbol(m_axis_tdata)
    );

    always @(posedge clk) begin
        if (take) closing <= last;

        if (advance) begin
            code <= bits;
            code_length <= length;
            <%- if loads %>
            // A stream that ends within its table still gives a byte, with tlast.
            <%- endif %>
            code_valid <= take<% if loads %> && (!loading || last)<% endif %>;
            {rank_valid, rank_last} <= {code_valid, closing};
            {m_axis_tvalid, m_axis_tlast} <= {rank_valid, rank_last};
        end

        if (restart) begin
            closing <= 1'b0;
            code_valid <= 1'b0;
            rank_valid <= 1'b0;
            m_axis_tvalid <= 1'b0;
        end
    end
endmodule

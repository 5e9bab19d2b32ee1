// The dictionary, which was fixed at generation.
module <@ name @>__dictionary (
    input wire clk,
<% include "bitmask/dictionary_ports.vh" %>
    always @(posedge clk) begin
        <%- if index.width == 0 %>
        if (read) entry <= <@ entries[0] @>;
        <%- else %>
        if (read) begin
            case (index)
                <%- for entry in entries %>
                <% if loop.last %>default<% else %><@ index.width @>'d<@ loop.index0 @><% endif %>: entry <= <@ entry @>;
                <%- endfor %>
            endcase
        end
        <%- endif %>
    end
endmodule

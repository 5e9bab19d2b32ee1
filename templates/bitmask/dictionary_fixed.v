// The dictionary, which was fixed at generation.
module <@ name @>__dictionary (
    input wire clk,
<% include "bitmask/dictionary_ports.vh" %>
    <%- if index.width == 0 %>
    always @(posedge clk) if (read) entry <= <@ entries[0] @>;
    <%- else %>
    <%- if block %>
    (* rom_style = "block" *)
    <%- endif %>
    reg <@ word @> words [0:<@ entries.len() - 1 @>];

    initial begin
        <%- for entry in entries %>
        words[<@ loop.index0 @>] = <@ entry @>;
        <%- endfor %>
    end

    always @(posedge clk) if (read) entry <= words[index];
    <%- endif %>
endmodule

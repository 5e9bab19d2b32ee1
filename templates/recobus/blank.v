// A module that does nothing, for slots that are empty.
module <@ name @>__blank #(
    parameter SLOTS = 1
) (
<% include "recobus/module_ports.vh" %>
);
    <%- for port in ports if !port.field.is_output %>
    assign <@ port.field.name @> = {SLOTS{<@ port.field.bits().of(0) @>}};
    <%- endfor %>

    wire unused = &{1'b0, clk<% for port in ports if port.field.is_output %>, <@ port.field.name @><% endfor %>};
endmodule

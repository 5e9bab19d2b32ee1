<% include "parts/link_ports.vh" %>
    <%- if bypass %>
    // The chain carries inverted data. A wire that is being reconfigured reads as one, which
    // an AND ignores, and the data arrives on the other input.
    assign chain_out = chain_in & bypass_in & ~(data & {WIDTH{select}});
    <%- else %>
    // An unselected slot adds zeros, so whatever a half-loaded module drives stays off the bus.
    assign chain_out = chain_in | (data & {WIDTH{select}});
    <%- endif %>
endmodule

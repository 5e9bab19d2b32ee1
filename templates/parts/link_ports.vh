// One slot's share of a read chain: adds the slot's data when it is selected.
module <@ name @>__link #(
    parameter WIDTH = 1
) (
    // From the module in this slot
    input wire select,
    input wire [WIDTH-1:0] data,
    // Along the chain, towards the static side
    input wire [WIDTH-1:0] chain_in,
    <%- if bypass %>
    input wire [WIDTH-1:0] bypass_in,
    <%- endif %>
    output wire [WIDTH-1:0] chain_out
);

// A select generator. It powers up armed, takes a table of addresses, and then locks itself.
module <@ name @> (
    input wire clk,
    // Shifts in one bit of the table, while armed
    input wire config_shift,
    // A zero, then a bit for each address from the highest down
    input wire config_data,
    // The address on the bus
    input wire <@ address @> address,
    // The table holds this address. Low while armed
    output wire module_select,
    // High while armed
    output wire module_reset
);
    <%- if all_addresses %>
    reg armed = 1'b1;
    wire last;
    <%- else %>
    // The table starts as all ones, so its top entry is one until the leading zero arrives.
    wire armed;
    <%- endif %>
    wire hit;
    wire shift = config_shift && armed;

    <@ name @>__table addresses (
        .clk(clk),
        .shift(shift),
        .in(config_data),
        .address(address),
        .hit(hit),
        .last(<% if all_addresses %>last<% else %>armed<% endif %>)
    );
    <%- if all_addresses %>

    // The table starts as all ones, so the leading zero is the first to leave it.
    always @(posedge clk) if (shift) armed <= last;
    <%- endif %>

    assign module_select = hit && !armed;
    assign module_reset = armed;
endmodule

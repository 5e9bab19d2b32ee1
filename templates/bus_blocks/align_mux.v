// Turns the lanes of <@ core.chains @> interleaved chains into the word of the addressed module.
module <@ name @> (
    input wire clk,
    // Stores `position` for `position_address`
    input wire position_write,
    input wire <@ address @> position_address,
    // A module's first slot mod <@ core.chains @>
    input wire <@ position @> position,
    // The module that the bus is talking to
    input wire <@ address @> address,
    <%- if core.interleaved_writes %>
    // A word for the module, lane 0 lowest
    input wire <@ word @> write_data,
    // The same word, as a lane for each chain
    output wire <@ word @> chain_write_data,
    <%- endif %>
    // A lane from each chain, chain 0 lowest
    input wire <@ word @> chain_data,
    // The module's word
    output wire <@ word @> read_data
);
    wire <@ position @> first_chain;

    <@ name @>__positions positions (
        .clk(clk),
        .write(position_write),
        .write_address(position_address),
        .write_position(position),
        .address(address),
        .position(first_chain)
    );

    <@ name @>__align #(.LANE(<@ core.lane @>)) align (
        .position(first_chain),
        .in(chain_data),
        .out(read_data)
    );
    <%- if core.interleaved_writes %>

    <@ name @>__deal #(.LANE(<@ core.lane @>)) deal (
        .position(first_chain),
        .in(write_data),
        .out(chain_write_data)
    );
    <%- endif %>
endmodule

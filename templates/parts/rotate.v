<% if demultiplex -%>
// Deals a word onto the chains: lane i goes to chain (i + position) mod <@ chains @>.
module <@ name @>__deal #(
<%- else -%>
// Puts the chains into a word's order: lane i comes from chain (i + position) mod <@ chains @>.
module <@ name @>__align #(
<%- endif %>
    parameter LANE = 1
) (
    input wire <@ position @> position,
    input wire [<@ chains @>*LANE-1:0] in,
    output wire [<@ chains @>*LANE-1:0] out
);
    // One rotation for each bit of the position.
    <%- for step in steps %>
    <% if loop.last %><% if !loop.first %>
    <% endif %>assign<% else %>wire [<@ chains @>*LANE-1:0]<% endif %> <@ step.to @> = position[<@ loop.index0 @>] ? {<@ step.from @>[0 +: <@ step.wrapped @>*LANE], <@ step.from @>[<@ chains @>*LANE-1:<@ step.wrapped @>*LANE]} : <@ step.from @>;
    <%- endfor %>
endmodule

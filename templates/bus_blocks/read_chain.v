<% macro from(slot) -%>
<% if let Some(slot) = slot %>from_slot<@ slot @><% else %>IDLE<% endif %>
<%- endmacro -%>
// Brings the data of the selected slots to the static side. Slot s sits on chain s mod <@ core.chains @>.
module <@ name @> (
    // A bit for each slot. A module is selected in all its slots
    input wire <@ selects @> slot_select,
    // A lane for each slot, slot 0 lowest
    input wire <@ data @> slot_data,
    // A lane for each chain: the OR of its selected slots
    output wire <@ word @> chain_data
);
    // What enters the far end of a chain
    localparam <@ lane @> IDLE = <% if core.glitch_free %>{<@ lane.width @>{1'b1}}<% else %><@ lane.of(0) @><% endif %>;
<% for tile in tiles %>
    wire <@ lane @> from_slot<@ tile.slot @>;
<%- endfor %>
<%- for tile in tiles %>

    (* keep_hierarchy = "yes" *)
    <@ name @>__link #(.WIDTH(<@ lane.width @>)) tile<@ tile.slot @> (
        .select(slot_select[<@ tile.slot @>]),
        .data(slot_data<@ tile.lane @>),
        .chain_in(<% call from(tile.next) %><% endcall %>),
        <%- if core.glitch_free %>
        .bypass_in(<% call from(tile.beyond) %><% endcall %>),
        <%- endif %>
        .chain_out(from_slot<@ tile.slot @>)
    );
<%- endfor %>
<% if core.glitch_free %>
    // The first tile of a chain is bypassed like any other.
<%- endif %>
<%- for tile in tiles if tile.slot < core.chains %>
    <%- if core.glitch_free %>
    assign chain_data<@ tile.lane @> = ~(from_slot<@ tile.slot @> & <% call from(tile.next) %><% endcall %>);
    <%- else %>
    assign chain_data<@ tile.lane @> = from_slot<@ tile.slot @>;
    <%- endif %>
<%- endfor %>
endmodule

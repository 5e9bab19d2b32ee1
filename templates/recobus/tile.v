// One slot's share of the bus: the tables that select it, and its links in the chains.
<%- if !bus.is_static() %>
(* keep_hierarchy = "yes" *)
<%- endif %>
module <@ name @>__tile (
<%- include "port_list.vh" %>
);
<%- if bus.glitch_free %>
<%- for bundle in bundles %>
    <%- for signal in bundle.signals %>
    wire <@ signal.declared() @>;
    <%- endfor %>

    // Each wire skips two tiles, so an erased tile spoils only one of the three.
    assign {<% for signal in bundle.signals %><% if !loop.first %>, <% endif %><@ signal.name @><% endfor %>} =
        (<@ bundle.name @>_near & <@ bundle.name @>_middle) | (<@ bundle.name @>_near & <@ bundle.name @>_far) | (<@ bundle.name @>_middle & <@ bundle.name @>_far);
    assign <@ bundle.name @>_out = <@ bundle.name @>_far;
<% endfor %>
<%- endif %>
    <%- if bus.is_static() %>
    reg armed = 1'b1;
    wire isolate = rst || config_arm || (armed && !config_lock);

    always @(posedge clk) armed <= isolate;
<% else %>
    // Loading fills the tables with ones. They shift until the leading zero reaches `armed`.
    <%- endif %>
    <%- for table in tables %>
    wire <@ table.last @>;
    <%- endfor %>
    <%- for select in signals.selects %>
    wire <@ select.each.range() @><@ select.name @>_hit;
    <%- endfor %>
    <%- if bus.interrupts > 0 %>
    wire interrupt_hit;
    <%- endif %>
    wire shift = config_shift && armed;
    <%- for table in tables %>

    <@ name @>__table <@ table.name @>_table (
        .clk(clk),
        .shift(shift),
        .in(<@ table.input @>),
        .address(<@ table.address @>),
        .hit(<@ table.hit @>),
        .last(<@ table.last @>)
    );
    <%- endfor %>

    assign slot_reset = armed;
    <%- for select in signals.selects %>
    <%- if bus.latency() == 0 %>
    assign slot_<@ select.name @> = armed ? <@ select.each.of(0) @> : <@ select.name @>_hit;
    <%- else %>

    reg <@ select.each.range() @><@ select.name @>_q = <@ select.each.of(0) @>;

    always @(posedge clk) begin
        if (<% if bus.is_static() %>isolate<% else %>armed<% endif %>) <@ select.name @>_q <= <@ select.each.of(0) @>;
        else <% if select.waits %>if (advance) <% endif %><@ select.name @>_q <= <@ select.name @>_hit;
    end
    <%- if answers && loop.first %>

    // The static side hears the ack a cycle late, and the module must not see the transfer twice.
    reg answered = 1'b0;

    always @(posedge clk) answered <= select_q && (answered || slot_ack);

    assign slot_select = select_q && !answered;
    <%- else %>

    assign slot_<@ select.name @> = <@ select.name @>_q;
    <%- endif %>
    <%- endif %>
    <%- endfor %>
    <%- if bus.is_registered() && !signals.writes.is_empty() %>
<% for write in signals.writes %>
    reg <@ write.each.range() @><@ write.name @>_q;
    <%- endfor %>

    always @(posedge clk) begin
        <%- for write in signals.writes %>
        <@ write.name @>_q <= <@ write.name @>;
        <%- endfor %>
    end
<% endif %>
    <%- for write in signals.writes %>
    assign slot_<@ write.name @> = <@ write.name @><% if bus.is_registered() %>_q<% endif %>;
    <%- endfor %>
    <%- if bus.requests > 0 %>

    // The request goes to the lines that were named as the slot locked.
    reg <@ route.range() @>route = <@ route.of(0) @>;
    wire request_on = slot_request && !armed;

    always @(posedge clk) if (armed) route <= config_route;
    <%- endif %>
    <%- if bus.interrupts > 0 %>

    wire interrupt_on = interrupt_hit && !armed;
    <%- endif %>
    <%- if bus.is_registered() && !chains.is_empty() %>
<% for chain in chains %>
    reg <@ chain.name @>_enable = 1'b0;
    <%- if chain.from_slot %>
    reg <@ chain.lane.range() @><@ chain.name @>_q;
    <%- endif %>
    <%- endfor %>

    always @(posedge clk) begin
        <%- for chain in chains %>
        <@ chain.name @>_enable <= <@ chain.select @>;
        <%- if chain.from_slot %>
        <@ chain.name @>_q <= slot_<@ chain.name @>;
        <%- endif %>
        <%- endfor %>
    end
    <%- endif %>
    <%- for chain in chains %>

    <@ name @>__link #(.WIDTH(<@ chain.lane.width @>)) <@ chain.name @>_link (
        .select(<% if bus.is_registered() %><@ chain.name @>_enable<% else %><@ chain.select @><% endif %>),
        .data(<% if !chain.from_slot %>route<% else if bus.is_registered() %><@ chain.name @>_q<% else %>slot_<@ chain.name @><% endif %>),
        .chain_in(<@ chain.name @>_in),
        <%- if bus.glitch_free %>
        .bypass_in(<@ chain.name @>_bypass),
        <%- endif %>
        .chain_out(<@ chain.name @>_out)
    );
    <%- endfor %>
    <%- if bus.bars > 0 %>

    wire <@ bars.range() @>bar_next;

    assign slot_bar_in = bar_in;
    <%- for (drive, bits) in each_bar %>
    assign bar_next<@ bits @> = <@ drive @> && !armed ? slot_bar_out<@ bits @> : bar_in<@ bits @>;
    <%- endfor %>
    <%- if bus.is_static() %>

    // A register, so that no path runs from one partition to the next.
    reg <@ bars.range() @>bar_q = <@ bars.of(0) @>;

    always @(posedge clk) bar_q <= bar_next;

    assign bar_out = bar_q;
    <%- else %>
    assign bar_out = bar_next;
    <%- endif %>
    <%- endif %>
endmodule

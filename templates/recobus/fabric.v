// A row of <@ bus.slots @> slots on <@ bus.chains @> chain<% if bus.chains > 1 %>s<% endif %>, and the static side's end of each signal.
module <@ module @> (
<%- include "port_list.vh" %>
);
    <%- if !bus.is_static() && bus.interrupts == 0 %>
    // Only loading changes a tile, so there is nothing to reset.
    wire unused_rst = rst;
<% endif %>
    <%- for select in signals.selects %>
    <%- if let Some(position_write) = select.position_write %>
    // Where the module of <@ select.name @>_address starts
    wire <@ position.range() @><@ select.name @>_position;

    <@ name @>__positions <@ select.name @>_positions (
        .clk(clk),
        .write(<@ position_write @>),
        .write_address(position_address),
        .write_position(position),
        .address(<@ bus.address_of(select).part(0, *address.width) @>),
        .position(<@ select.name @>_position)
    );
<% if bus.latency() > 0 && aligns(select.name) %>
    reg <@ position.range() @><@ select.name @>_position_1<% if bus.is_registered() %>, <@ select.name @>_position_2<% endif %>;

    always @(posedge clk) <% if select.waits %>if (advance) <% endif %><@ select.name @>_position_1 <= <@ select.name @>_position;
    <%- if bus.is_registered() %>
    always @(posedge clk) <@ select.name @>_position_2 <= <@ select.name @>_position_1;
    <%- endif %>
<% endif %>
    <%- endif %>
    <%- endfor %>
    <%- for write in signals.writes if write.interleaved %>
    wire <@ self.dealt(write).declared() @>;

    <@ name @>__deal #(.LANE(<@ write.each.width @>)) <@ write.name @>_deal (
        .position(select_position),
        .in(<@ self.lanes(write.each).extend(write.name, write.bits.width) @>),
        .out(<@ write.name @>_lanes)
    );
<% endfor %>
    <%- if bus.is_pipelined() && !signals.writes.is_empty() %>
    // The pipeline register. Its bits for the selects are in the tiles.
    <%- for write in signals.writes %>
    reg <@ self.dealt(write).bits().range() @><@ write.name @>_q;
    <%- endfor %>

    always @(posedge clk) begin
        <%- if signals.selects[0].waits %>
        if (advance) begin
            <%- for write in signals.writes if write.waits %>
            <@ write.name @>_q <= <@ self.dealt(write).name @>;
            <%- endfor %>
        end
        <%- endif %>
        <%- for write in signals.writes if !write.waits %>
        <@ write.name @>_q <= <@ self.dealt(write).name @>;
        <%- endfor %>
    end
<% endif %>
    <%- if bus.interrupts > 0 %>
    // The interrupt lines take turns on one chain.
    reg <@ address @> interrupt_address;

    always @(posedge clk) begin
        if (rst || interrupt_address == <@ address.of(bus.interrupts - 1) @>) interrupt_address <= <@ address.of(0) @>;
        else interrupt_address <= interrupt_address + <@ address.of(1) @>;
    end
<% endif %>
    <%- for chain in tile.chains if !chain.from_slot %>
    wire <@ self.lanes(chain.lane).range() @>route_lanes = <@ self.lanes(chain.lane).extend("config_route", bus.requests) @>;
<% endfor %>
    <%- if !tile.chains.is_empty() %>
    // Entry s of a chain leaves slot s for the static side.
    <%- endif %>
    <%- for chain in tile.chains %>
    wire <@ chain.lane.range() @><@ chain.name @>_chain [0:<@ bus.slots + self.spare() - 1 @>] /* verilator split_var */;
    <%- endfor %>
    <%- if bus.glitch_free %>
    <%- for bundle in tile.bundles %>
    wire <@ bundle.bits.range() @><@ bundle.name @>_wire [0:<@ bus.slots + 3 * bundle.stride - 1 @>] /* verilator split_var */;
    <%- endfor %>
    <%- endif %>
    <%- if bus.bars > 0 %>
    wire <@ bars.range() @>bar [0:<@ bus.slots @>] /* verilator split_var */;

    assign bar[0] = bar_in;
    assign bar_out = bar[<@ bus.slots @>];
    <%- endif %>

    genvar s;
    generate
        <%- if bus.glitch_free %>
        <%- for bundle in tile.bundles %>
        for (s = 0; s < <@ 3 * bundle.stride @>; s = s + 1) begin : <@ bundle.name @>_start
            assign <@ bundle.name @>_wire[s] = {<% for input in bundle.signals %><% if !loop.first %>, <% endif %><@ self.source(bundle, input) @><% endfor %>};
        end

        for (s = <@ bus.slots @>; s < <@ bus.slots + 3 * bundle.stride @>; s = s + 1) begin : <@ bundle.name @>_end
            wire <@ bundle.bits.range() @>unused = <@ bundle.name @>_wire[s];
        end
<% endfor %>
        <%- endif %>
        for (s = 0; s < <@ bus.slots @>; s = s + 1) begin : slot
            <%- if pieces.len() > 1 && !tile.chains.is_empty() %>
            // <@ links @> links fill a LUT, so the chains are cut into such pieces, and a tree joins them.
            localparam CUT = s<% if bus.chains > 1 %> / <@ bus.chains @><% endif %> % <@ links @> == <@ links - 1 @>;
<% endif %>
            <@ name @>__tile tile (
                .clk(clk),
                <%- if bus.is_static() %>
                .rst(rst),
                .config_arm(config_arm[s]),
                .config_lock(config_lock[s]),
                .config_shift(config_shift[s]),
                <%- endif %>
                <%- for bundle in tile.bundles %>
                <%- if bus.glitch_free %>
                .<@ bundle.name @>_near(<@ bundle.name @>_wire[s + <@ 2 * bundle.stride @>]),
                .<@ bundle.name @>_middle(<@ bundle.name @>_wire[s + <@ bundle.stride @>]),
                .<@ bundle.name @>_far(<@ bundle.name @>_wire[s]),
                .<@ bundle.name @>_out(<@ bundle.name @>_wire[s + <@ 3 * bundle.stride @>]),
                <%- else %>
                <%- for input in bundle.signals %>
                .<@ input.name @>(<@ self.source(bundle, input) @>),
                <%- endfor %>
                <%- endif %>
                <%- endfor %>
                <%- for chain in tile.chains %>
                .<@ chain.name @>_in(<% if pieces.len() > 1 %>CUT ? <@ chain.lane.of(0) @> : <% endif %><@ chain.name @>_chain[s + <@ bus.chains @>]),
                <%- if bus.glitch_free %>
                .<@ chain.name @>_bypass(<@ chain.name @>_chain[s + <@ self.spare() @>]),
                <%- endif %>
                .<@ chain.name @>_out(<@ chain.name @>_chain[s]),
                <%- endfor %>
                <%- if bus.bars > 0 %>
                .bar_in(bar[s]),
                .bar_out(bar[s + 1]),
                <%- endif %>
                <%- for port in slot_ports %>
                .<@ port.field.name @>(<@ port.field.name @><@ self.slot_field(port) @>)<% if !loop.last %>,<% endif %>
                <%- endfor %>
            );
        end
        <%- if !tile.chains.is_empty() %>

        for (s = <@ bus.slots @>; s < <@ bus.slots + self.spare() @>; s = s + 1) begin : far_end
            <%- for chain in tile.chains %>
            assign <@ chain.name @>_chain[s] = <% if bus.glitch_free %><@ chain.lane.ones() @><% else %><@ chain.lane.of(0) @><% endif %>;
            <%- endfor %>
        end
        <%- endif %>
    endgenerate
<%- include "recobus/chain_ends.vh" %>
    <%- if bus.interrupts > 0 %>

    <%- if bus.is_registered() %>

    reg <@ address @> answered_address;

    always @(posedge clk) answered_address <= interrupt_address;
    <%- endif %>

    reg <@ lines @> pending;
    integer line;

    always @(posedge clk) begin
        for (line = 0; line < <@ bus.interrupts @>; line = line + 1)
            if (<% if bus.is_registered() %>answered<% else %>interrupt<% endif %>_address == line<@ address @>) pending[line] <= <@ self.any() @>interrupt_ends;
        if (rst) pending <= <@ lines.of(0) @>;
    end

    assign interrupts = pending;
    <%- endif %>
endmodule

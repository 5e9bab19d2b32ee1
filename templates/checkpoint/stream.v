<% if shadowed -%>
// Copies the design's flip-flops to a shadow in one cycle, and moves images through that.
<%- else -%>
// Joins the design's flip-flops into a ring. A save turns it once, which leaves them as they were.
<%- endif %>
module <@ unit.name @>__stream (
    input wire clk,
    input wire rst,
    output wire run,
    output wire busy,
    output wire error,
    input wire save,
    input wire restore,
<%- if swap %>
    input wire swap,
<%- endif %>
    // The saved image
    output wire <@ unit.beat @> m_axis_tdata,
    output wire m_axis_tvalid,
    input wire m_axis_tready,
    output wire m_axis_tlast,
    // The image to restore
    input wire <@ unit.beat @> s_axis_tdata,
    input wire s_axis_tvalid,
    output wire s_axis_tready,
    input wire s_axis_tlast,
    // For a bus: which stream is open, or that this is about to change
    output wire sending,
    output wire taking,
    output wire passing,
<%- let ports = unit.links.as_slice() %>
<%- include "port_list.vh" %>
);
    localparam <@ unit.beat @> HEADER = <@ unit.header @>;

    wire receiving;
    wire draining;
<%- if shadowed %>
    wire capture;
<%- endif %>
    wire <@ parts @> part;
    wire <@ unit.index @> following;
<%- if unit.memories.is_empty() %>
    wire <@ unit.index @> index;
    wire unused = &{1'b0, index, following};
<%- endif %>
<%- if let Some(lane) = unit.lane %>
    wire <@ lane @> lane;
<%- endif %>
    wire in_header = part[0];
    wire in_flops = <% if unit.has_flops %>part[1]<% else %>1'b0<% endif %>;
    wire offered = sending || (receiving && s_axis_tvalid);
<%- if let Some(slice) = slice %>

    // A beat takes several shifts, and changes hands with the last.
    reg <@ slice @> slice = <@ slice.of(0) @>;
    wire whole = !in_flops || &slice;
    wire step = offered && whole && (receiving || m_axis_tready);
    wire shift = in_flops && (whole ? step : offered);
    always @(posedge clk) begin
        if (!in_flops) slice <= <@ slice.of(0) @>;
        else if (shift) slice <= slice + <@ slice.of(1) @>;
    end

    assign m_axis_tvalid = sending && whole;
    assign s_axis_tready = (receiving && whole) || draining;
<%- else %>
    wire step = offered && (receiving || m_axis_tready);
    wire shift = in_flops && step;

    assign m_axis_tvalid = sending;
    assign s_axis_tready = taking;
<%- endif %>
    assign taking = receiving || draining;
<% if shadowed %>
    reg <@ unit.ring @> ring;
<%- else if let Some(padding) = padding %>
    // Makes the ring a whole number of beats.
    reg [<@ padding.width - 1 @>:0] padding = <@ padding.of(0) @>;
    wire <@ unit.ring @> ring = {padding, state};
<%- else %>
    wire <@ unit.ring @> ring = state;
<%- endif %>
<%- if slice.is_some() %>
    wire <@ chains @> arriving = s_axis_tdata[<% if chains.width > 1 %>{slice, <@ chains.width.ilog2() @>'d0}<% else %>slice<% endif %> +: <@ chains.width @>];
    wire <@ chains @> entering = receiving ? arriving : ring<@ chains @>;
    wire <@ unit.beat @> flop_beat = {ring<@ chains @>, ring<@ returned @>};
<%- else %>
    wire <@ chains @> entering = <% if shadowed %>s_axis_tdata<% else %>receiving ? s_axis_tdata : ring<@ chains @><% endif %>;
    wire <@ unit.beat @> flop_beat = ring<@ unit.beat @>;
<%- endif %>
    wire <@ unit.ring @> shifted = <% if let Some(staying) = staying %>{entering, ring<@ staying @>}<% else %>entering<% endif %>;
<% if shadowed %>
    assign next = ring<@ unit.state @>;
    always @(posedge clk) begin
        if (capture) ring <= <@ unit.ring.extend("state", unit.state.width) @>;
        else if (shift) ring <= shifted;
    end
<%- else %>
    assign next = shifted<@ unit.state @>;
    assign load = shift;
    <%- if let Some(padding) = padding %>
    always @(posedge clk) begin
        if (in_header) padding <= <@ padding.of(0) @>;
        else if (shift) padding <= shifted<@ padding @>;
    end
    <%- endif %>
<%- endif %>
<%- if !unit.memories.is_empty() %>

    // Each word is fetched as the beat before it leaves.
    wire [<@ unit.memories.len() - 1 @>:0] in_memory = part[<@ parts.msb() @>:<@ first_memory @>];
    wire writing = receiving && s_axis_tvalid;
    assign walk = sending || (receiving && !in_header);
    assign fetch = sending && step<% if unit.has_flops %> && !in_header<% endif %>;
    assign ahead = fetch ? following : index;
    <%- let beat_in = "s_axis_tdata" %>
    <%- include "checkpoint/words.vh" %>
<%- endif %>

    assign m_axis_tdata = in_header ? HEADER
<%- for it in unit.memories %>
        : in_memory[<@ it.number @>] ? mem<@ it.number @>_beat
<%- endfor %>
        : flop_beat;

    <@ unit.name @>__position u_position (
        .clk(clk),
        .restart(!sending && !receiving),
        .step(step),
        .part(part),
        .index(index),
        .following(following),
<%- if unit.lane.is_some() %>
        .lane(lane),
<%- endif %>
        .last(m_axis_tlast)
    );

    <@ unit.name @>__control u_control (
        .clk(clk),
        .rst(rst),
        .save(save),
        .restore(restore),
<%- if swap %>
        .swap(swap),
<%- endif %>
        .busy(busy),
        .error(error),
<%- if unit.waits %>
        .safe(safe),
<%- endif %>
        .run(run),
        .paused(paused),
        .frozen(frozen),
        .step(step),
        .last(m_axis_tlast),
        .foreign(in_header && s_axis_tdata != HEADER),
        .s_axis_tvalid(s_axis_tvalid),
        .s_axis_tlast(s_axis_tlast),
<%- if !unit.memories.is_empty() %>
        .overwriting(writing && <% if shadowed %>|in_memory<% else %>!in_header<% endif %>),
<%- else if !shadowed %>
        .overwriting(receiving && shift),
<%- endif %>
<%- if shadowed %>
        .capture(capture),
        .load(load),
<%- endif %>
        .sending(sending),
        .receiving(receiving),
        .draining(draining),
        .passing(passing)
    );
endmodule

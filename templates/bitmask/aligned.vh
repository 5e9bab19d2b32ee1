    wire take = valid && free && !closing;
    wire restart = rst || (m_axis_tvalid && m_axis_tready && m_axis_tlast);

    // A literal is a beat. Every other beat goes to the first queue that has run out, if it can in
    // the very cycle in which that happens.
    reg ended;
    wire <@ wants @> empty, wants;

    wire stocked = ~|empty;
    wire whole = raw || (stocked && literal);
    wire pop = take && !raw;
    wire filling = s_axis_tvalid && !whole;

    // A good stream ends with a literal. Any other gets one, so that its output has a tlast.
    assign raw = ended<% if shape.loads %> || loading<% endif %>;
    assign valid = ended || (whole ? s_axis_tvalid : stocked);
    assign last = ended || (whole && s_axis_tlast);
    assign word = s_axis_tdata;
    assign s_axis_tready = !ended && (whole ? free : |wants);

    always @(posedge clk) begin
        if (restart) ended <= 1'b0;
        else if (s_axis_tvalid && s_axis_tready) ended <= s_axis_tlast;
    end
<% for queue in queues %>
    <@ name @>__queue #(.BITS(<@ queue.bits @>), .PLACE_BITS(<@ queue.place_bits @>)) <@ queue.name @>_queue (
        .clk(clk),
        .restart(restart),
        .beat(s_axis_tdata),
        .fill(filling<% if loop.index0 == 1 %> && !wants[0]<% else if !loop.first %> && ~|wants[<@ loop.index0 - 1 @>:0]<% endif %>),
        .wants(wants[<@ loop.index0 @>]),
        .empty(empty[<@ loop.index0 @>]),
        .pop(pop<% if queue.field != Field::LiteralFlag || shape.is_golomb() %> && <% endif %><% match queue.field -%>
            <%- when Field::LiteralFlag -%> <% if shape.is_golomb() %>!in_run<% endif %>
            <%- when Field::ExactFlag -%> coded
            <%- when Field::Pattern -%> inexact
            <%- when Field::Offset -%> <% if shape.is_golomb() && !shape.short_marker %>masked<% else %>inexact<% endif %>
            <%- when Field::Index -%> coded<% if shape.is_golomb() %> && !marker<% endif %>
            <%- when Field::SecondFlag -%> masked
            <%- when Field::SecondPattern | Field::SecondOffset -%> twice
            <%- when Field::Extension -%> marker
            <%- when Field::GroupFlag -%> in_run
            <%- when Field::Tail -%> in_run && !group_flag
            <%- endmatch %>),
        .field(<@ queue.signal @>)
    );
<%- if !loop.last %>
<% endif %>
<%- endfor %>

// Shows the next <@ view.width @> bits of a packed stream. The first beat says how many bits of padding follow,
// so the last code is the one that ends with the last beat.
module <@ name @>__aligner (
    input wire clk,
    input wire restart,
    // The stream. Nothing is taken between tlast and a restart
    input wire <@ beat @> s_axis_tdata,
    input wire s_axis_tvalid,
    output wire s_axis_tready,
    input wire s_axis_tlast,
    // The next bits, the first on top
    output wire <@ view @> bits,
    output wire valid,
    // Drops a code of this length, which may turn out to be the last
    input wire take,
    input wire <@ length @> length,
    output wire last
);
    reg <@ buffer @> buffer; // The oldest beat on top
    reg <@ live @> live; // Which beats are the stream's, the oldest in bit 0
    reg <@ spent @> spent; // Beats that must leave before the next code is in view
    reg <@ place @> place;
    reg started;
    reg ended;

    wire <@ pointer @> next = {spent, place} + (take ? <@ pointer.extend("length", length.width) @> : <@ pointer.of(0) @>);
    wire hungry = next<@ beats @> != <@ beats.of(0) @>;
    wire shift = hungry && (s_axis_tvalid || ended);
    wire <@ beat @> arriving = <% if lanes.len() > 1 %>{<% endif %><% for lane in lanes %><% if !loop.first %>, <% endif %>s_axis_tdata<% if lanes.len() > 1 %><@ lane @><% endif %><% endfor %><% if lanes.len() > 1 %>}<% endif %>;
    wire [<@ held @>:0] coming = {!ended, live};
<% for shift in shifts %>
    wire <@ shift.to @> by_<@ shift.by @> = place[<@ shift.bit @>] ? <@ shift.from @><@ shift.far @> : <@ shift.from @><@ shift.near @>;
    <%- endfor %>

    assign bits = by_1;
    assign valid = spent == <@ beats.of(0) @>;
    assign last = !coming[next<@ reached @>];
    assign s_axis_tready = hungry && !ended;

    always @(posedge clk) begin
        spent <= shift ? next<@ beats @> - <@ beats.of(1) @> : next<@ beats @>;

        if (started) place <= next<@ place @>;
        else if (s_axis_tvalid) place <= s_axis_tdata<@ place @>;

        if (shift) begin
            buffer <= {buffer<@ kept @>, ended ? <@ beat.of(0) @> : arriving};
            live <= coming[<@ held @>:1];
            started <= 1'b1;
            ended <= ended || s_axis_tlast;
        end

        if (restart) begin
            spent <= <@ beats.of(at_start) @>;
            place <= <@ place.of(0) @>;
            started <= 1'b0;
            ended <= 1'b0;
        end
    end
endmodule

// Cuts each beat into slots for <@ lanes.width @> lanes, by Algorithm <% if lanes.width == 2 %>1<% else %>2<% endif %> of Qin and Mishra. The slots follow
// from what the lanes hold once this step's codes are gone.
module <@ name @>__splitter (
<% include "splitter/ports.vh" %>
);
    localparam <@ level @> BEAT = <@ level.of(beat.width) @>;
    localparam <@ level @> VIEW = <@ level.of(view.width) @>;
    localparam <@ level @> EVEN = <@ level.of(beat.width / lanes.width) @>; // An even share of a beat
    localparam <@ level @> ROOMY = <@ level.of(buffer.width - beat.width / lanes.width) @>; // The most bits beside which one fits
    localparam <@ level @> NONE = <@ level.of(0) @>;

    wire <@ lanes @> hungry, full;
<%- for (_, length) in parts %>
<%- let n = loop.index0 %>

    reg <@ buffer @> buffer_<@ n @>; // The first bit on top, and zeros after the last
    reg <@ level @> level_<@ n @>;
    wire <@ level @> taken_<@ n @> = take[<@ n @>] ? <@ level.extend(format!("length{}", length).as_str(), length.width) @> : NONE;
    wire <@ level @> left_<@ n @> = level_<@ n @> - taken_<@ n @>;
    wire <@ level @> lacks_<@ n @> = VIEW - left_<@ n @>;
    assign hungry[<@ n @>] = left_<@ n @> < VIEW;
    assign full[<@ n @>] = left_<@ n @> > ROOMY;
<%- endfor %>

    wire [2:0] count = <% for n in 0..lanes.width %><% if !loop.first %> + <% endif %>{2'd0, hungry[<@ n @>]}<% endfor %>;
    wire resized = &hungry && <% for n in 0..lanes.width %><% if !loop.first %> + <% endif %>lacks_<@ n @><% endfor %> <= BEAT;
    wire <@ level @> share = count == 3'd1 ? BEAT
<%- if lanes.width == 4 %>
        : count == 3'd2 ? <@ level.of(beat.width / 2) @>
        : count == 3'd3 ? <@ level.of(beat.width / 3) @>
<%- endif %>
        : EVEN;
<%- for n in 0..lanes.width %>
    wire <@ level @> due_<@ n @> = resized ? lacks_<@ n @> : hungry[<@ n @>] || count == 3'd0 ? share : NONE;
<%- endfor %>

    // What is left over goes to a lane that is ready and has room, or else to the last hungry one.
    wire <@ level @> rest = BEAT<% for n in 0..lanes.width %> - due_<@ n @><% endfor %>;
    wire <@ lanes @> roomy = ~hungry & ~full;
    wire <@ lanes @> takers = |roomy ? roomy : hungry;

    assign wants = |hungry || !(|full);
<%- for (view_bits, _) in parts %>
<%- let n = loop.index0 %>

    wire <@ level @> slot_<@ n @> = !wants ? NONE
        : takers[<@ lanes.msb() @>:<@ n @>] == <@ lanes.width as usize - n @>'d1 ? due_<@ n @> + rest : due_<@ n @>;
    wire <@ beat @> from_<@ n @> = <% if loop.first %>beat<% else %>from_<@ n - 1 @> << slot_<@ n - 1 @><% endif %>;
    wire <@ beat @> own_<@ n @> = from_<@ n @> & ~(<@ beat.ones() @> >> slot_<@ n @>);
    assign bits<@ view_bits @> = buffer_<@ n @><@ top @>;
    assign ready[<@ n @>] = level_<@ n @> >= VIEW;

    always @(posedge clk) begin
        if (restart) begin
            buffer_<@ n @> <= <@ buffer.of(0) @>;
            level_<@ n @> <= NONE;
        end else if (step) begin
            buffer_<@ n @> <= (buffer_<@ n @> << taken_<@ n @>) | ({own_<@ n @>, <@ buffer.width - beat.width @>'d0} >> left_<@ n @>);
            level_<@ n @> <= left_<@ n @> + slot_<@ n @>;
        end
    end
<%- endfor %>
endmodule

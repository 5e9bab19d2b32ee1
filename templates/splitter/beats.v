// Deals whole beats to <@ lanes.width @> lanes: each goes to the first lane whose tray is empty.
module <@ name @>__splitter (
<% include "splitter/ports.vh" %>
);
    wire <@ lanes @> empty;
    wire <@ lanes @> chosen = empty & {<% for lane in (1..lanes.width).rev() %>~|empty[<@ lane - 1 @>:0], <% endfor %>1'b1};

    assign wants = |empty;
<% for (view, length) in parts %>
    <@ name @>__buffer buffer_<@ loop.index0 @> (
        .clk(clk),
        .restart(restart),
        .step(step),
        .beat(beat),
        .chosen(chosen[<@ loop.index0 @>]),
        .empty(empty[<@ loop.index0 @>]),
        .bits(bits<@ view @>),
        .ready(ready[<@ loop.index0 @>]),
        .take(take[<@ loop.index0 @>]),
        .length(length<@ length @>)
    );
<% endfor -%>
endmodule

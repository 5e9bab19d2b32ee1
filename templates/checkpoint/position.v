// Says where in the image the current beat belongs.
module <@ unit.name @>__position (
    input wire clk,
    input wire restart,
    input wire step,
    // One-hot: the header<% if unit.has_flops %>, the flip-flops<% endif %><% if !unit.memories.is_empty() %>, then each memory<% endif %>
    output reg <@ parts @> part = <@ parts.of(1) @>,
    // The word within the part, now and after a step
    output reg <@ unit.index @> index = <@ unit.index.of(0) @>,
    output wire <@ unit.index @> following,
<%- if let Some(lane) = unit.lane %>
    // The beat within a wide word
    output reg <@ lane @> lane = <@ lane.of(0) @>,
<%- endif %>
    output wire last
);
<%- if let Some(lane) = unit.lane %>
    wire word_ends = 1'b1
    <%- for (part, _, last_lane) in ends if *last_lane > 0 %>
        && (!part[<@ part @>] || lane == <@ lane.of(*last_lane) @>)
    <%- endfor %>;
<%- endif %>
    wire last_word = part[0]
<%- for (part, last_index, _) in ends %>
        || (part[<@ part @>] && index == <@ unit.index.of(*last_index) @>)
<%- endfor %>;
    wire part_ends = last_word<% if unit.lane.is_some() %> && word_ends<% endif %>;

    assign last = part[<@ parts.msb() @>] && part_ends;
    assign following = <% if unit.lane.is_some() %>!word_ends ? index : <% endif %>last_word ? <@ unit.index.of(0) @> : index + <@ unit.index.of(1) @>;

    always @(posedge clk) begin
        if (restart) begin
            part <= <@ parts.of(1) @>;
            index <= <@ unit.index.of(0) @>;
<%- if let Some(lane) = unit.lane %>
            lane <= <@ lane.of(0) @>;
<%- endif %>
        end else if (step) begin
            if (part_ends) part <= {part[<@ parts.msb() - 1 @>:0], part[<@ parts.msb() @>]};
            index <= following;
<%- if let Some(lane) = unit.lane %>
            lane <= word_ends ? <@ lane.of(0) @> : lane + <@ lane.of(1) @>;
<%- endif %>
        end
    end
endmodule

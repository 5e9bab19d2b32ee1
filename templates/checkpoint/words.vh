<%- if let Some(lane) = unit.lane %>

    // A wide word is written with its last beat; the others wait here.
    reg [<@ unit.stage.len() as u32 * unit.beat.width - 1 @>:0] stage;
    always @(posedge clk) begin
    <%- for bits in unit.stage %>
        if (writing && lane == <@ lane.of(loop.index0 as u32) @>) stage<@ bits @> <= <@ beat_in @>;
    <%- endfor %>
    end
<%- endif %>
<%- for it in unit.memories %>
<% if let Some(lane) = unit.lane && it.last_lane > 0 %>
    wire <@ it.padded @> mem<@ it.number @>_beats = <@ it.padded.extend(format!("mem{}_out", it.number).as_str(), it.width) @>;
    wire <@ unit.beat @> mem<@ it.number @>_beat = mem<@ it.number @>_beats[{lane<@ it.lane @>, <@ unit.beat.width.ilog2() @>'d0} +: <@ unit.beat.width @>];
    assign mem<@ it.number @>_in = {<@ beat_in @><@ it.from_beat @>, stage<@ it.from_stage @>};
    assign mem<@ it.number @>_write = writing && in_memory[<@ it.number @>] && lane == <@ lane.of(it.last_lane) @>;
<%- else %>
    wire <@ unit.beat @> mem<@ it.number @>_beat = <@ unit.beat.extend(format!("mem{}_out", it.number).as_str(), it.width) @>;
    assign mem<@ it.number @>_in = <@ beat_in @><@ it.from_beat @>;
    assign mem<@ it.number @>_write = writing && in_memory[<@ it.number @>];
<%- endif %>
<%- endfor %>

// Run-length decoder: a word of <@ ports.word.width @> flags, then as many codes, each a word with or without a
// count of repeats. A word leaves in every cycle.
module <@ ports.module @> (
<% include "decompressor/ports.vh" %>
    output reg <@ ports.word @> m_axis_tdata,
    output reg m_axis_tvalid,
    input wire m_axis_tready,
    output reg m_axis_tlast
);
    // Where the input stands in its group of codes
    reg <@ ports.word @> flags;
    reg <@ place @> place;
    reg need_flags;
    reg need_count;
    reg closing; // From the last beat in to the last beat out

    // The beat that is being played: a word, or a count
    reg busy;
    reg repeating;
    reg <@ ports.word @> beat;
    reg <@ counter @> count;

    wire advance = !m_axis_tvalid || m_axis_tready;
    wire done = !repeating || count == beat<% if counter != ports.word %><@ counter @><% endif %>;
    wire free = !busy || (advance && done);
    wire take = s_axis_tvalid && s_axis_tready;
    wire last_leaves = m_axis_tvalid && m_axis_tready && m_axis_tlast;
    wire ends_code = !need_flags && (need_count || !flags[place]);

    // Flags can come in while a run is still playing.
    assign s_axis_tready = !closing && (free || need_flags);

    always @(posedge clk) begin
        if (need_flags) flags <= s_axis_tdata;

        if (rst || closing) begin
            {need_flags, place} <= {1'b1, <@ place.of(0) @>};
            need_count <= 1'b0;
        end else if (take) begin
            {need_flags, place} <= {1'b0, place} + {<@ place.of(0) @>, ends_code};
            need_count <= !need_flags && !ends_code;
        end

        if (free) begin
            beat <= s_axis_tdata;
            repeating <= need_count;
            count <= <@ counter.of(0) @>;
        end else if (advance) begin
            count <= count + <@ counter.of(1) @>;
        end

        // A last beat is always played, so that a stream cut short still ends with tlast.
        busy <= !free || (take && (!need_flags || s_axis_tlast));
        closing <= closing ? !last_leaves : take && s_axis_tlast;

        if (advance) begin
            if (busy && !repeating) m_axis_tdata <= beat;
            m_axis_tvalid <= busy;
            m_axis_tlast <= closing && done;
        end

        if (rst) begin
            busy <= 1'b0;
            closing <= 1'b0;
            m_axis_tvalid <= 1'b0;
        end
    end
endmodule

<% if toggles -%>
// Toggle run-length decoder: tokens give the lengths of runs of zeros and of ones, in turn.
<%- else -%>
// Golomb decoder: tokens give the number of zeros before each one.
<%- endif %>
// It makes a bit in every cycle, and packs them into bytes from the top down.
module <@ ports.module @> (
<% include "decompressor/ports.vh" %>
    output reg [7:0] m_axis_tdata,
    output reg m_axis_tvalid,
    input wire m_axis_tready,
    output reg m_axis_tlast
);
    // The next token
    wire <@ aligner.view() @> bits;
    wire valid, last;
    reg <@ aligner.length() @> length;
    reg <@ counter @> span; // Its bits of output, less 1
    reg ends_run;
    <%- if toggles %>
    reg ones;
    <%- endif %>

    // The token that is being played
    reg busy;
    reg closing; // It is the last
    reg <% if toggles %>value<% else %>ends_with_one<% endif %>;
    reg <@ counter @> last_count;
    reg <@ counter @> count;

    reg [7:0] gathered = 8'd0;
    reg [3:0] fill;

    always @* begin
        casez (<% if toggles %>{ones, bits}<% else %>bits<% endif %>)
            <%- for row in rows %>
            <@ row.pattern @>: {length, ends_run, span} = {<@ row.length @>, 1'b<@ row.ends_run @>, <@ row.span|join(", ") @>};
            <%- endfor %>
        endcase
    end

    wire advance = !m_axis_tvalid || m_axis_tready;
    wire done = count == last_count;
    wire free = !busy || (advance && done);
    wire take = valid && free && !closing;
    wire restart = rst || (m_axis_tvalid && m_axis_tready && m_axis_tlast);
    wire full = fill == 4'd8;

<% include "parts/aligner_instance.vh" %>

    always @(posedge clk) begin
        if (free) begin
            busy <= take;
            <%- if toggles %>
            value <= ones;
            <%- else %>
            ends_with_one <= ends_run;
            <%- endif %>
            last_count <= span;
            count <= <@ counter.of(0) @>;
        end else if (advance) begin
            count <= count + <@ counter.of(1) @>;
        end

        if (take) closing <= last;
        <%- if toggles %>
        if (take && ends_run) ones <= !ones;
        <%- endif %>

        if (busy && advance) begin
            gathered <= {gathered[6:0], <% if toggles %>value<% else %>ends_with_one && done<% endif %>};
            fill <= full ? 4'd1 : fill + 4'd1;
        end

        // A byte leaves with the bit after it. The stream's last bit is there only for that.
        if (advance) begin
            m_axis_tdata <= gathered;
            m_axis_tvalid <= busy && (full || (closing && done));
            m_axis_tlast <= closing && done;
        end

        if (restart) begin
            busy <= 1'b0;
            closing <= 1'b0;
            <%- if toggles %>
            ones <= 1'b0;
            fill <= 4'd15; // The first bit is not the payload's
            <%- else %>
            fill <= 4'd0;
            <%- endif %>
            m_axis_tvalid <= 1'b0;
        end
    end
endmodule

// LZSS decoder: a word of <@ ports.word.width @> flags, then as many codes, each a literal or a copy from the last
// <@ window @> words. A word leaves in every cycle.
module <@ ports.module @> (
<% include "decompressor/ports.vh" %>
    output wire <@ ports.word @> m_axis_tdata,
    output reg m_axis_tvalid,
    input wire m_axis_tready,
    output reg m_axis_tlast
);
    // Where the input stands in its group of codes
    reg <@ ports.word @> flags;
    reg <@ place @> place;
    reg need_flags;
    <%- if fields.two_words %>
    reg <@ ports.word @> previous; // A copy takes two beats
    reg halfway;
    <%- endif %>
    reg closing; // From the last beat in to the last beat out

    // The code that is being played
    reg busy = 1'b0;
    reg copy;
    reg <@ fields.code @> code;
    reg <@ counter @> count;
    <%- if table.is_empty() %>

    wire <@ counter @> last_count = code<@ fields.index @>;
    <%- else %>
    reg <@ counter @> last_count;

    always @* begin
        case (code<@ fields.index @>)
            <%- for entry in table %>
            <% if loop.last %>default<% else %><@ entry.index @><% endif %>: last_count = <@ entry.last_count @>; // Length <@ entry.length @>
            <%- endfor %>
        endcase
    end
    <%- endif %>

    wire advance = !m_axis_tvalid || m_axis_tready;
    wire done = !copy || count == last_count;
    wire free = !busy || (advance && done);
    wire take = s_axis_tvalid && s_axis_tready;
    wire last_leaves = m_axis_tvalid && m_axis_tready && m_axis_tlast;
    wire ends_code = !need_flags<% if fields.two_words %> && (halfway || !flags[place])<% endif %>;

    // A beat that ends no code can come in while a copy is still playing.
    assign s_axis_tready = !closing && (free || !ends_code);

    always @(posedge clk) begin
        if (need_flags) flags <= s_axis_tdata;
        <%- if fields.two_words %>
        if (take) previous <= s_axis_tdata;
        <%- endif %>

        if (rst || closing) begin
            {need_flags, place} <= {1'b1, <@ place.of(0) @>};
            <%- if fields.two_words %>
            halfway <= 1'b0;
            <%- endif %>
        end else if (take) begin
            {need_flags, place} <= {1'b0, place} + {<@ place.of(0) @>, ends_code};
            <%- if fields.two_words %>
            halfway <= !need_flags && !ends_code;
            <%- endif %>
        end

        if (free) begin
            code <= <% if fields.two_words %>{s_axis_tdata, previous}<% else %>s_axis_tdata<% endif %>;
            copy <= ends_code && flags[place];
            count <= <@ counter.of(0) @>;
        end else if (advance) begin
            count <= count + <@ counter.of(1) @>;
        end

        // A last beat counts as a code, so that a stream cut short still ends with tlast.
        busy <= !free || (take && (ends_code || s_axis_tlast));
        closing <= closing ? !last_leaves : take && s_axis_tlast;

        if (advance) begin
            m_axis_tvalid <= busy;
            m_axis_tlast <= closing && done;
        end

        if (rst) begin
            busy <= 1'b0;
            closing <= 1'b0;
            m_axis_tvalid <= 1'b0;
        end
    end

    <@ name @>__window window (
        .clk(clk),
        .step(busy && advance),
        .copy(copy),
        .offset(code<@ fields.offset @>),
        .literal(code<% if fields.two_words %><@ fields.literal @><% endif %>),
        .word(m_axis_tdata)
    );
endmodule

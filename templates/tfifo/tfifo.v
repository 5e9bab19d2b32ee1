// A transaction FIFO of <@ depth @> words: what has moved since the last commit can be rolled back.
module <@ name @> (
    input wire clk,
    // Synchronous, active high. Empties the FIFO
    input wire rst,
    // Words in
    input wire <@ data.range() @>s_axis_tdata,
    input wire s_axis_tvalid,
    output wire s_axis_tready,
    input wire s_axis_tlast,
    <%- if writes %>
    // Hands the reader every word written so far, this cycle's included
    input wire write_commit,
    // Drops the words written since the last commit. Overrides `write_commit`
    input wire write_rollback,
    <%- endif %>
    <%- if reads %>
    // Frees every word read so far, this cycle's included
    input wire read_commit,
    // Offers the words read since the last commit again. Overrides `read_commit`
    input wire read_rollback,
    <%- endif %>
    // Words out
    output reg <@ data.range() @>m_axis_tdata,
    output reg m_axis_tvalid,
    input wire m_axis_tready,
    output reg m_axis_tlast
);
    <%- if let Some(style) = style %>
    (* ram_style = "<@ style @>", no_rw_check *)
    <%- endif %>
    reg <@ word @> ring [0:<@ last_word @>];

    // A pointer's top bit counts laps, which tells a full ring from an empty one.
    reg <@ pointer @> write_at;
    <%- if writes %>
    reg <@ pointer @> write_mark; // write_at at the last commit
    <%- endif %>
    reg <@ pointer @> read_at;
    <%- if reads %>
    reg <@ pointer @> read_mark; // read_at at the last commit
    <%- endif %>

    wire push = s_axis_tvalid && s_axis_tready;
    wire pop = m_axis_tvalid && m_axis_tready;

    wire <@ pointer @> write_next = <% if writes %>write_rollback ? write_mark : <% endif %>write_at + <@ pointer.extend("push", 1) @>;
    wire <@ pointer @> read_next = <% if reads %>read_rollback ? read_mark : <% endif %>read_at + <@ pointer.extend("pop", 1) @>;

    // The writer stops one lap ahead of the oldest word that is still needed.
    assign s_axis_tready = write_at != (<% if reads %>read_mark<% else %>read_at<% endif %> ^ <@ pointer.of(depth) @>);

    // The two addresses meet in a write only when there is nothing to offer.
    always @(posedge clk) begin
        if (push) ring[write_at<@ address @>] <= {s_axis_tlast, s_axis_tdata};
        {m_axis_tlast, m_axis_tdata} <= ring[read_next<@ address @>];
    end

    always @(posedge clk) begin
        if (rst) begin
            write_at <= <@ pointer.of(0) @>;
            <%- if writes %>
            write_mark <= <@ pointer.of(0) @>;
            <%- endif %>
            read_at <= <@ pointer.of(0) @>;
            <%- if reads %>
            read_mark <= <@ pointer.of(0) @>;
            <%- endif %>
            m_axis_tvalid <= 1'b0;
        end else begin
            write_at <= write_next;
            <%- if writes %>
            if (write_commit) write_mark <= write_next;
            <%- endif %>
            read_at <= read_next;
            <%- if reads %>
            if (read_commit) read_mark <= read_next;
            <%- endif %>
            m_axis_tvalid <= read_next != <% if writes %>write_mark<% else %>write_at<% endif %>;
        end
    end
endmodule

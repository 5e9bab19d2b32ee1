// A compressed ROM of <@ last + 1 @> words, which gives them in sequence from any jump.
module <@ name @> (
    // One clock; a synchronous reset, active high, that acts as a jump to 0
    input wire clk,
    input wire rst,
    // Drops any word that is not taken at this edge, and goes on from this address
    input wire jump,
    input wire <@ address @> jump_address,
    // The last jump had no valid target, so no words come
    output reg error,
    // AXI4-Stream out: each word with its address as tuser, and tlast on the ROM's last
    output wire <@ word @> m_axis_tdata,
    output reg <@ address @> m_axis_tuser,
    output reg m_axis_tvalid,
    input wire m_axis_tready,
    output reg m_axis_tlast
);
    reg <@ address @> target;
    reg <@ address @> address; // Of the next word to be decoded
    reg start;
    reg running;
<%- if skips %>
    reg arrived; // The words from the restart point to the target have been passed
<%- endif %>

    wire advance = running && (!m_axis_tvalid || m_axis_tready);
    wire at_end = address == <@ address.of(last) @>;
<%- if let Some(targets) = targets %>

    reg <@ restart @> restart;
    reg is_valid;
    always @* begin
        is_valid = 1'b1;
        case (target)
    <%- for (target, index) in targets %>
            <@ target @>: restart = <@ index @>;
    <%- endfor %>
            default: {is_valid, restart} = {1'b0, <@ restart.of(0) @>};
        endcase
    end
    wire <@ address @> first = target;
<%- else %>
    wire is_valid = <% if is_full %>1'b1<% else %>target <= <@ address.of(last) @><% endif %>;
    <%- if let Some(block) = block %>
    wire <@ restart @> restart = target<@ block @>;
    <%- else %>
    wire <@ restart @> restart = <@ restart.of(0) @>;
    <%- endif %>
    wire <@ address @> first = target & <@ block_mask @>;
<%- endif %>
<%- if skips %>
    wire is_wanted = arrived || address == target;
<%- endif %>

    always @(posedge clk) begin
        if (advance) begin
            address <= address + <@ address.of(1) @>;
            running <= !at_end;
<%- if skips %>
            arrived <= is_wanted;
<%- endif %>
            m_axis_tuser <= address;
            m_axis_tlast <= at_end;
        end
        m_axis_tvalid <= advance ? <% if skips %>is_wanted<% else %>1'b1<% endif %> : m_axis_tvalid && !m_axis_tready;

        if (start) begin
            address <= first;
            running <= is_valid;
<%- if skips %>
            arrived <= 1'b0;
<%- endif %>
            error <= !is_valid;
        end

        start <= jump || rst;
        if (jump || rst) begin
            target <= rst ? <@ address.of(0) @> : jump_address;
            running <= 1'b0;
            m_axis_tvalid <= 1'b0;
            error <= 1'b0;
        end
    end
<%- for (bits, is_coded) in slices %>

    wire <@ bits @> slice_<@ loop.index0 @>;
    <@ name @>__slice<@ loop.index0 @> u_slice_<@ loop.index0 @> (
        .clk(clk),
    <%- if is_coded %>
        .start(start),
        .restart(restart),
        .advance(advance),
    <%- else %>
        .read(advance),
        .address(address),
    <%- endif %>
        .word(slice_<@ loop.index0 @>)
    );
<%- endfor %>
<% for (columns, slice, bits) in pieces %>
    assign m_axis_tdata<@ columns @> = slice_<@ slice @><@ bits @>;
<%- endfor %>
<%- if !steady.is_empty() %>

    // Columns that never or seldom change follow from the address.
<%- endif %>
<%- for (column, first, changes) in steady %>
    assign m_axis_tdata[<@ column @>] = 1'b<@ first @><% for change in changes %> ^ (m_axis_tuser >= <@ change @>)<% endfor %>;
<%- endfor %>
<%- if !has_codes %>

    wire unused = &{1'b0, restart};
<%- endif %>
endmodule

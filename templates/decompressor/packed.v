// Decodes a packed stream: an aligner shows its next bits to a lane, which makes words of them.
module <@ ports.module @> (
<% include "decompressor/ports.vh" %>
    output wire <@ ports.word @> m_axis_tdata,
    output wire m_axis_tvalid,
    input wire m_axis_tready,
    output wire m_axis_tlast
);
    wire <@ aligner.view() @> bits;
    wire <@ aligner.length() @> length;
    wire valid, take, last;

    wire restart = rst || (m_axis_tvalid && m_axis_tready && m_axis_tlast);

<% include "parts/aligner_instance.vh" %>

    <@ lane @> lane (
        .clk(clk),
        .restart(restart),
        .bits(bits),
        .valid(valid),
        .take(take),
        .length(length),
        .last(last),
        .m_axis_tdata(m_axis_tdata),
        .m_axis_tvalid(m_axis_tvalid),
        .m_axis_tready(m_axis_tready),
        .m_axis_tlast(m_axis_tlast)
    );
endmodule

// A transaction FIFO of DEPTH one-bit words equals a list, under any inputs after a reset.
// READS and WRITES say which sides have transactions.
module properties (
    input wire clk,
    input wire rst,
    input wire s_axis_tdata,
    input wire s_axis_tvalid,
    input wire s_axis_tlast,
    input wire m_axis_tready,
`ifdef WRITES
    input wire write_commit,
    input wire write_rollback,
`endif
`ifdef READS
    input wire read_commit,
    input wire read_rollback,
`endif
    input wire watch_last
);
`ifndef WRITES
    wire write_commit = 1, write_rollback = 0;
`endif
`ifndef READS
    wire read_commit = 1, read_rollback = 0;
`endif
    wire s_axis_tready, m_axis_tdata, m_axis_tvalid, m_axis_tlast;

    recogen_tfifo fifo (.*);

    // The list has its oldest word at 0. Of its `held` words, `visible` have been committed by the
    // writer and `read` have been read. It follows either the data or `tlast`, chosen at the reset.
    localparam COUNT = $clog2(`DEPTH) + 1;
    reg [`DEPTH-1:0] list;
    reg [COUNT-1:0]  held, visible, read;
    reg              offering, follows_last, was_reset = 0;

    always @(posedge clk) begin : model
        reg [`DEPTH-1:0] words;
        reg [COUNT-1:0]  h, v, r;
        {words, h, v, r} = {list, held, visible, read};

        if (offering && m_axis_tready) r = r + 1;
        if (read_rollback) r = 0;
        offering <= !rst && r < v;

        if (s_axis_tvalid && h < `DEPTH) begin
            words[h] = follows_last ? s_axis_tlast : s_axis_tdata;
            h = h + 1;
        end
        if (write_rollback) h = v;
        if (write_commit) v = h;

        if (read_commit) begin
            words = words >> r;
            h = h - r;
            v = v - r;
            r = 0;
        end

        {list, held, visible, read} <= rst ? 0 : {words, h, v, r};
        if (rst) {was_reset, follows_last} <= {1'b1, watch_last};
    end

    always @* if (was_reset) begin
        assert (s_axis_tready == (held < `DEPTH));
        assert (m_axis_tvalid == offering);
        if (offering) assert ((follows_last ? m_axis_tlast : m_axis_tdata) == list[read]);
    end
endmodule

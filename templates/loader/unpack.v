// The decompressor, between the file's beats and 32-bit words.
module <@ name @>__unpack (
    input wire clk,
    input wire rst,
<%- if let Some(piece) = last_piece %>
    input wire <@ piece @> last_piece, // Where the file ends in its last beat
<%- endif %>
    input wire <@ file @> s_data,
    input wire s_valid,
    output wire s_ready,
    input wire s_last,
    output wire [31:0] m_data,
    output wire m_valid,
    input wire m_ready,
    output wire m_last,
    output wire error
);
    wire <@ beat @> beat_data;
    wire beat_valid, beat_ready, beat_last;
<%- if let Some(piece) = last_piece %>
    <@ name @>__narrow #(.WIDTH(<@ beat.width @>), .INDEX(<@ piece.width @>)) beats (
        .clk(clk),
        .rst(rst),
        .last_piece(last_piece),
        .s_data(s_data),
        .s_valid(s_valid),
        .s_ready(s_ready),
        .s_last(s_last),
        .m_data(beat_data),
        .m_valid(beat_valid),
        .m_ready(beat_ready),
        .m_last(beat_last)
    );
<%- else %>
    assign {beat_data, beat_valid, beat_last, s_ready} = {s_data, s_valid, s_last, beat_ready};
<%- endif %>

    wire <@ word @> word_data;
    wire word_valid, word_ready, word_last;
<%- if has_keep %>
    wire <@ keep @> word_keep;
    wire <@ keep @> unused_keep = word_keep; // Bytes after DESYNC do not matter
<%- endif %>
    <@ name @>__decompressor decompressor (
        .clk(clk),
        .rst(rst),
        .s_axis_tdata(beat_data),
        .s_axis_tvalid(beat_valid),
        .s_axis_tready(beat_ready),
        .s_axis_tlast(beat_last),
<%- if checked %>
        .error(error),
<%- endif %>
<%- if has_keep %>
        .m_axis_tkeep(word_keep),
<%- endif %>
        .m_axis_tdata(word_data),
        .m_axis_tvalid(word_valid),
        .m_axis_tready(word_ready),
        .m_axis_tlast(word_last)
    );
<%- if !checked %>
    assign error = 1'b0;
<%- endif %>
<% if word.width == 32 %>
    assign {m_data, m_valid, m_last, word_ready} = {word_data, word_valid, word_last, m_ready};
<%- else if word.width > 32 %>
    <@ name @>__narrow #(.WIDTH(32), .INDEX(1)) words (
        .clk(clk),
        .rst(rst),
        .last_piece(<% if has_keep %>word_keep[4]<% else %>1'b1<% endif %>),
        .s_data(word_data),
        .s_valid(word_valid),
        .s_ready(word_ready),
        .s_last(word_last),
        .m_data(m_data),
        .m_valid(m_valid),
        .m_ready(m_ready),
        .m_last(m_last)
    );
<%- else %>
    // Pieces enter at the top. Zeros fill a last word that the payload leaves open.
    reg [31:0] gathered;
    reg <@ pieces @> count;
    reg full;
    reg ended;
    wire room = !full || m_ready;
    wire filling = ended && count != <@ pieces.of(0) @>;

    assign {m_data, m_valid, m_last, word_ready} = {gathered, full, ended, room && !ended};

    always @(posedge clk) begin
        if (m_ready) full <= 1'b0;
        if (filling || (word_valid && word_ready)) begin
            gathered <= {filling ? <@ word.of(0) @> : word_data, gathered[31:<@ word.width @>]};
            count <= count + <@ pieces.of(1) @>;
            full <= &count;
            ended <= filling || word_last;
        end
        if (rst) {count, full, ended} <= {<@ pieces.of(0) @>, 2'b00};
    end
<%- endif %>
endmodule

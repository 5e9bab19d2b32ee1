// Decompresses checked files: tests the header, runs the decoder, and holds the last word back
// until the payload's length and CRC have been compared.
module <@ ports.module @> (
<% include "decompressor/ports.vh" %>
    output reg <@ ports.word @> m_axis_tdata,
    <%- if let Some(partial) = partial %>
    output wire <@ partial.keep @> m_axis_tkeep,
    <%- endif %>
    output reg m_axis_tvalid,
    input wire m_axis_tready,
    output reg m_axis_tlast,
    // The stream was damaged or foreign. High by the last output beat, until the next stream starts
    output reg error
);
    // The phases of a stream; exactly one is high.
    reg in_header;
    reg in_setup; // One cycle, in which the length is known
    reg in_body;
    reg in_check; // One cycle, in which the CRC is known
    reg in_drain; // Until both ports are done

    reg input_ended;
    reg <@ count @> count;
    reg [31:0] crc;

    wire header_sound, header_last;
    wire [30:0] length;
    wire [31:0] expected_crc, next_crc;
    wire <@ ports.word @> word;
    wire word_valid, word_last, decoder_ready;

    wire take = s_axis_tvalid && s_axis_tready;
    wire take_header = s_axis_tvalid && in_header;
    wire rejected = !header_sound || s_axis_tlast;
    wire word_ready = in_body && (!m_axis_tvalid || m_axis_tready);
    wire take_word = word_valid && word_ready;
    wire complete = count == length<@ words @>;
    wire ending = complete || word_last;
    wire drained = in_drain && input_ended && !m_axis_tvalid;

    <@ ports.module @>__header header (
        .clk(clk),
        .restart(rst || in_drain),
        .data(s_axis_tdata),
        .take(take_header),
        .sound(header_sound),
        .last(header_last),
        .length(length),
        .crc(expected_crc)
    );

    // Reset between streams, so that a damaged one leaves nothing behind.
    <@ ports.module @>__decoder decoder (
        .clk(clk),
        .rst(!in_body),
        .s_axis_tdata(s_axis_tdata),
        .s_axis_tvalid(s_axis_tvalid),
        .s_axis_tready(decoder_ready),
        .s_axis_tlast(s_axis_tlast),
        .m_axis_tdata(word),
        .m_axis_tvalid(word_valid),
        .m_axis_tready(word_ready),
        .m_axis_tlast(word_last)
    );

    <@ ports.module @>__crc32 crc_step (
        .crc(crc),
        .data(word),
        .next(next_crc)
    );

    assign s_axis_tready = in_header || (in_body && decoder_ready) || (in_drain && !input_ended);
    <%- if let Some(partial) = partial %>

    wire whole_words = length<@ partial.bytes @> == <@ partial.bytes.of(0) @>;
    wire <@ partial.keep @> last_keep = ~(~<@ partial.keep.of(0) @> << length<@ partial.bytes @>);

    assign m_axis_tkeep = (m_axis_tlast && !whole_words) ? last_keep : ~<@ partial.keep.of(0) @>;
    <%- endif %>

    always @(posedge clk) begin
        in_header <= take_header ? !rejected && !header_last : in_header || drained;
        in_setup <= take_header && !rejected && header_last;
        in_body <= take_word ? !ending : in_body || in_setup;
        in_check <= take_word && ending;
        in_drain <= take_header ? rejected : in_check || (in_drain && !drained);

        if (take) input_ended <= s_axis_tlast;

        if (in_setup) begin
            <%- if partial.is_some() %>
            // A partial word comes on top of the whole ones.
            count <= <@ count.extend("whole_words", 1) @>;
            <%- else %>
            count <= <@ count.of(1) @>;
            <%- endif %>
            crc <= 32'hffffffff;
        end else if (take_word) begin
            count <= count + <@ count.of(1) @>;
            crc <= next_crc;
        end

        if (take_word) begin
            m_axis_tdata <= word;
            m_axis_tlast <= ending;
        end
        m_axis_tvalid <= take_word ? !ending : in_check || (m_axis_tvalid && !m_axis_tready);

        if (take_header) error <= rejected;
        if (take_word) error <= word_last && !complete;
        if (in_check) error <= error || ~crc != expected_crc;

        if (rst) begin
            in_header <= 1'b1;
            in_setup <= 1'b0;
            in_body <= 1'b0;
            in_check <= 1'b0;
            in_drain <= 1'b0;
            m_axis_tvalid <= 1'b0;
            error <= 1'b0;
        end
    end
endmodule

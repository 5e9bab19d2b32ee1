// Moves a partial bitstream for <@ device.name @> as it passes, a word a clock: rewrites its frame
// addresses and the block 2 mask, and corrects each CRC by the CRC of those changes.
module <@ name @> (
    // One clock; synchronous reset, active high
    input wire clk,
    input wire rst,
    // The move in two's complement, positive right and up. Hold it while a stream passes
    input wire <@ dx @> column_offset,
    input wire <@ dy @> row_offset,
    // The region that the stream was built for, as `recogen inspect` shows it. Hold it too
    input wire <@ x @> first_column,
    input wire <@ x @> last_column,
    input wire <@ y @> first_row,
    input wire <@ y @> last_row,
    // AXI4-Stream in: the payload, first byte in the lowest lane, tlast on its last beat
    input wire [31:0] s_axis_tdata,
    input wire s_axis_tvalid,
    output wire s_axis_tready,
    input wire s_axis_tlast,
    // AXI4-Stream out: the moved payload
    output wire [31:0] m_axis_tdata,
    output reg m_axis_tvalid,
    input wire m_axis_tready,
    output reg m_axis_tlast,
    // The stream was refused. High by the last output beat, until the next stream is offered
    output wire error,
    // Why: 1 target, 2 frames outside the region, 3 format, 4 IDCODE, 5 unfinished
    output reg [2:0] cause
);
    localparam [4:0] CRC = 5'd0, FAR = 5'd1, FDRI = 5'd2, CMD = 5'd4, MFWR = 5'd10, CBC = 5'd11;
    localparam [4:0] RCRC = 5'd7;
    localparam [31:0] MARK = <@ mark @>;

    // The phases of a stream; at most one is high.
    reg checking;
    reg passing;
    reg draining;
    reg has_synced;

    wire [31:0] word = {s_axis_tdata[7:0], s_axis_tdata[15:8], s_axis_tdata[23:16], s_axis_tdata[31:24]};
    wire room = !m_axis_tvalid || m_axis_tready;
    wire take = passing && s_axis_tvalid && room;
    wire start = !checking && !passing && !draining && s_axis_tvalid && !m_axis_tvalid;

    wire synced, stays_synced, is_data, ends_packet, malformed;
    wire [4:0] address;
    <@ name @>__packets packets (
        .clk(clk),
        .rst(!passing),
        .word(word),
        .take(take),
        .synced(synced),
        .stays_synced(stays_synced),
        .is_data(is_data),
        .ends_packet(ends_packet),
        .address(address),
        .malformed(malformed)
    );

    wire is_far = is_data && address == FAR;
    wire is_frame = is_data && address == FDRI;
    wire fits, misfits, outside, flips_mark;
    wire [31:0] far_change;
    <@ name @>__position position (
        .clk(clk),
        .column_offset(column_offset),
        .row_offset(row_offset),
        .first_column(first_column),
        .last_column(last_column),
        .first_row(first_row),
        .last_row(last_row),
        .start(start),
        .checking(checking),
        .fits(fits),
        .misfits(misfits),
        .far(word[25:0]),
        .take_far(take && is_far),
        .far_change(far_change),
        .take_frame_word(take && is_frame),
        .ends_packet(ends_packet),
        .outside(outside),
        .flips_mark(flips_mark)
    );

    // A refused word still leaves, as the last: by itself it cannot complete a frame that is kept.
    wire strays = is_frame && outside;
    wire unsupported = malformed || (is_data && (address == MFWR || address == CBC));
    <%- if let Some(idcode) = idcode %>
    wire foreign = is_data && address == 5'd12 && word[27:0] != <@ idcode @>;
    <%- else %>
    wire foreign = 1'b0; // The device file gives no IDCODE
    <%- endif %>
    wire refused = strays || unsupported || foreign;
    wire unfinished = s_axis_tlast && (stays_synced || !(synced || has_synced));

    assign s_axis_tready = draining || (passing && room);
    assign error = cause != 3'd0;

    always @(posedge clk) begin
        if (start) {checking, has_synced, cause} <= {2'b10, 3'd0};
        if (fits) {checking, passing} <= 2'b01;
        if (misfits) {checking, draining, cause} <= {2'b01, 3'd1};
        if (take) begin
            if (synced) has_synced <= 1'b1;
            if (refused || s_axis_tlast) {passing, draining} <= {1'b0, !s_axis_tlast};
            cause <= strays ? 3'd2 : unsupported ? 3'd3 : foreign ? 3'd4 : unfinished ? 3'd5 : 3'd0;
        end
        if (draining && s_axis_tvalid && s_axis_tlast) draining <= 1'b0;
        if (room) m_axis_tvalid <= take;
        if (rst) {checking, passing, draining, m_axis_tvalid, cause} <= 7'd0;
    end

    // The output stage. A CRC that was wrong stays wrong by the same bits.
    reg [31:0] held;
    reg [31:0] far_changed;
    reg mark_flipped;
    reg held_is_data;
    reg held_is_crc;
    reg held_is_rcrc;
    reg [31:0] difference;

    wire [31:0] change = far_changed ^ (mark_flipped ? MARK : 32'd0);
    wire [31:0] moved = held ^ change ^ (held_is_crc ? difference : 32'd0);
    wire [31:0] next_difference;
    <@ name @>__crc crc (.sum(difference ^ change), .next(next_difference));

    assign m_axis_tdata = {moved[7:0], moved[15:8], moved[23:16], moved[31:24]};

    always @(posedge clk) begin
        if (take) begin
            held <= word;
            far_changed <= is_far ? far_change : 32'd0;
            mark_flipped <= is_frame && flips_mark;
            held_is_data <= is_data;
            held_is_crc <= is_data && address == CRC;
            held_is_rcrc <= is_data && address == CMD && word[4:0] == RCRC;
            m_axis_tlast <= s_axis_tlast || refused;
        end
        if (m_axis_tvalid && m_axis_tready && held_is_data) difference <= next_difference;
        if (checking || (m_axis_tvalid && m_axis_tready && (held_is_crc || held_is_rcrc)))
            difference <= 32'd0;
    end
endmodule

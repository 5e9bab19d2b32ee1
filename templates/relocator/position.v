// A position on the device. Before a stream it walks over the region and compares each column with
// its target; then it follows the frame address as the device would, in the source's coordinates.
module <@ name @>__position (
    input wire clk,
    input wire <@ dx @> column_offset,
    input wire <@ dy @> row_offset,
    input wire <@ x @> first_column,
    input wire <@ x @> last_column,
    input wire <@ y @> first_row,
    input wire <@ y @> last_row,
    // The comparison: two cycles a column, then one verdict
    input wire start,
    input wire checking,
    output wire fits,
    output wire misfits,
    // A frame address, and the bits of it that the move changes
    input wire [25:0] far,
    input wire take_far,
    output wire [31:0] far_change,
    // A word of frame data
    input wire take_frame_word,
    input wire ends_packet,
    output wire outside, // It has no address, or more follows the burst's padding
    output wire flips_mark // It is the mark of a column that the module leaves or enters
);
    reg <@ x @> x; // In block 1, this counts block RAM columns
    reg <@ y @> y;
    reg [6:0] minor;
    reg [6:0] index;
    reg in_contents; // Block 1
    reg in_mask; // Block 2
    reg addressed;
    reg after_data; // The frame before this one was not padding
    reg at_target;
    reg <@ kind @> source_kind;
    reg <@ x @> first_content;
    reg <@ x @> end_content;
    reg <@ x @> content_offset;

    // While comparing, the target of this position; after that, the position whose target this is.
    wire <@ dx @> other_x = {1'b0, x} + (checking ? column_offset : ~column_offset) + {<@ x.of(0) @>, !checking};
    wire <@ dy @> other_y = {1'b0, y} + (checking ? row_offset : ~row_offset) + {<@ y.of(0) @>, !checking};
    wire other_exists = !other_x[<@ x.width @>] && !other_y[<@ y.width @>];

    wire <@ kind @> kind;
    wire <@ x @> contents_before, contents_through, contents_in_row;
    wire [6:0] last_minor;
    wire takes_mark, far_row_exists;
    wire <@ y @> far_y, next_y;
    wire [5:0] moved_row;
    <@ name @>__layout layout (
        .x(at_target ? other_x<@ x @> : x),
        .y(at_target ? other_y<@ y @> : y),
        .kind(kind),
        .contents_before(contents_before),
        .contents_through(contents_through),
        .contents_in_row(contents_in_row),
        .next_y(next_y),
        .of_kind(source_kind),
        .last_minor(last_minor),
        .takes_mark(takes_mark),
        .far_row(far[22:17]),
        .far_row_exists(far_row_exists),
        .far_y(far_y),
        .moved_y(far_y + row_offset<@ y @>),
        .moved_row(moved_row)
    );

    wire exists = source_kind != <@ kind.of(0) @>;
    wire alike = exists && other_exists && kind == source_kind;
    wire ends_row = x == last_column;
    assign fits = checking && at_target && alike && ends_row && y == last_row;
    assign misfits = checking && at_target && !alike;

    wire far_moves = far[25:24] == 2'd0;
    wire <@ x @> moved_column = far<@ far_column @> + (far[23] ? content_offset : column_offset<@ x @>);
    assign far_change = far_moves ? {9'd0, far[22:17] ^ moved_row, <% if let Some(high) = far_high %><@ high.of(0) @>, <% endif %>far<@ far_column @> ^ moved_column, 7'd0} : 32'd0;

    // These lag the position by a cycle, and are first needed in the middle of a frame.
    reg in_source;
    reg in_target;
    reg past_row;
    always @(posedge clk) begin
        in_source <= y >= first_row && y <= last_row
            && (in_contents ? x >= first_content && x < end_content
                : x >= first_column && x <= last_column && minor <= last_minor);
        in_target <= other_exists && other_y<@ y @> >= first_row && other_y<@ y @> <= last_row
            && other_x<@ x @> >= first_column && other_x<@ x @> <= last_column;
        past_row <= in_contents ? x >= contents_in_row : !exists;
    end

    // A burst ends with one frame of padding, and a row with two.
    wire ends_frame = index == 7'd<@ crate::bitstream::relocation::FRAME_WORDS - 1 @>;
    wire padding = past_row || !(in_mask || in_source);
    wire ends_padding = padding && !(past_row && after_data);
    wire ends_burst = ends_padding && (!in_mask || y == <@ y.of(final_row) @>);
    wire ends_column = in_mask || (in_contents ? &minor : minor == last_minor);

    assign outside = !addressed || (ends_frame && ends_burst && !ends_packet);
    assign flips_mark = in_mask && index == 7'd<@ crate::bitstream::relocation::MARK_INDEX @> && takes_mark && in_source != in_target;

    wire frame_done = take_frame_word && ends_frame;
    wire compared = checking && at_target;

    always @(posedge clk) begin
        at_target <= checking && !at_target;
        source_kind <= kind;
        if (checking && !at_target) end_content <= contents_through;
        if (checking && x == first_column) begin
            if (at_target) content_offset <= contents_before - first_content;
            else first_content <= contents_before;
        end

        if (start || (compared && ends_row)) x <= first_column;
        else if (take_far) x <= far<@ far_column @>;
        else if (frame_done && ends_padding) x <= <@ x.of(0) @>;
        else if (compared || (frame_done && ends_column && !padding)) x <= x + <@ x.of(1) @>;

        if (start) y <= first_row;
        else if (take_far) y <= far_y;
        else if (compared && ends_row) y <= y + <@ y.of(1) @>;
        else if (frame_done && ends_padding) y <= next_y;

        if (take_far || frame_done) index <= 7'd0;
        else if (take_frame_word) index <= index + 7'd1;

        if (frame_done) {after_data, minor} <= {!padding, ends_column ? 7'd0 : minor + 7'd1};
        if (take_far) begin
            {in_mask, in_contents, after_data, minor} <= {far[24:23], 1'b0, far[6:0]};
            addressed <= far_row_exists && <% if let Some(high) = far_high %>far<@ high @> == <@ high.of(0) @> && <% endif %>(far_moves || far == <@ mask_far @>);
        end
        if (start || (take_frame_word && ends_packet)) addressed <= 1'b0;
    end
endmodule

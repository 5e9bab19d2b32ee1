// The columns and rows of <@ device.name @>.
module <@ name @>__layout (
    // A column of a row. Its kind is 0 if there is none; a module moves only between equal kinds
    input wire <@ x @> x,
    input wire <@ y @> y,
    output reg <@ kind @> kind,
    // The block RAM columns to the left of it, those and itself, and those of the whole row
    output reg <@ x @> contents_before,
    output reg <@ x @> contents_through,
    output reg <@ x @> contents_in_row,
    // The row whose frames come next
    output reg <@ y @> next_y,
    // What a kind has: its last frame, and a mark in the block 2 mask
    input wire <@ kind @> of_kind,
    output reg [6:0] last_minor,
    output reg takes_mark,
    // From the half and row of a frame address to y, and back
    input wire [5:0] far_row,
    output reg far_row_exists,
    output reg <@ y @> far_y,
    input wire <@ y @> moved_y,
    output reg [5:0] moved_row
);
    <%- for it in kinds %>
    localparam <@ kind @> <@ it.name @> = <@ kind.of(loop.index as u32) @>;
    <%- endfor %>

    always @* begin
        kind = <@ kind.of(0) @>;
        case (y)
            <%- for row in rows %>
            <@ y.of(loop.index0 as u32) @>: case (x)
                <%- for (columns, name) in row.columns %>
                <@ columns @>: kind = <@ name @>;
                <%- endfor %>
                default: ;
            endcase
            <%- endfor %>
            default: ;
        endcase

        {contents_before, contents_through} = {<@ x.of(0) @>, <@ x.of(0) @>};
        case (x)
            <%- for (columns, before, through) in contents %>
            <@ columns @>: {contents_before, contents_through} = {<@ x.of(**before) @>, <@ x.of(**through) @>};
            <%- endfor %>
            default: ;
        endcase

        case (y)
            <%- for row in rows %>
            <@ y.of(loop.index0 as u32) @>: {contents_in_row, next_y} = {<@ x.of(row.contents) @>, <@ y.of(row.next) @>};
            <%- endfor %>
            default: {contents_in_row, next_y} = {<@ x.of(0) @>, <@ y.of(0) @>};
        endcase
    end

    always @* case (of_kind)
        <%- for it in kinds %>
        <@ it.name @>: {last_minor, takes_mark} = {7'd<@ it.last_minor @>, 1'b<@ it.takes_mark @>};
        <%- endfor %>
        default: {last_minor, takes_mark} = 8'd0;
    endcase

    always @* case (far_row)
        <%- for row in rows %>
        6'd<@ row.address @>: {far_row_exists, far_y} = {1'b1, <@ y.of(loop.index0 as u32) @>};
        <%- endfor %>
        default: {far_row_exists, far_y} = {1'b0, <@ y.of(0) @>};
    endcase

    always @* case (moved_y)
        <%- for row in rows %>
        <@ y.of(loop.index0 as u32) @>: moved_row = 6'd<@ row.address @>;
        <%- endfor %>
        default: moved_row = 6'd0;
    endcase
endmodule

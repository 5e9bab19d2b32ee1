// The registers. An unknown address, a write of part of a word, and a change of the settings during
// a load are bus errors.
module <@ name @>__registers (
    input wire clk,
    input wire rst,
    // The reply comes with the request
    input wire request,
    input wire write,
    input wire [5:0] address,
    input wire [3:0] lanes,
    input wire [31:0] write_data,
    output reg [31:0] read_data,
    output wire ack,
    output wire err,
    // Settings
<%- if reads %>
    output reg [31:0] file_address,
    output reg [31:0] file_length,
<%- endif %>
<%- if let Some(place) = place %>
    output reg relocate,
    <%- for (signal, bits) in place.signals() %>
    output wire <@ bits @> <@ signal @>,
    <%- endfor %>
<%- endif %>
    output reg start,
    output reg cancel,
    output reg [7:0] region,
    output wire bad_request,
    output reg [31:0] timeout,
    // State
    input wire busy,
    input wire ended,
    input wire [3:0] cause,
    input wire [31:0] cycles,
    input wire <@ regions @> decouple,
    output reg irq
);
    <%- for register in core.register_map() %>
    localparam [3:0] <@ register.name @> = 4'd<@ register.offset / 4 @>;
    <%- endfor %>

    reg irq_enabled;
    reg pending;
    reg has_ended;
<%- if let Some(place) = place %>
    reg [31:0] offset;
    reg [31:0] columns;
    reg [31:0] rows;

    assign {row_offset, column_offset} = {offset[<@ 16 + place.y.width @>:16], offset[<@ place.x.width @>:0]};
    assign {last_column, first_column} = {columns[<@ 15 + place.x.width @>:16], columns<@ place.x @>};
    assign {last_row, first_row} = {rows[<@ 15 + place.y.width @>:16], rows<@ place.y @>};

    // A value that the relocator's ports would cut short must not pass for a smaller one.
    wire [15:<@ place.x.width @>] column_sign = offset[15:<@ place.x.width @>];
    wire [15:<@ place.y.width @>] row_sign = offset[31:<@ 16 + place.y.width @>];
    wire place_fits = (&column_sign || ~|column_sign) && (&row_sign || ~|row_sign)
        && ~|{columns[31:<@ 16 + place.x.width @>], columns[15:<@ place.x.width @>], rows[31:<@ 16 + place.y.width @>], rows[15:<@ place.y.width @>]};
<%- endif %>

    assign bad_request = region >= 8'd<@ regions.width @>
        <%- if reads %>
        || file_length == 32'd0 || file_length[31] || |file_address<@ lanes @>
        <%- endif %>
        <%- if place.is_some() %>
        || (relocate && !place_fits)
        <%- endif %>;

    wire [3:0] index = address[5:2];
    wire [1:0] unused = address[1:0];
    wire occupied = busy || start;
    wire over = has_ended && !occupied;
    reg known;
    reg writable;

    always @* begin
        {known, writable} = {1'b1, !occupied};
        case (index)
            CONTROL: begin
                read_data = {16'd0, region, 5'd0, <% if place.is_some() %>relocate<% else %>1'b0<% endif %>, 2'b00};
                writable = (!occupied || !write_data[0])<% if place.is_none() %> && !write_data[2]<% endif %>;
            end
            STATUS: begin
                read_data = {20'd0, over ? cause : 4'd0, 4'd0, pending, over && cause != 4'd0, over && cause == 4'd0, occupied};
                writable = 1'b1;
            end
            INTERRUPT: {read_data, writable} = {31'd0, irq_enabled, 1'b1};
            DECOUPLED: {read_data, writable} = {<@ word.extend("decouple", regions.width) @>, 1'b0};
            CYCLES: {read_data, writable} = {cycles, 1'b0};
            TIMEOUT: read_data = timeout;
            <%- if reads %>
            ADDRESS: read_data = file_address;
            LENGTH: read_data = file_length;
            <%- endif %>
            <%- if place.is_some() %>
            OFFSET: read_data = offset;
            COLUMNS: read_data = columns;
            ROWS: read_data = rows;
            <%- endif %>
            default: {read_data, known} = 33'd0;
        endcase
    end

    assign ack = request && known && (!write || (writable && &lanes));
    assign err = request && !ack;

    always @(posedge clk) begin
        {start, cancel} <= 2'b00;
        irq <= pending && irq_enabled;
        if (ack && write) case (index)
            CONTROL: begin
                {cancel, start} <= write_data[1:0];
                if (write_data[0]) {region, pending} <= {write_data[15:8], 1'b0};
                <%- if place.is_some() %>
                if (write_data[0]) relocate <= write_data[2];
                <%- endif %>
            end
            STATUS: if (write_data[3]) pending <= 1'b0;
            INTERRUPT: irq_enabled <= write_data[0];
            TIMEOUT: timeout <= write_data;
            <%- if reads %>
            ADDRESS: file_address <= write_data;
            LENGTH: file_length <= write_data;
            <%- endif %>
            <%- if place.is_some() %>
            OFFSET: offset <= write_data;
            COLUMNS: columns <= write_data;
            ROWS: rows <= write_data;
            <%- endif %>
            default: ;
        endcase
        if (ended) {has_ended, pending} <= 2'b11;
        if (rst) begin
            {start, cancel, irq, irq_enabled, pending, has_ended, region} <= 14'd0;
            timeout <= 32'd<@ core.timeout @>;
            <%- if reads %>
            {file_address, file_length} <= 64'd0;
            <%- endif %>
            <%- if place.is_some() %>
            {relocate, offset, columns, rows} <= 97'd0;
            <%- endif %>
        end
    end
endmodule

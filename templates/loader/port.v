// Drives <@ core.port.primitive().unwrap_or("the SelectMAP pins") @>: writes words, aborts a stream that was left open, and reads the status.
module <@ name @>__port (
    input wire clk,
    input wire rst,
<%- if core.port == Port::Selectmap %>
    output wire cclk,
    output wire csi_b,
    output wire rdwr_b,
    output wire <@ pins @> d,
    output reg drive,
    input wire init_b,
<%- endif %>
    // A word, with its first byte in the lowest lane
    input wire [31:0] data,
    input wire valid,
    output wire ready,
    // An abort also follows a reset. The port is open when that is done
    input wire abort,
    output wire open,
    // While a load is running: an error has arisen; the device has been through a stream with none
    input wire running,
    output wire fault,
    output wire content
);
    wire <@ pins @> piece;
    wire piece_valid;
<%- if pins.width == 32 %>
    assign {piece, piece_valid, ready} = {data, valid, 1'b1};
<%- else %>
    wire unused_last;
    <@ name @>__narrow #(.WIDTH(<@ pins.width @>), .INDEX(<@ pieces.width @>)) pieces (
        .clk(clk),
        .rst(!running),
        .last_piece(<@ pieces.of(0) @>),
        .s_data(data),
        .s_valid(valid),
        .s_ready(ready),
        .s_last(1'b0),
        .m_data(piece),
        .m_valid(piece_valid),
        .m_ready(1'b1),
        .m_last(unused_last)
    );
<%- endif %>

    reg <@ pins @> pins;
    reg deselected = 1'b1;
    reg reading = 1'b0;
    reg [3:0] step;
    reg had_error;
    wire available, has_error;
    integer i;

    assign open = &step && available;

    // An abort is a change of direction while selected. Going from read to write adds no stray word.
    always @(posedge clk) begin
        if (!(&step)) step <= available ? step + 4'd1 : 4'd0;
        reading <= step >= 4'd2 && step <= 4'd4;
        deselected <= !(piece_valid || (step >= 4'd3 && step <= 4'd9));
        if (rst || abort) {step, reading, deselected} <= {4'd0, 2'b01};
        // The first byte goes to the highest lane, with its bits reversed.
        for (i = 0; i < <@ pins.width @>; i = i + 1) pins[i] <= piece[<@ pins.msb() @>-i] || !piece_valid;
        had_error <= has_error;
    end

    // An earlier load's error stands until this stream's RCRC, so only a new one counts.
    assign fault = (has_error && !had_error) || !available;
<% if core.port == Port::Selectmap %>
    reg [1:0] init_samples;
    <%- if pins.width == 32 %>
    wire unused = running;
    <%- endif %>
    always @(posedge clk) begin
        init_samples <= {init_samples[0], init_b};
        drive <= !rst && &step;
    end
    assign {cclk, csi_b, rdwr_b, d} = {!clk, deselected, reading, pins};
    assign {available, has_error, content} = {1'b1, !init_samples[1], init_samples[1]};
<%- else %>
    wire [31:0] status;
    wire [27:0] unused_status = {status[31:8], status[3:0]};
    reg has_synced;
    always @(posedge clk) has_synced <= running && (has_synced || status[7:4] == 4'hd);
    assign content = has_synced && status[7:4] == 4'h9 && !has_error;
    <%- if core.port == Port::Icape3 %>

    wire pr_error, unused_done;
    assign has_error = !status[7] || pr_error;
    ICAPE3 icap (
        .CLK(clk),
        .CSIB(deselected),
        .RDWRB(reading),
        .I(pins),
        .O(status),
        .AVAIL(available),
        .PRDONE(unused_done),
        .PRERROR(pr_error)
    );
    <%- else %>
    assign {available, has_error} = {1'b1, !status[7]};
<% if core.port != Port::Icape2 %>
    wire unused_busy; // It only paces reads
    <%- endif %>
    <@ core.port.primitive().unwrap_or_default() @> #(.ICAP_WIDTH("X32")) icap (
        .CLK(clk),
        .<@ core.port.select() @>(deselected),
        .<@ core.port.direction() @>(reading),
        <%- if core.port != Port::Icape2 %>
        .BUSY(unused_busy),
        <%- endif %>
        .I(pins),
        .O(status)
    );
    <%- endif %>
<%- endif %>
endmodule

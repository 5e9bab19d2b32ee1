// Reads a file over AXI4 into a FIFO. It asks only for what it has room for, so it never stalls the bus.
module <@ name @>__reader (
    input wire clk,
    input wire rst,
    // It reads while running is high; after that it waits for its open bursts, and drops them
    input wire running,
    input wire [31:0] address,
    input wire [31:0] length,
    output wire idle,
    output wire [31:0] araddr,
    output wire [7:0] arlen,
    output reg arvalid,
    input wire arready,
    input wire <@ file @> rdata,
    input wire rvalid,
    output reg <@ file @> data,
    output reg valid,
    input wire ready,
    output reg last
);
    // These count beats.
    reg <@ beats @> next;
    reg <@ beats @> left;
    reg <@ beats @> burst_start;
    reg [3:0] burst_more;
    reg <@ pointer @> asked;
    reg <@ pointer @> arrived;
    reg <@ pointer @> taken;
    reg <@ entry @> fifo [0:<@ depth - 1 @>];

    // A burst stops at a multiple of 16 beats, and so never crosses a 4 kB boundary.
    wire [4:0] to_boundary = 5'd16 - {1'b0, next[3:0]};
    wire [4:0] size = left < <@ beats.extend("to_boundary", 5) @> ? left[4:0] : to_boundary;
    wire <@ pointer @> promised = asked - taken;
    wire ask = running && !arvalid && left != <@ beats.of(0) @> && promised <= <@ pointer.of(depth - 16) @>;
    wire partial = |length<@ lanes @>;
    wire give = taken != arrived && (!valid || ready);
    wire arrives_last = left == <@ beats.of(0) @> && arrived + <@ pointer.of(1) @> == asked;
    wire <@ lanes @> unused = address<@ lanes @>;

    assign araddr = {burst_start, <@ lanes.width @>'d0};
    assign arlen = {4'd0, burst_more};
    assign idle = asked == arrived;

    always @(posedge clk) begin
        if (arready) arvalid <= 1'b0;
        if (ask) begin
            {arvalid, burst_start, burst_more} <= {1'b1, next, size[3:0] - 4'd1};
            next <= next + <@ beats.extend("size", 5) @>;
            left <= left - <@ beats.extend("size", 5) @>;
            asked <= asked + <@ pointer.extend("size", 5) @>;
        end
        if (rvalid) arrived <= arrived + <@ pointer.of(1) @>;
        if (ready) valid <= 1'b0;
        if (give) {valid, taken} <= {1'b1, taken + <@ pointer.of(1) @>};
        if (!running) begin
            next <= address[31:<@ lanes.width @>];
            left <= length[31:<@ lanes.width @>] + <@ beats.extend("partial", 1) @>;
            {valid, taken} <= {1'b0, arrived};
        end
        if (rst) {arvalid, asked, arrived} <= {1'b0, <@ pointer.of(0) @>, <@ pointer.of(0) @>};
    end

    always @(posedge clk) begin
        if (rvalid) fifo[arrived<@ slot @>] <= {arrives_last, rdata};
        if (give) {last, data} <= fifo[taken<@ slot @>];
    end
endmodule

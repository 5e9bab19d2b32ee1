// A queue of up to three replies. Wishbone cannot hold a reply back, so each request reserves
// its place first.
module <@ name @>__axi_lite_replies #(
    parameter WIDTH = 1
) (
    input wire clk,
    input wire rst,
    // Requests
    output wire room,
    input wire reserve,
    // Their replies
    input wire fill,
    input wire [WIDTH-1:0] in,
    // The AXI channel
    output wire valid,
    input wire ready,
    output wire [WIDTH-1:0] out
);
    reg [WIDTH-1:0] replies [0:3];

    reg [1:0] reserved;
    reg [1:0] filled;
    reg [1:0] sent;

    // Counts in Gray code, which needs no adder.
    function [1:0] after(input [1:0] place);
        after = {place[0], !place[1]};
    endfunction

    assign room = after(reserved) != sent;
    assign valid = filled != sent;
    assign out = replies[sent];

    always @(posedge clk) begin
        if (fill) replies[filled] <= in;
        if (reserve) reserved <= after(reserved);
        if (fill) filled <= after(filled);
        if (valid && ready) sent <= after(sent);
        if (rst) {reserved, filled, sent} <= 6'd0;
    end
endmodule

// Prints what the program on an unchanged `soc` reports.
module soc_results;
    reg clk = 0;
    always #5 clk = !clk;
    wire        ready;
    wire [31:0] address, written;
    soc u_soc (.clk(clk), .stall(1'b0), .ready(ready), .address(address), .written(written));
    always @(posedge clk) if (ready && address[31]) $display("result %h", written);
    initial #60000 $finish;
endmodule

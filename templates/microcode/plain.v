// <@ purpose @>
module <@ name @> (
    input wire clk,
    input wire read,
    input wire <@ address @> address,
    output reg <@ rom.word @> word
);
<% include "microcode/rom.vh" %>

    always @(posedge clk) begin
        if (read) word <= words[address];
    end
endmodule

// The last <@ ports.words @> words of output, in a shift register.
<% include "lzss/window_ports.vh" %>
    output reg <@ ports.word @> word
);
    wire <@ ports.word @> earlier;
    wire <@ ports.word @> next = copy ? earlier : literal;

    <@ ports.name @>__shift_register recent (
        .clk(clk),
        .shift(step),
        .in(next),
        .tap(offset),
        .out(earlier)
    );

    always @(posedge clk) if (step) word <= next;
endmodule

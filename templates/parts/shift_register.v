<% include "parts/shift_register_ports.vh" %>
    // A lane for each bit, with no reset: the form that synthesis maps to shift-register LUTs.
    genvar i;
    generate
        for (i = 0; i < <@ ports.word.width @>; i = i + 1) begin : lane
            reg <@ history @> history = <@ history.of(0) @>;

            always @(posedge clk) if (shift) history <= {history<@ kept @>, in[i]};

            assign out[i] = history[tap];
        end
    endgenerate
endmodule

// Registers every port, so that paths through ports are timed and any core fits on three pins.
module <@ top @>__routed (
    input wire clk,
    input wire in,
    output wire out
);
    reg [<@ inputs - 1 @>:0] inputs;
    wire [<@ outputs - 1 @>:0] outputs;
    reg [<@ outputs - 1 @>:0] caught, folded;

    always @(posedge clk) begin
        inputs <= {inputs, in};
        caught <= outputs;
        folded <= (folded << 1) ^ caught;
    end

    assign out = folded[<@ outputs - 1 @>];

    <@ top @> core (
        <%- for (port, signal) in connections %>
        .<@ port @>(<@ signal @>)<% if !loop.last %>,<% endif %>
        <%- endfor %>
    );
endmodule

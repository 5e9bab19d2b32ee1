// Replays a run in which <@ top @> agreed with its reference model, and checks every output.
// It prints PASS or FAIL. Run it in the folder that holds rtl/, or set VECTORS.
// <@ self::BANNER @>
`default_nettype none

module <@ top @>__tb;
    parameter VECTORS = "<@ vectors @>";
    localparam STEPS = <@ steps @>, IN = <@ in_bits @>, OUT = <@ out_bits @>;

    reg [IN + 2 * OUT + 3:0] vectors [0:STEPS - 1];
    reg clk = 1'b0;
    reg [3:0] has_edge;
    reg [IN - 1:0] inputs;
    reg [OUT - 1:0] expected, checked;
    wire [OUT - 1:0] outputs;
    integer step<% if allows_unknown %>, unknown = 0<% endif %>;

    <@ module @> core (
        <%- if let Some(clock) = clock %>
        .<@ clock @>(clk),
        <%- endif %>
        <%- for it in inputs %>
        .<@ it.port @>(inputs[<@ it.lsb @> +: <@ it.width @>]),
        <%- endfor %>
        <%- for it in outputs %>
        .<@ it.port @>(outputs[<@ it.lsb @> +: <@ it.width @>])<% if !loop.last %>,<% endif %>
        <%- endfor %>
    );

    // Bits that depend on the state at power-up are not checked.
    wire [OUT - 1:0] wrong = (outputs ^ expected) & checked;

<% include "testbench/fail.vh" %>

    initial begin
        $readmemh(VECTORS, vectors);
        for (step = 0; step < STEPS; step = step + 1) begin
            {has_edge, inputs, expected, checked} = vectors[step];
            #4;
            <%- if allows_unknown %>
            // Your design may hold registers that nothing has set yet.
            if (|wrong === 1'bx) unknown = unknown + 1;
            if (|wrong === 1'b1 || unknown > STEPS / 2) begin
            <%- else %>
            if (|wrong !== 1'b0) begin
            <%- endif %>
                $display("FAIL: step %0d gives %h; expected %h in the bits %h", step, outputs, expected, checked);
                fail;
            end
            #1 clk = has_edge[0];
            #5 clk = 1'b0;
        end
        $display("PASS: %0d steps<% if allows_unknown %>, %0d with unknown outputs<% endif %>", STEPS<% if allows_unknown %>, unknown<% endif %>);
        $finish;
    end
endmodule

`default_nettype wire

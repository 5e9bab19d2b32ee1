// <@ purpose @> <@ top @>.
// It prints PASS or FAIL. Run it in the folder that holds rtl/, or set VECTORS.
// <@ self::BANNER @>
`default_nettype none

module <@ top @>__tb;
    parameter VECTORS = "<@ self::path(top, "tb.hex") @>";
    localparam STEPS = <@ rows.len() @>, IN = <@ self::bits(inputs) @>, OUT = <@ self::bits(outputs) @>, PATIENCE = 20000;

    reg [IN + 2 * OUT + 3:0] vectors [0:STEPS - 1];
    reg clk = 1'b0;
    reg [3:0] action; // Bit 0: end with a clock edge. Bit 1: wait for the outputs first
    reg [IN - 1:0] inputs;
    reg [OUT - 1:0] expected, checked;
    wire [OUT - 1:0] outputs;
    integer step, waited<% if allows_unknown %>, unknown = 0<% endif %>;

    <@ module @> core (
        <%- if let Some(clock) = clock %>
        .<@ self::identifier(clock) @>(clk),
        <%- endif %>
        <%- for (port, lsb, width) in self::places(inputs) %>
        .<@ port @>(inputs[<@ lsb @> +: <@ width @>]),
        <%- endfor %>
        <%- for (port, lsb, width) in self::places(outputs) %>
        .<@ port @>(outputs[<@ lsb @> +: <@ width @>])<% if !loop.last %>,<% endif %>
        <%- endfor %>
    );

    wire [OUT - 1:0] wrong = (outputs ^ expected) & checked;

<% include "testbench/fail.vh" %>

    initial begin
        $readmemh(VECTORS, vectors);
        for (step = 0; step < STEPS; step = step + 1) begin
            {action, inputs, expected, checked} = vectors[step];
            #4;
            for (waited = 0; action[1] && |wrong !== 1'b0 && waited < PATIENCE; waited = waited + 1) begin
                #1 clk = 1'b1;
                #5 clk = 1'b0;
                #4;
            end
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
            #1 clk = action[0];
            #5 clk = 1'b0;
        end
        $display("PASS: %0d steps<% if allows_unknown %>, %0d with unknown outputs<% endif %>", STEPS<% if allows_unknown %>, unknown<% endif %>);
        $finish;
    end
endmodule

`default_nettype wire

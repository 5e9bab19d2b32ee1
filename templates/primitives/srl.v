// A model of the <@ cell @> shift-register LUT, for simulators without the vendor's library.
// Leave it out of synthesis.
`ifndef RECOGEN_MODEL_<@ cell @>
`define RECOGEN_MODEL_<@ cell @>
module <@ cell @> #(
    parameter <@ bits @> INIT = <@ bits.hex(0) @>
) (
    input wire CLK,
    input wire CE,
    input wire D,
    <%- if bits.width == 16 %>
    <%- for pin in 0..4 %>
    input wire A<@ pin @>,
    <%- endfor %>
    <%- else %>
    input wire [4:0] A,
    <%- endif %>
    output wire Q,
    output wire Q<@ bits.msb() @>
);
    reg <@ bits @> bits = INIT;

    always @(posedge CLK) if (CE) bits <= {bits<@ kept @>, D};

    assign Q = bits[<% if bits.width == 16 %>{A3, A2, A1, A0}<% else %>A<% endif %>];
    assign Q<@ bits.msb() @> = bits[<@ bits.msb() @>];
endmodule
`endif

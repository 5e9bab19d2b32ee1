// A model of the LUT6_2 two-output LUT, for simulators without the vendor's library.
// Leave it out of synthesis.
`ifndef RECOGEN_MODEL_LUT6_2
`define RECOGEN_MODEL_LUT6_2
module LUT6_2 #(
    parameter [63:0] INIT = 64'h0
) (
    <%- for pin in 0..6 %>
    input wire I<@ pin @>,
    <%- endfor %>
    output wire O5,
    output wire O6
);
    // A tree of multiplexers, so that an unknown input that does not matter does no harm.
    function entry(input [31:0] by5, input [4:0] index);
        reg [15:0] by4;
        reg [7:0] by3;
        reg [3:0] by2;
        reg [1:0] by1;
        begin
            by4 = index[4] ? by5[31:16] : by5[15:0];
            by3 = index[3] ? by4[15:8] : by4[7:0];
            by2 = index[2] ? by3[7:4] : by3[3:0];
            by1 = index[1] ? by2[3:2] : by2[1:0];
            entry = index[0] ? by1[1] : by1[0];
        end
    endfunction

    assign O5 = entry(INIT[31:0], {I4, I3, I2, I1, I0});
    assign O6 = I5 ? entry(INIT[63:32], {I4, I3, I2, I1, I0}) : O5;
endmodule
`endif

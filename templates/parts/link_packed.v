<% include "parts/link_ports.vh" %>
    // Each bit is chain_in | (data & select). Two bits have five inputs, so they share a LUT.
    genvar i;
    generate
        for (i = 0; i + 1 < WIDTH; i = i + 2) begin : pair
            LUT6_2 #(.INIT(64'hffffaa00_f8f8f8f8)) gates (
                .I0(select),
                .I1(data[i]),
                .I2(chain_in[i]),
                .I3(data[i+1]),
                .I4(chain_in[i+1]),
                .I5(1'b1),
                .O5(chain_out[i]),
                .O6(chain_out[i+1])
            );
        end
        if (WIDTH % 2 == 1) begin : odd
            assign chain_out[WIDTH-1] = chain_in[WIDTH-1] | (data[WIDTH-1] & select);
        end
    endgenerate
endmodule

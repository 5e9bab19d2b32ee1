// Hands out each beat of a stream in pieces of WIDTH bits, lowest first.
module <@ name @>__narrow #(parameter WIDTH = 8, parameter INDEX = 2) (
    input wire clk,
    input wire rst,
    input wire [INDEX-1:0] last_piece,
    input wire [(WIDTH<<INDEX)-1:0] s_data,
    input wire s_valid,
    output wire s_ready,
    input wire s_last,
    output wire [WIDTH-1:0] m_data,
    output wire m_valid,
    input wire m_ready,
    output wire m_last
);
    reg [INDEX-1:0] index;

    assign m_data = s_data[index*WIDTH+:WIDTH];
    assign m_valid = s_valid;
    assign m_last = s_last && index == last_piece;
    assign s_ready = m_ready && (&index || m_last);

    always @(posedge clk) begin
        if (m_valid && m_ready) index <= index + 1'b1;
        if (rst || (s_valid && s_ready)) index <= {INDEX{1'b0}};
    end
endmodule

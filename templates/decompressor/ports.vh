    // One clock; synchronous reset, active high
    input wire clk,
    input wire rst,
    // AXI4-Stream in: the compressed file, first byte in the lowest lane, tlast on its last beat
    input wire <@ ports.beat @> s_axis_tdata,
    input wire s_axis_tvalid,
    output wire s_axis_tready,
    input wire s_axis_tlast,
    // AXI4-Stream out: the payload, with tlast exactly once

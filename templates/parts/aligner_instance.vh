    <@ name @>__aligner aligner (
        .clk(clk),
        .restart(restart),
        .s_axis_tdata(s_axis_tdata),
        .s_axis_tvalid(s_axis_tvalid),
        .s_axis_tready(s_axis_tready),
        .s_axis_tlast(s_axis_tlast),
        .bits(bits),
        .valid(valid),
        .take(take),
        .length(length),
        .last(last)
    );

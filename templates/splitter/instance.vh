    <@ name @>__splitter splitter (
        .clk(clk),
        .restart(<@ splitter_restart @>),
        .step(step),
        .wants(wants),
        .beat(s_axis_tdata),
        .bits(bits),
        .ready(ready),
        .take(take),
        .length(length)
    );

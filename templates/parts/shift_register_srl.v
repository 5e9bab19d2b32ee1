<% include "parts/shift_register_ports.vh" %>
    genvar i;
    generate
        for (i = 0; i < <@ ports.word.width @>; i = i + 1) begin : lane
            wire <@ stages @> tapped;
            <%- for n in 1..stages.width %>
            wire cascade<@ n @>;
            <%- endfor %>
            wire unused_cascade;
            <%- for n in 0..stages.width %>

            <@ srl.cell @> stage<@ n @> (
                .CLK(clk),
                .CE(shift),
                .D(<% if loop.first %>in[i]<% else %>cascade<@ n @><% endif %>),
                <%- if srl.bits.width == 16 %>
                <%- for pin in 0..4 %>
                .A<@ pin @>(tap[<@ pin @>]),
                <%- endfor %>
                <%- else %>
                .A(<@ address @>),
                <%- endif %>
                .Q(tapped[<@ n @>]),
                .Q<@ srl.bits.msb() @>(<% if loop.last %>unused_cascade<% else %>cascade<@ loop.index @><% endif %>)
            );
            <%- endfor %>

            assign out[i] = tapped[<% if let Some(stage) = stage %>tap<@ stage @><% else %>0<% endif %>];
        end
    endgenerate
endmodule

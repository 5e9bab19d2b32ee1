<% include "parts/table_ports.vh" %>
    <%- if let Some(stage) = stage %>
    wire <@ stages @> tapped;
    <%- for n in 1..stages.width %>
    wire cascade<@ n @>;
    <%- endfor %>

    assign hit = tapped[address<@ stage @>];
    <%- else %>
    // Instantiated, since synthesis infers no SRL whose tap and last stage are both read.
    <%- endif %>
    <%- for n in 0..stages.width %>
    <%- if stage.is_some() %>
<% endif %>
    <@ srl.cell @> #(.INIT(<@ ones @>)) stage<@ n @> (
        .CLK(clk),
        .CE(shift),
        .D(<% if loop.first %>in<% else %>cascade<@ n @><% endif %>),
        <%- if srl.bits.width == 16 %>
        <%- for pin in 0..4 %>
        .A<@ pin @>(address[<@ pin @>]),
        <%- endfor %>
        <%- else %>
        .A(address[4:0]),
        <%- endif %>
        .Q(<% if stage.is_some() %>tapped[<@ n @>]<% else %>hit<% endif %>),
        .Q<@ srl.bits.msb() @>(<% if loop.last %>last<% else %>cascade<@ loop.index @><% endif %>)
    );
    <%- endfor %>
endmodule

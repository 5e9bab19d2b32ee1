    input wire clk,
    <%- for port in ports %>
    <%- if !port.field.about.is_empty() %>
    // <@ port.field.about @>
    <%- endif %>
    <% if port.field.is_output %>input<% else %>output<% endif %> wire [<@ port.all_slots() @>-1:0] <@ port.field.name @><% if !loop.last %>,<% endif %>
    <%- endfor %>

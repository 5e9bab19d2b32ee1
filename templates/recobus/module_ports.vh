    input wire clk,
    <%- for port in ports %>
    <%- if !port.field.about.is_empty() %>
    // <@ port.field.about @>
    <%- endif %>
    <% if port.field.is_output %>input<% else %>output<% endif %> wire [SLOTS<% if port.field.width > 1 %>*<@ port.field.width @><% endif %>-1:0] <@ port.field.name @><% if !loop.last %>,<% endif %>
    <%- endfor %>

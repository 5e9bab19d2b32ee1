<%- for port in ports %>
    <%- if !port.about.is_empty() %>
    // <@ port.about @>
    <%- endif %>
    <@ port.direction() @> wire <@ port.declared() @><% if !loop.last %>,<% endif %>
<%- endfor %>

// The user's design, unchanged, with the spec's parameters.
module <@ name @> (
<%- for (direction, range, port) in ports %>
    <@ direction @> wire <@ range @><@ port @><% if !loop.last %>,<% endif %>
<%- endfor %>
<%- for port in more_ports %>
    , <@ port @>
<%- endfor %>
);
    <@ top @>
<%- if !parameters.is_empty() %> #(
    <%- for (parameter, value) in parameters %>
        .<@ parameter @>(<@ value @>)<% if !loop.last %>,<% endif %>
    <%- endfor %>
    )
<%- endif %> ckpt_original (
<%- for (_, _, port) in ports %>
        .<@ port @>(<@ port @>)<% if !loop.last %>,<% endif %>
<%- endfor %>
    );
<@ more_body @>
endmodule

// The spec's macros.
<%- for (name, value) in macros %>
`define <@ name @> <@ value @>
<%- endfor %>

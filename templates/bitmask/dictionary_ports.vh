    // A read shows the entry from the next cycle on
    input wire read,
    <%- if index.width > 0 %>
    input wire <@ index.range() @>index,
    <%- endif %>
    output reg <@ word @> entry
);

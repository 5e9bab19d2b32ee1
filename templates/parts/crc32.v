// Advances a CRC-32 (reflected, polynomial edb88320) by <@ data.width @> bits, lowest bit first.
module <@ name @>__crc32 (
    input wire [31:0] crc,
    input wire <@ data @> data,
    output wire [31:0] next
);
    // Each mask picks the bits whose remainders reach that bit of the result.
    wire <@ data @> mixed = data ^ <% if data.width < 32 %>crc<@ met @><% else %><@ data.extend("crc", 32) @><% endif %>;
<% for row in rows %>
    assign next[<@ loop.index0 @>] = ^(mixed & <@ row.mask @>)<% if let Some(bit) = row.shifted %> ^ crc[<@ bit @>]<% endif %>;
<%- endfor %>
endmodule

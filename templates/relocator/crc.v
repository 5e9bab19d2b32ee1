// Advances the configuration CRC (reflected, polynomial 82f63b78) by the 37 bits of one write.
module <@ name @>__crc (
    input wire [31:0] sum,
    output wire [31:0] next
);
    // Sums that several bits have in common; each is one LUT.
    <%- for terms in shared %>
    wire t<@ loop.index0 @> = <@ terms @>;
    <%- endfor %>
<% for terms in outputs %>
    assign next[<@ loop.index0 @>] = <@ terms @>;
<%- endfor %>
endmodule

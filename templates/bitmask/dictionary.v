// The dictionary, which is the first <% if entries > 1 %><@ entries @> words<% else %>word<% endif %> of each stream.
module <@ name @>__dictionary (
    input wire clk,
    input wire restart,
    // While loading, each word that is taken becomes the next entry
    output reg loading,
    input wire take,
    input wire <@ word @> word,
<% include "bitmask/dictionary_ports.vh" %>
    <%- if entries == 1 %>
    always @(posedge clk) begin
        if (read && loading) entry <= word;
        loading <= restart || (loading && !take);
    end
    <%- else %>
    <%- if block %>
    (* ram_style = "block", no_rw_check *)
    <%- endif %>
    reg <@ word @> words [0:<@ rows - 1 @>];
    reg <@ index.range() @>loaded;
    <%- if entries < rows %>

    // A damaged stream may read past the last entry, which must not put X into a simulation.
    integer i;
    initial for (i = 0; i < <@ rows @>; i = i + 1) words[i] = <@ word.of(0) @>;
    <%- endif %>

    wire <@ index.range() @>address = loading ? loaded : index;

    always @(posedge clk) begin
        if (loading) words[address] <= word;
        if (read) entry <= words[address];

        if (restart) begin
            loading <= 1'b1;
            loaded <= <@ index.of(0) @>;
        end else if (take && loading) begin
            loading <= loaded != <@ index.of(entries - 1) @>;
            loaded <= loaded + <@ index.of(1) @>;
        end
    end
    <%- endif %>
endmodule

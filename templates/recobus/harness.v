module <@ name @>__harness (
    input wire <@ slots @> load,
    input wire <@ slots @> erase,
<%- include "port_list.vh" %>
);
    <@ name @> bus (
        <%- for port in ports %>
        .<@ port.name @>(<@ port.name @>)<% if !loop.last %>,<% endif %>
        <%- endfor %>
    );

    // Between clock edges, so that it does not race with the tiles' own assignments.
    wire loading = |load;
    <%- for s in 0..bus.slots %>

    always @(posedge loading) if (load[<@ s @>]) begin
        <%- for (path, value) in state %>
        <@ fabric @>.slot[<@ s @>].tile.<@ path @> <= <@ value @>;
        <%- endfor %>
    end
    <%- if bus.glitch_free %>

    always @(posedge erase[<@ s @>]) begin
        <%- for (path, bits) in outputs %>
        force <@ fabric @>.slot[<@ s @>].tile.<@ path @> = <@ bits.ones() @>;
        <%- endfor %>
    end

    always @(negedge erase[<@ s @>]) begin
        <%- for (path, _) in outputs %>
        release <@ fabric @>.slot[<@ s @>].tile.<@ path @>;
        <%- endfor %>
    end
    <%- endif %>
    <%- endfor %>
endmodule

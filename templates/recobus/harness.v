module <@ name @>__harness (
    input wire <@ slots @> load,
    input wire <@ slots @> erase,
    input wire voted_level,
<%- include "port_list.vh" %>
);
    <@ name @> bus (
        <%- for port in ports %>
        .<@ port.name @>(<@ port.name @>)<% if !loop.last %>,<% endif %>
        <%- endfor %>
    );

    // Between clock edges, so that it does not race with the tiles' own assignments.
    // A block for each register: Verilator 5.006 miscompiles one that sets more than 64.
    wire loading = |load;
    <%- for s in 0..bus.slots %>
    <%- for (path, value) in state %>
    always @(posedge loading) if (load[<@ s @>]) <@ fabric @>.slot[<@ s @>].tile.<@ path @> <= <@ value @>;
    <%- endfor %>
    <%- if bus.glitch_free %>

    always @(posedge erase[<@ s @>]) begin
        <%- for (path, value) in outputs %>
        force <@ fabric @>.slot[<@ s @>].tile.<@ path @> = <@ value @>;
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

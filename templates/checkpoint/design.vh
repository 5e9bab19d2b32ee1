// To and from the checkpoint logic
<%- for it in links %>
    wire <@ it.range @><@ it.name @>;
<%- endfor %>
<%- if !registers.is_empty() %>

    // Registers
    <%- for it in registers %>
    reg <@ it.range @><@ it.name @><% if !it.initial.is_empty() %> = <@ it.initial @><% endif %>;
    <%- endfor %>
<%- endif %>
<%- if !wires.is_empty() %>

    // Registers whose bits are kept elsewhere, and resets that wait out a pause
    <%- for it in wires %>
    wire <@ it.range @><@ it.name @>;
    <%- endfor %>
<%- endif %>
<%- for array in arrays %>
<% for (name, value) in array.attributes %>
    (* <@ name @> = <@ value @> *)
    <%- endfor %>
    reg <@ array.range @><@ array.name @> [<@ array.first @>:<@ array.last @>];
    <%- if let Some((counter, _)) = array.fill %>
    integer <@ counter @>;
    <%- endif %>
    <%- if array.fill.is_some() || !array.words.is_empty() %>
    initial begin
        <%- if let Some((counter, value)) = array.fill %>
        for (<@ counter @> = <@ array.first @>; <@ counter @> <= <@ array.last @>; <@ counter @> = <@ counter @> + 1)
            <@ array.name @>[<@ counter @>] = <@ value @>;
        <%- endif %>
        <%- for (index, value) in array.words %>
        <@ array.name @>[<@ index @>] = <@ value @>;
        <%- endfor %>
    end
    <%- endif %>
<%- endfor %>
<%- if !definitions.is_empty() %>

    // Logic
<%- endif %>
<%- for it in definitions if it.is_early %>
    <% if it.cases.is_empty() %>wire<% else %>reg<% endif %> <@ it.range @><@ it.name @>;
<%- endfor %>
<%- for it in definitions %>
    <%- if !it.cases.is_empty() %>
        <%- if !it.is_early %>
    reg <@ it.range @><@ it.name @>;
        <%- endif %>
    always @* begin
        (* parallel_case *)
        case (1'b1)
            <%- for (condition, value) in it.cases %>
            <@ condition @>: <@ it.name @> = <@ value @>;
            <%- endfor %>
            default: <@ it.name @> = <@ it.value @>;
        endcase
    end
    <%- else if it.is_early %>
    assign <@ it.name @> = <@ it.value @>;
    <%- else %>
    wire <@ it.range @><@ it.name @> = <@ it.value @>;
    <%- endif %>
<%- endfor %>
<% for (target, value) in assignments %>
    assign <@ target @> = <@ value @>;
<%- endfor %>
<%- for block in blocks %>
<% if !block.comment.is_empty() %>
    // <@ block.comment @>
    <%- endif %>
    always @(posedge <@ clock @><% for (edge, signal) in block.events %> or <@ edge @> <@ signal @><% endfor %>)
    <%- if !block.guard.is_empty() %> if (<@ block.guard @>)<% endif %> begin
    <%- for (condition, writes) in block.branches %>
        <%- if block.exclusive %>
        <% if !loop.first %>end else <% endif %>if (<@ condition @>) begin
            <%- for (target, value) in writes %>
            <@ target @> <= <@ value @>;
            <%- endfor %>
            <%- if loop.last %>
        end
            <%- endif %>
        <%- else %>
            <%- for (target, value) in writes %>
        <% if !condition.is_empty() %>if (<@ condition @>) <% endif %><@ target @> <= <@ value @>;
            <%- endfor %>
        <%- endif %>
    <%- endfor %>
    end
<%- endfor %>

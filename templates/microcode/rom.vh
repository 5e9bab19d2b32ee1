    reg <@ rom.word.range() @><@ rom.name @> [0:<@ rom.last @>];
    initial begin
<%- for line in rom.lines() %>
        <% for (address, word) in line %><% if !loop.first %> <% endif %><@ rom.name @>[<@ address @>] = <@ word @>;<% endfor %>
<%- endfor %>
    end

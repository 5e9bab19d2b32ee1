    <%- for chain in tile.chains %>
    <%- let all = self.lanes(chain.lane) %>
<% if pieces.len() > 1 %>
    (* keep = "true" *) wire <@ all.range() @><@ chain.name @>_piece [0:<@ pieces.len() - 1 @>];
<% for first in pieces %>
    assign <@ chain.name @>_piece[<@ loop.index0 @>] = <@ self.side_by_side(chain, **first) @>;
    <%- endfor %>

    wire <@ all.range() @><@ chain.name @>_ends =<% for _ in pieces %><% if loop.index0 % 3 == 0 && !loop.first %>
       <% endif %> <% if !loop.first %>| <% endif %><@ chain.name @>_piece[<@ loop.index0 @>]<% endfor %>;
    <%- else if bus.glitch_free %>
    wire <@ all.range() @><@ chain.name @>_ends = ~(<@ self.side_by_side(chain, 0) @>
        & <@ self.side_by_side(chain, *bus.chains) @>);
    <%- else %>
    wire <@ all.range() @><@ chain.name @>_ends = <@ self.side_by_side(chain, 0) @>;
    <%- endif %>
    <%- if let Some(word) = self.word(chain) %>
    <%- let lanes = self.last_stage(chain) %>
    <%- if let Some(position) = self.aligned_by(chain) %>
    wire <@ all @> <@ chain.name @>_aligned;

    <@ name @>__align #(.LANE(<@ chain.lane.width @>)) <@ chain.name @>_align (
        .position(<@ position @>),
        .in(<@ chain.name @>_ends),
        .out(<@ chain.name @>_aligned)
    );
    <%- endif %>

    <%- if let Some(padding) = self.padding(chain, word) %>

    assign <@ chain.name @> = <@ chain.name @>_<@ lanes @><@ word @>;
    wire <@ padding.range() @>unused_<@ chain.name @> = <@ chain.name @>_<@ lanes @><@ padding @>;
    <%- else %>

    assign <@ chain.name @> = <@ chain.name @>_<@ lanes @>;
    <%- endif %>
    <%- else if self.read(chain).is_some() %>

    assign <@ chain.name @> = <@ self.any() @><@ chain.name @>_ends;
    <%- endif %>
    <%- endfor %>

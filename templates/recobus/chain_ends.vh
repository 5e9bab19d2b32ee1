    <%- for chain in tile.chains %>
    <%- let all = self.lanes(chain.lane) %>

    wire <@ all @> <@ chain.name @>_ends = <% if bus.glitch_free %>~(<% endif %>{<% for n in (0..bus.chains).rev() %><@ chain.name @>_chain[<@ n @>]<% if !loop.last %>, <% endif %><% endfor %>}
    <%- if bus.glitch_free %>
        & {<% for n in (bus.chains..self.spare()).rev() %><@ chain.name @>_chain[<@ n @>]<% if !loop.last %>, <% endif %><% endfor %>})
    <%- endif %>;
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

    assign <@ chain.name @> = |<@ chain.name @>_ends;
    <%- endif %>
    <%- endfor %>

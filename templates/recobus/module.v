// A module to start from. It takes SLOTS slots, and works at every position.
module <@ name @>__module #(
    parameter SLOTS = <@ bus.chains @>
) (
<% include "recobus/module_ports.vh" %>
);
    // From the bus: the first slot's signals<% if bus.interleaved_writes > 0 %>, and a lane of interleaved data from each slot<% endif %>
    <%- for port in ports if port.field.is_output %>
    <%- let view = self.view(port) %>
    <%- if port.word.is_some() %>
    wire [<@ port.all_slots() @>+<@ view.msb() @>:0] <@ port.short() @>_lanes = {<@ view.of(0) @>, <@ port.field.name @>};
    wire <@ view.range() @><@ port.short() @> = <@ port.short() @>_lanes<@ view @>;
    <%- else %>
    wire <@ view.range() @><@ port.short() @> = <@ port.field.name @>[<% if view.width > 1 %><@ view.msb() @>:<% endif %>0];
    <%- endif %>
    <%- endfor %>

    // To the bus
    <%- for port in ports if !port.field.is_output %>
    wire <@ self.view(port).range() @><@ port.short() @><% if self.is_idle(port) %> = <@ self.view(port).of(0) @><% endif %>;
    <%- endfor %>
    <%- if bus.bus().is_some() %>

    // Your logic goes here. This example is four registers<% if bus.interrupts > 0 %>; bit 0 of the last is the interrupt<% endif %>.
    reg [127:0] registers;
    integer n;

    always @(posedge clk) begin
        for (n = 0; n < 4; n = n + 1)
            if (select && write && byte_enable[n])
                registers[32*address[1:0] + 8*n +: 8] <= write_data[8*n +: 8];
        if (reset) registers <= 128'd0;
    end

    assign ack = select;
    assign read_data = registers[32*address[1:0] +: 32];
    <%- if bus.interrupts > 0 %>
    assign interrupt = registers[96];
    <%- endif %>
    <%- else if let Some((kept, read)) = echo %>

    // Your logic goes here. This example reads back what was written at the last select.
    reg <@ kept @> kept;

    always @(posedge clk) begin
        if (reset) kept <= <@ kept.of(0) @>;
        else if (slot_select[0]) kept <= slot_write<@ kept @>;
    end

    assign read = <@ read.extend("kept", kept.width) @>;
    <%- endif %>

    // Lanes go to their slots, and whatever is left over is zero.
    <%- for port in ports if !port.field.is_output && port.short() != "request" %>
    wire [<@ port.all_slots() @><% if self.view(port).width > 1 %>+<@ self.view(port).msb() @><% endif %>:0] <@ port.short() @>_lanes = {{SLOTS{<@ port.field.bits().of(0) @>}}, <@ port.short() @>};
    <%- endfor %>
<% for port in ports if !port.field.is_output %>
    <%- if port.short() == "request" %>
    assign slot_request = {SLOTS{request}};
    <%- else %>
    assign <@ port.field.name @> = <@ port.short() @>_lanes[<@ port.all_slots() @>-1:0];
    <%- endif %>
    <%- endfor %>

    // Keeps lint quiet about the bits that this example has no use for.
    wire unused = &{
        <%- for port in ports if port.short() != "request" %>
        <% if port.field.is_output %><@ port.field.name @>, <@ port.short() @>, <% endif %><% if port.word.is_some() || !port.field.is_output %><@ port.short() @>_lanes,<% endif %>
        <%- endfor %>
        clk, 1'b0
    };
endmodule

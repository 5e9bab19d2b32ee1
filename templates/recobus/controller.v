// Puts Wishbone transfers on the fabric, ends those that no module answers, and holds the control
// registers, which lie at the module address that selects nothing.
module <@ name @>__controller (
    input wire clk,
    input wire rst,
    // Pipelined Wishbone
<%- let prefix = "wb" %>
<% include "recobus/wishbone_slave.vh" %>
<%- include "port_list.vh" %>
);
    localparam <@ select @> NO_MODULE = <@ module.ones() @>;

    reg <@ waited @> waited;
<% if bus.is_pipelined() %>
    // The transfer that is at the slots
    reg held, control, writing;
    reg [5:0] offset;
    reg [31:0] data;

    wire offered = wb_cyc && wb_stb;
    wire busy = wb_cyc && held;

    always @(posedge clk) begin
        if (advance) begin
            held <= offered;
            control <= wb_adr<@ module @> == NO_MODULE;
            writing <= wb_we;
            offset <= {wb_adr[5:2], 2'b00};
            data <= wb_dat_w;
        end
        if (rst) held <= 1'b0;
    end

    assign wb_ack = busy && (control || ack);
    assign wb_err = busy && !wb_ack && waited == <@ waited.of(timeout - 1) @>;
    assign advance = !busy || wb_ack || wb_err;
    assign wb_stall = !advance;
<%- else %>
    wire control = wb_adr<@ module @> == NO_MODULE;
    wire writing = wb_we;
    wire [5:0] offset = {wb_adr[5:2], 2'b00};
    wire [31:0] data = wb_dat_w;
<% if bus.is_registered() %>
    // A cycle without an address after each transfer tells the tiles that it is over.
    reg resting;

    always @(posedge clk) resting <= wb_ack || wb_err;

    wire busy = wb_cyc && wb_stb && !resting;
    wire offered = busy && waited < <@ waited.of(*timeout) @>;

    // An ack in the first cycle belongs to a transfer that was abandoned.
    assign wb_ack = busy && (control || (ack && waited != <@ waited.of(0) @>));
    assign wb_err = busy && !wb_ack && waited == <@ waited.of(timeout + 1) @>;
<%- else %>
    wire offered = wb_cyc && wb_stb;
    wire busy = offered;

    assign wb_ack = busy && (control || ack);
    assign wb_err = busy && !wb_ack && waited == <@ waited.of(timeout - 1) @>;
<%- endif %>
    assign wb_stall = wb_stb && !wb_ack && !wb_err;
<%- endif %>

    always @(posedge clk) begin
        if (rst || !busy<% if !bus.is_registered() %> || wb_ack || wb_err<% endif %>) waited <= <@ waited.of(0) @>;
        else waited <= waited + <@ waited.of(1) @>;
    end

    assign select_address = offered ? wb_adr<@ module @> : NO_MODULE;
    assign write = wb_we;
    assign address = wb_adr<@ word @>;
    assign byte_enable = wb_sel;
    assign write_data = wb_dat_w;
    <%- if bus.interrupts == 0 && !bus.is_registered() %>
    assign wb_dat_r = read_data;
    <%- else if bus.interrupts == 0 %>
    assign wb_dat_r = control ? 32'd0 : read_data;
    <%- else if bus.is_registered() %>
    assign wb_dat_r = control ? <@ data.extend("interrupts", bus.interrupts) @> : read_data;
    <%- else %>
    assign wb_dat_r = read_data | (control ? <@ data.extend("interrupts", bus.interrupts) @> : 32'd0);
    <%- endif %>

    // The control registers
    wire store = busy && control && writing;
    wire [33:0] unused = {wb_adr[1:0], data};

    <%- if bus.is_static() %>
<% for mask in masks %>
    assign config_shift<@ mask.slots @> = store && (offset == <@ self.at(register::SHIFT0, *mask.offset) @> || offset == <@ self.at(register::SHIFT1, *mask.offset) @>) ? data<@ mask.data @> : <@ mask.data.of(0) @>;
    assign config_arm<@ mask.slots @> = store && offset == <@ self.at(register::ARM, *mask.offset) @> ? data<@ mask.data @> : <@ mask.data.of(0) @>;
    assign config_lock<@ mask.slots @> = store && offset == <@ self.at(register::LOCK, *mask.offset) @> ? data<@ mask.data @> : <@ mask.data.of(0) @>;
    <%- endfor %>
    <%- else %>

    assign config_shift = store && (offset == <@ self.at(register::SHIFT0, 0) @> || offset == <@ self.at(register::SHIFT1, 0) @>);
    <%- endif %>
    assign config_data = offset[3];
    <%- if bus.chains > 1 %>

    assign position_write = store && offset == <@ self.at(register::POSITION, 0) @>;
    <%- if bus.requests > 0 %>
    assign master_position_write = store && offset == <@ self.at(register::MASTER_POSITION, 0) @>;
    <%- endif %>
    assign position_address = data<@ select @>;
    assign position = data<@ position @>;
    <%- endif %>
    <%- if bus.requests > 0 %>

    reg <@ route @> route = <@ route.of(0) @>;

    always @(posedge clk) if (store && offset == <@ self.at(register::ROUTE, 0) @>) route <= data<@ route @>;

    assign config_route = route;
    <%- endif %>
endmodule

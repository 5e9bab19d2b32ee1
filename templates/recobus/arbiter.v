// Shares the bus between the static side and the masters in slots, a transfer at a time.
module <@ name @>__arbiter (
    input wire clk,
    input wire rst,
    // Pipelined Wishbone, from the static side
<%- let prefix = "host" %>
<% include "recobus/wishbone_slave.vh" %>
    // And on to the controller
    output wire wb_cyc,
    output wire wb_stb,
    output wire wb_we,
    output wire <@ address @> wb_adr,
    output wire [3:0] wb_sel,
    output wire [31:0] wb_dat_w,
    input wire [31:0] wb_dat_r,
    input wire wb_ack,
    input wire wb_err,
    input wire wb_stall,
<%- include "port_list.vh" %>
);
    localparam [2:0] HOST = 3'd0, FETCH = 3'd1, ISSUE = 3'd2, WAIT = 3'd3, REPLY = 3'd4, SKIP = 3'd5;

    reg [2:0] state;
    reg <@ line @> line; // Runs through the request lines, and rests on the granted one

    // The command is copied, so that it stays whole if its master is removed.
    reg writing, failed;
    reg [3:0] bytes;
    reg <@ word @> word;
    reg [31:0] data;

    wire ended = wb_ack || wb_err;
    wire serving = state == ISSUE || state == WAIT;
    wire host_offers = host_cyc && host_stb && state == HOST;
    wire <@ line @> next_line = line == <@ line.of(bus.requests - 1) @> ? <@ line.of(0) @> : line + <@ line.of(1) @>;
    wire granting = state == HOST && request<% if bus.requests > 1 %>[line]<% endif %> && !(host_offers && wb_stall);
    <%- if bus.latency() > 0 %>

    // A command comes this late after its grant, and a request goes this late after its reply.
    reg <@ delay.range() @>delay;
    wire settled = delay == <@ delay.of(bus.latency()) @>;

    always @(posedge clk) begin
        if (rst || done || (granting && settled)) delay <= <@ delay.of(0) @>;
        else if (!settled) delay <= <% if bus.is_registered() %>delay + 2'd1<% else %>1'd1<% endif %>;
    end
    <%- endif %>
    <%- if bus.is_pipelined() %>

    // The static side's last transfer may still be at the slots.
    reg host_waiting;

    always @(posedge clk)
        host_waiting <= !rst && ((host_offers && !wb_stall) || (host_waiting && host_cyc && !ended));
    <%- endif %>

    always @(posedge clk) begin
        case (state)
            HOST:
                if (!request<% if bus.requests > 1 %>[line]<% endif %>) line <= next_line;
                else if (granting<% if bus.latency() > 0 %> && settled<% endif %>) state <= FETCH;
            FETCH: begin
                {writing, bytes, word, data} <= command<@ fields @>;
                <% if bus.latency() > 0 %>if (settled<% if bus.is_pipelined() %> && !host_waiting<% endif %>) <% endif %>state <= command[0] ? ISSUE : SKIP;
            end
            ISSUE, WAIT:
                if (ended) begin
                    {failed, data} <= {wb_err, wb_dat_r};
                    state <= REPLY;
                end else if (!wb_stall) begin
                    state <= WAIT;
                end
            default: begin
                line <= next_line;
                state <= HOST;
            end
        endcase

        if (rst) begin
            state <= HOST;
            line <= <@ line.of(0) @>;
        end
    end

    assign grant_address = state == HOST ? <@ select.ones() @> : <@ select.extend("line", line.width) @>;
    assign done = state == REPLY;
    assign error = failed;
    assign reply = data;

    assign wb_cyc = serving || host_cyc;
    assign wb_stb = state == ISSUE || host_offers;
    assign wb_we = serving ? writing : host_we;
    assign wb_adr = serving ? {word, 2'b00} : host_adr;
    assign wb_sel = serving ? bytes : host_sel;
    assign wb_dat_w = serving ? data : host_dat_w;

    assign host_dat_r = wb_dat_r;
    assign host_ack = wb_ack && !serving;
    assign host_err = wb_err && !serving;
    assign host_stall = wb_stall || state != HOST;
endmodule

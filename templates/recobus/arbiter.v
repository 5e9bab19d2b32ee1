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
    <%- if bus.latency() > 0 %>
    localparam [2:0] GRANT = 3'd6<% if bus.is_registered() %>, RETURN = 3'd7<% endif %>; // Before the command is in
    <%- endif %>

    reg [2:0] state;
    reg <@ line @> line; // Runs through the request lines, and rests on the granted one
    <%- if lines.width > bus.requests %>

    // Idle lines make a round long enough for a master's request to fall after its reply.
    wire <@ lines @> asking = <@ lines.extend("request", bus.requests) @>;
    <%- endif %>

    // The command is copied, so that it stays whole if its master is removed.
    reg writing, failed;
    reg [3:0] bytes;
    reg <@ word @> word;
    reg [31:0] data;

    wire ended = wb_ack || wb_err;
    wire serving = state == ISSUE || state == WAIT;
    wire host_offers = host_cyc && host_stb && state == HOST;
    wire <@ line @> next_line = line == <@ line.of(lines.msb()) @> ? <@ line.of(0) @> : line + <@ line.of(1) @>;
    <%- if bus.is_pipelined() %>

    // The static side's last transfer may still be at the slots.
    reg host_waiting;

    always @(posedge clk)
        host_waiting <= !rst && ((host_offers && !wb_stall) || (host_waiting && host_cyc && !ended));
    <%- endif %>

    always @(posedge clk) begin
        case (state)
            HOST:
                if (!<% if lines.width > bus.requests %>asking<% else %>request<% endif %>[line]) line <= next_line;
                else if (!(host_offers && wb_stall)) state <= <% if bus.latency() > 0 %>GRANT<% else %>FETCH<% endif %>;
            <%- if bus.is_registered() %>
            GRANT: state <= RETURN;
            RETURN: state <= FETCH;
            <%- else if bus.is_pipelined() %>
            GRANT: state <= FETCH;
            <%- endif %>
            FETCH: begin
                {writing, bytes, word, data} <= command<@ fields @>;
                <% if bus.is_pipelined() %>if (!host_waiting) <% endif %>state <= command[0] ? ISSUE : SKIP;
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

// Watches the words that reach the port, for what the device's own status cannot tell.
module <@ name @>__monitor (
    input wire clk,
    input wire rst,
    input wire [31:0] data,
    input wire take,
    output reg has_synced,
    // Faults: no sync word in time; one at byte 1, 2 or 3; a word that should be a header
    output wire no_sync,
    output reg unaligned,
    output reg malformed,
    // The stream may end here: it has desynchronised, and restarted the region if it has to
    output wire complete
);
    localparam [31:0] SYNC = 32'haa995566;
    localparam [4:0] <% if needs_start %>FDRI = 5'd2, <% endif %>CMD = 5'd4, START = 5'd5, SHUTDOWN = 5'd11;

    reg [23:0] previous;
    reg <@ patience @> waited;
    reg stopped;
    <%- if needs_start %>
    reg started;
    <%- endif %>

    wire [31:0] word = {data[7:0], data[15:8], data[23:16], data[31:24]};
    wire [55:8] recent = {previous, word[31:8]};
    wire synced, stays_synced, is_data, unused_end, not_a_header;
    wire [4:0] address;
    <@ name @>__packets packets (
        .clk(clk),
        .rst(rst),
        .word(word),
        .take(take),
        .synced(synced),
        .stays_synced(stays_synced),
        .is_data(is_data),
        .ends_packet(unused_end),
        .address(address),
        .malformed(not_a_header)
    );

    wire is_command = is_data && address == CMD;
    assign no_sync = waited[<@ patience.msb() @>];
    assign complete = !synced && !stopped;

    always @(posedge clk) begin
        if (take) begin
            previous <= word[23:0];
            if (stays_synced) has_synced <= 1'b1;
            if (not_a_header) malformed <= 1'b1;
            if (!has_synced) waited <= waited + <@ patience.of(1) @>;
            if (!synced && (recent[55:24] == SYNC || recent[47:16] == SYNC || recent[39:8] == SYNC))
                unaligned <= 1'b1;
            if (is_command && word[4:0] == SHUTDOWN) stopped <= 1'b1;
            <%- if needs_start %>
            // An UltraScale+ partial writes frames, and desynchronises, before its SHUTDOWN.
            if (is_data && address == FDRI && !started) stopped <= 1'b1;
            <%- endif %>
            if (is_command && word[4:0] == START) <% if needs_start %>{stopped, started} <= 2'b01<% else %>stopped <= 1'b0<% endif %>;
        end
        if (rst) begin
            {has_synced, unaligned, malformed, stopped<% if needs_start %>, started<% endif %>} <= <% if needs_start %>5<% else %>4<% endif %>'d0;
            {previous, waited} <= {24'd0, <@ patience.of(0) @>};
        end
    end
endmodule

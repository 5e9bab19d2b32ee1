// Follows the packets of a configuration stream, and says what the word on offer is.
module <@ name @>__packets (
    input wire clk,
    input wire rst,
    // The word as the configuration guides print it, and whether it moves on at this edge
    input wire [31:0] word,
    input wire take,
    // Between the sync word and DESYNC, before this word and after it
    output reg synced,
    output wire stays_synced,
    // The word is written to a register, and may be the last of its packet
    output wire is_data,
    output wire ends_packet,
    output reg [4:0] address,
    // The word should be a header, and is none
    output wire malformed
);
    localparam [31:0] SYNC = 32'haa995566;
    localparam [4:0] CMD = 5'd4, DESYNC = 5'd13;

    // The words still to come, inverted: counting up takes one LUT a bit, and counting down two.
    reg [26:0] not_left;
    reg writing;

    wire type_1 = word[31:29] == 3'd1;
    wire type_2 = word[31:29] == 3'd2;
    wire [26:0] count = {word[30] ? word[26:11] : 16'd0, word[10:0]};
    wire at_most_one = &not_left[26:1];
    wire is_header = synced && !is_data;

    assign is_data = writing && !(at_most_one && not_left[0]);
    assign ends_packet = at_most_one;
    assign malformed = is_header && !type_1 && !type_2;
    assign stays_synced = synced ? !(is_data && address == CMD && word[4:0] == DESYNC) : word == SYNC;

    always @(posedge clk) begin
        if (take) begin
            synced <= stays_synced;
            not_left <= (is_data ? not_left : ~count) + {26'd0, is_data};
            writing <= synced && stays_synced && (is_data || word[28:27] == 2'd2);
            if (is_header && type_1) address <= word[17:13];
        end
        if (rst) {synced, writing} <= 2'b00;
    end
endmodule

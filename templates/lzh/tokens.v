// Plays control symbols as orders for one word each, and says when each lane looks up its next code.
module <@ name @>__tokens (
    input wire clk,
    input wire restart,
    input wire step,
    // The lanes: control symbols in 0, and a word's bytes in the others
    input wire [4:0] ready,
    output wire [4:0] take,
    input wire [7:0] symbol,
    // The order of this step
    output wire plays,
    output wire last,
    output reg [3:0] needs, // The byte lanes that it reads
    output reg from_window,
    output reg new_distance, // Its low byte is in the first lane
    output reg <@ high @> high
);
    localparam [7:0] END = <@ end @>;

    reg waiting; // A symbol has been looked up
    reg playing;
    reg closing;
    reg [8:0] more; // Words after this one
    reg ending; // There are none

    wire is_copy = symbol[7];
    wire is_short = symbol[7:6] == 2'b01;
    wire is_long = symbol[7:5] == 3'b001;
    wire is_bytes = symbol[7:5] == 3'b000;
    wire [8:0] words = is_copy ? {<@ length_padding @>'d0, symbol<@ length @>}
        : is_short ? {4'd0, symbol[4:0]}
        : is_long ? {symbol[3:0], 5'h1f}
        : 9'd0;
    wire is_free = !playing || (plays && ending);

    assign plays = playing && &(~needs | ready[4:1]);
    assign last = closing && ending;
    assign take = {needs & {4{plays}}, ready[0] && (!waiting || is_free)};

    always @(posedge clk) begin
        if (step) waiting <= take[0] || (waiting && !is_free);

        if (step && is_free) begin
            playing <= waiting && symbol != END;
            closing <= closing || (waiting && symbol == END);
            more <= words;
            ending <= words == 9'd0;
            needs <= is_bytes ? symbol[3:0] : {3'd0, is_copy};
            from_window <= is_copy || (is_short ? symbol[5] : symbol[4]);
            new_distance <= is_copy;
            high <= symbol<@ high_bits @>;
        end else if (step && plays) begin
            more <= more - 9'd1;
            ending <= more == 9'd1;
            needs <= 4'd0;
            new_distance <= 1'b0;
        end

        if (restart) begin
            waiting <= 1'b0;
            playing <= 1'b0;
            closing <= 1'b0;
        end
    end
endmodule

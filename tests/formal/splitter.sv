// Whatever its lanes take, and whenever, no buffer of the splitter holds more bits than it has
// room for, or fewer than none. BEAT and LANES come from the test; a view has 11 bits.
module properties (
    input wire                clk,
    input wire                restart,
    input wire                step,
    input wire [`BEAT-1:0]    beat,
    input wire [`LANES-1:0]   wish,
    input wire [4*`LANES-1:0] any_length
);
    localparam VIEW = 11;

    reg started = 0;
    always @(posedge clk) started <= 1;

    wire [`LANES-1:0]   ready;
    wire [4*`LANES-1:0] length;
    wire                wants;
    for (genvar n = 0; n < `LANES; n++)
        assign length[4*n +: 4] = any_length[4*n +: 4] > VIEW ? VIEW : any_length[4*n +: 4];

    recogen_parallel__splitter s (
        .clk(clk), .restart(restart || !started), .step(step), .wants(wants), .beat(beat),
        .ready(ready), .take(wish & ready), .length(length)
    );

    // Flattening joins a `hierconn` wire to the signal of that name.
`ifdef SLOTS
    (* hierconn *) wire [`LEVEL_BITS-1:0] \s.level_0 , \s.level_1 , \s.level_2 , \s.level_3 ;
    localparam ROOM = VIEW - 1 + `BEAT;
    always @* if (started) assert (\s.level_0 <= ROOM && \s.level_1 <= ROOM);
    if (`LANES == 4) begin
        always @* if (started) assert (\s.level_2 <= ROOM && \s.level_3 <= ROOM);
    end
`else
    localparam BITS = $clog2(`BEAT);
    (* hierconn *) wire [`LANES-1:0] \s.empty , \s.chosen ;
    (* hierconn *) wire [1:0] \s.buffer_0.filled , \s.buffer_1.filled , \s.buffer_2.filled , \s.buffer_3.filled ;
    (* hierconn *) wire [BITS+1:0] \s.buffer_0.place , \s.buffer_1.place , \s.buffer_2.place , \s.buffer_3.place ;

    // A level below zero would wrap to one above the room.
    function fits(input [1:0] filled, input [BITS+1:0] place);
        reg [BITS+1:0] level;
        begin
            level = filled * `BEAT - place;
            fits = level <= 2 * `BEAT;
        end
    endfunction

    always @* if (started) begin
        assert (fits(\s.buffer_0.filled , \s.buffer_0.place ) && fits(\s.buffer_1.filled , \s.buffer_1.place ));
        assert (fits(\s.buffer_2.filled , \s.buffer_2.place ) && fits(\s.buffer_3.filled , \s.buffer_3.place ));
        // A beat goes to exactly one tray, and that is empty.
        assert ($countones(\s.chosen ) == wants && (\s.chosen & ~\s.empty ) == 0);
    end
`endif
endmodule

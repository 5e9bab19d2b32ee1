// Counts how often each byte occurs in a packet, and reports the most common one at its end.
module histogram #(
    parameter COUNT_BITS = 16
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire [7:0]            data,
    input  wire                  valid,
    input  wire                  last,
    output wire                  ready,
    output reg  [7:0]            mode,
    output reg  [COUNT_BITS-1:0] mode_count,
    output reg                   done
);
    localparam CLEAR = 2'd0, WAIT = 2'd1, COUNT = 2'd2;

    reg [COUNT_BITS-1:0] counts [0:255];
    reg [COUNT_BITS-1:0] count;
    reg [1:0]            state;
    reg [7:0]            bin;
    reg                  ends;

    wire [COUNT_BITS-1:0] raised = state == CLEAR ? 0 : count + 1'b1;
    assign ready = state == WAIT;

    always @(posedge clk) begin
        if (ready) count <= counts[data];
        else counts[bin] <= raised;
    end

    always @(posedge clk) begin
        done <= 1'b0;
        case (state)
            CLEAR: begin
                bin        <= bin + 8'd1;
                mode_count <= 0;
                if (&bin) state <= WAIT;
            end
            WAIT: if (valid) {state, bin, ends} <= {COUNT, data, last};
            default: begin
                if (raised > mode_count) {mode, mode_count} <= {bin, raised};
                {state, bin, done} <= {ends ? CLEAR : WAIT, 8'd0, ends};
            end
        endcase
        if (rst) {state, bin} <= {CLEAR, 8'd0};
    end
endmodule

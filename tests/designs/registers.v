// Every kind of flip-flop, under every kind of name, and no memory.
module registers (
    input  wire              clk,
    input  wire              rst,
    input  wire              arst_n,
    input  wire              enable,
    input  wire signed [7:0] a,
    input  wire [0:7]        b,
    output reg  [11:4]       plain,
    output reg  signed [7:0] sum = 8'sd5,
    output wire [7:0]        mixed,
    output wire [3:0]        ticks,
    output wire [69:0]       wide,
    output wire              idle
);
    reg [7:0]  cleared, twin_a = 0, twin_b = 0;
    reg [0:7]  upward;
    reg [7:0]  partly = 8'h80;
    reg        was_reset = 0;
    reg [69:0] shifter = 70'h2_0000_0000_0000_0001;
    reg [7:0]  watched;
    reg [1:0]  phase = 0;
    reg [7:0]  scratch;
    reg [7:0]  total = 0;

    always @(posedge clk) begin
        plain <= a ^ b;
        if (rst) sum <= -8'sd3;
        else if (enable) sum <= sum + (a >>> b[5:7]);
        if (enable) upward <= rst ? 8'h81 : b;
        {twin_a, twin_b} <= {2{a + b}};
        partly <= {1'b1, a[3:0], a[0], 2'b00};
        shifter <= {shifter[68:0], shifter[69] ^ enable};
        watched <= a;
    end

    always @(posedge clk or negedge arst_n)
        if (!arst_n) cleared <= 8'h5a;
        else if (a < $signed(b)) cleared <= cleared + 8'd1;

    always @(posedge clk or negedge arst_n)
        if (!arst_n) was_reset <= 1'b1;

    // `scratch` means nothing while `phase` is 0.
    assign idle = phase == 0;
    always @(posedge clk) begin
        if (!idle || enable) phase <= phase + 2'd1;
        scratch <= idle ? b : scratch * 8'd3;
        if (&phase) total <= total + scratch;
    end

    inner_reset u_inner (.clk(clk), .step(enable), .ticks(ticks));
    assign mixed = cleared ^ upward ^ partly ^ total ^ twin_a ^ {twin_b[3:0], twin_b[7:4]};
    assign wide = shifter ^ was_reset;
endmodule

// A counter that another register resets asynchronously.
module inner_reset (
    input  wire       clk,
    input  wire       step,
    output reg  [3:0] ticks = 0
);
    reg [2:0] divider = 1;
    reg       clear = 0;
    always @(posedge clk) begin
        divider <= divider + step;
        clear   <= divider == 0;
    end
    always @(posedge clk or posedge clear)
        if (clear) ticks <= 0;
        else ticks <= ticks + 4'd1;
endmodule

// Every kind of memory and read port.
module memories (
    input  wire        clk,
    input  wire        rst,
    input  wire        read,
    input  wire [3:0]  write,
    input  wire [3:0]  a,
    input  wire [3:0]  b,
    input  wire [31:0] data,
    output wire [4:0]  unclocked,
    output reg  [31:0] laned,
    output reg  [7:0]  passed = 8'h3c,
    output wire [7:0]  addressed,
    output reg  [71:0] wide,
    output reg  [7:0]  looked_up,
    output wire [5:0]  shifted
);
    reg [4:0] tiny [0:15];
    assign unclocked = tiny[b];
    always @(posedge clk) begin
        if (write[0]) tiny[a] <= data[4:0];
        if (write[1]) tiny[b] <= data[9:5];
    end

    reg [31:0] bytes [0:15];
    integer i;
    initial for (i = 0; i < 16; i = i + 1) bytes[i] = i == 3 ? 32'hdeadbeef : 32'd7;
    always @(posedge clk) begin
        for (i = 0; i < 4; i = i + 1) if (write[i]) bytes[a][8*i +: 8] <= data[8*i +: 8];
        if (read) laned <= bytes[a];
    end

    reg [7:0] write_first [0:7];
    always @(posedge clk) begin
        if (write[2]) write_first[a[2:0]] <= data[7:0];
        if (rst) passed <= 8'ha5;
        else if (read) passed <= write[2] && a[2:0] == b[2:0] ? data[7:0] : write_first[b[2:0]];
    end

    reg [7:0] by_address [0:15];
    reg [3:0] address;
    assign addressed = by_address[address];
    always @(posedge clk) begin
        if (write[3]) by_address[a] <= data[15:8];
        if (read) address <= b;
    end

    reg [71:0] three_beats [0:3];
    always @(posedge clk) begin
        if (write[0]) three_beats[a[1:0]] <= {data[7:0], ~data, data};
        wide <= three_beats[b[1:0]];
    end

    reg [7:0] squares [0:15];
    initial for (i = 0; i < 16; i = i + 1) squares[i] = i * i;
    always @(posedge clk) if (read) looked_up <= squares[a];

    reg [5:0] from_five [5:12];
    assign shifted = from_five[4'd5 + b[2:0]];
    always @(posedge clk) if (write[1]) from_five[4'd5 + a[2:0]] <= data[5:0];
endmodule

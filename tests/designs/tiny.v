// Small enough to prove: an enable, both kinds of reset, and with a macro three kinds of read port.
module tiny (
    input  wire       clk,
    input  wire [5:0] in,
    output wire [9:0] out
);
    reg [1:0] count = 2'd1, cleared;
    reg       clear = 0;
    always @(posedge clk) begin
        if (in[0]) count <= 2'd2;
        else if (in[1]) count <= count + in[3:2];
        clear <= &count;
    end
    always @(posedge clk or posedge clear)
        if (clear) cleared <= 0;
        else cleared <= cleared - in[5:4];
    assign out[3:0] = {count, cleared};

`ifdef MEMORY
    reg [1:0] words [0:1], word;
    reg       address;
    always @(posedge clk) begin
        if (in[1]) words[in[2]] <= in[5:4];
        if (in[0]) word <= words[in[3]];
        address <= in[4];
    end
    assign out[9:4] = {word, words[address], words[in[5]]};
`else
    assign out[9:4] = 0;
`endif
endmodule

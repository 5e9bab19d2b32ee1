// A model of <@ primitive @> for 32-bit writes: sync, packets, IDCODE, CRC, abort and status. It keeps no frames.
module <@ primitive @> <% if port != Port::Icape3 %>#(parameter ICAP_WIDTH = "X32") <% endif %>(
    input wire CLK,
    input wire <@ port.select() @>,
    input wire <@ port.direction() @>,
    input wire [31:0] I,
<%- if port == Port::Icape3 %>
    output wire AVAIL,
    output wire PRDONE,
    output wire PRERROR,
<%- else if port != Port::Icape2 %>
    output wire BUSY,
<%- endif %>
    output wire [31:0] O
);
    // A test bench may set these. With an IDCODE of zero, any stream's is accepted.
    reg [27:0] idcode = 28'd0;
    reg available = 1'b1;

    reg synced = 1'b0;
    reg error = 1'b0;
    reg was_selected = 1'b0;
    reg was_reading = 1'b0;
    reg aborting = 1'b0;
    reg [4:0] address = 5'd0;
    reg [26:0] left = 27'd0;
    reg [31:0] crc = 32'd0;

    function [31:0] swapped(input [31:0] pins);
        integer i;
        for (i = 0; i < 32; i = i + 1) swapped[i] = pins[i^7];
    endfunction

    function [31:0] advanced(input [31:0] sum, input [36:0] bits);
        integer i;
        begin
            advanced = sum;
            for (i = 0; i < 37; i = i + 1)
                advanced = (advanced >> 1) ^ ({32{advanced[0] ^ bits[i]}} & 32'h82f63b78);
        end
    endfunction

    wire selected = !<@ port.select() @> && available<% if port != Port::Icape3 %> && ICAP_WIDTH == "X32"<% endif %>;
    wire turned = selected && was_selected && <@ port.direction() @> != was_reading;
    wire [31:0] word = swapped(I);
    wire wrong = address == 5'd0 ? word != crc : address == 5'd12 && idcode != 28'd0 && word[27:0] != idcode;

    assign O = {24'hffffff, !error, synced, 6'b011011};
<%- if port == Port::Icape3 %>
    assign {AVAIL, PRDONE, PRERROR} = {available, !synced && !error, error};
<%- else if port != Port::Icape2 %>
    assign BUSY = 1'b0;
<%- endif %>

    always @(posedge CLK) begin
        {was_selected, was_reading} <= {selected, <@ port.direction() @>};
        aborting <= turned || (aborting && selected);
        if (turned) synced <= 1'b0;
        else if (selected && !<@ port.direction() @> && !aborting) begin
            if (!synced) {synced, left} <= {word == 32'haa995566, 27'd0};
            else if (left != 27'd0) begin
                left <= left - 27'd1;
                crc <= address == 5'd0 ? 32'd0 : advanced(crc, {address, word});
                if (address == 5'd4 && word[4:0] == 5'd7) {crc, error} <= 33'd0;
                if (address == 5'd4 && word[4:0] == 5'd13) synced <= 1'b0;
                if (wrong) {error, synced} <= 2'b10;
            end else begin
                if (word[31:29] == 3'd1) address <= word[17:13];
                if (word[31:27] == 5'b00110) left <= {16'd0, word[10:0]};
                if (word[31:27] == 5'b01010) left <= word[26:0];
            end
        end
    end
endmodule

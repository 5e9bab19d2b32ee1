<% include "parts/table_ports.vh" %>
    reg <@ entries @> bits = {<@ entries.width @>{1'b1}};

    always @(posedge clk) if (shift) bits <= {bits<@ kept @>, in};

    assign hit = bits[address];
    assign last = bits[<@ entries.msb() @>];
endmodule

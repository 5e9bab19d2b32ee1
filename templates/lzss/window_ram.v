// The last <@ ports.words @> words of output, in a ring in RAM.
<% include "lzss/window_ports.vh" %>
    output wire <@ ports.word @> word
);
    <%- if block %>
    (* ram_style = "block", no_rw_check *)
    <%- endif %>
    reg <@ ports.word @> ring [0:<@ last_word @>];

    reg <@ ports.offset @> head = <@ ports.offset.of(0) @>; // Where the current word goes at the next step
    reg <@ ports.word @> read;
    reg <@ ports.word @> held = <@ ports.word.of(0) @>;
    reg from_ring = 1'b0;

    // A damaged stream may copy from before its start, which must not put X into a simulation.
    integer i;
    initial for (i = 0; i < <@ ports.words @>; i = i + 1) ring[i] = <@ ports.word.of(0) @>;

    wire <@ ports.offset @> source = head - offset;

    // The word at offset 0 is not in the ring yet, so it is held instead. That is also the only
    // time when the two addresses meet.
    always @(posedge clk) begin
        if (step) begin
            ring[head] <= word;
            head <= head + <@ ports.offset.of(1) @>;
            read <= ring[source];
            held <= copy ? word : literal;
            from_ring <= copy && offset != <@ ports.offset.of(0) @>;
        end
    end

    assign word = from_ring ? read : held;
endmodule

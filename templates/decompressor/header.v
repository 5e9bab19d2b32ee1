// Reads the <@ bytes @>-byte header of a checked file, and keeps the length and CRC that end it.
module <@ name @>__header (
    input wire clk,
    input wire restart,
    // A beat of the header, and what it turns out to be
    input wire <@ beat @> data,
    input wire take,
    output reg sound,
    output wire last,
    // Valid after the last beat
    output wire <@ length @> length,
    output wire [31:0] crc
);
    reg <@ index @> index;
    reg [63:0] summary; // The last eight bytes

    always @(posedge clk) begin
        if (restart) index <= <@ index.of(0) @>;
        else if (take) index <= index + <@ index.of(1) @>;

        if (take) summary <= <% if let Some(kept) = kept %>{data, summary<@ kept @>}<% else %>data<% endif %>;
    end

    always @* begin
        case (index)
            // Magic, format version, codec, header size, and the parameters' fingerprint
            <%- for beat in identity %>
            <@ beat.index @>: sound = data<% if let Some(bits) = beat.bits %><@ bits @><% endif %> == <@ beat.value @>;
            <%- endfor %>
            // The length comes twice, first inverted
            <@ length_beats @>: sound = data<% if length_bits != beat %><@ length_bits @><% endif %> == ~summary<@ inverse @>;
            default: sound = 1'b1;
        endcase
    end

    assign last = index == <@ last_beat @>;
    assign length = summary<@ length @>;
    assign crc = summary[63:32];

    wire unused = summary[31];
endmodule

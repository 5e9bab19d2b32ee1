// Decodes one slice of the words. A code is a literal, an entry of the dictionary in which a mask
// may flip a few bits, or with an empty mask a run of the word before.
module <@ name @> (
    input wire clk,
    // Goes to a restart point
    input wire start,
    input wire <@ restart @> restart,
    // Gives the next word
    input wire advance,
    output reg <@ word @> word
);
    // The codes lie in rows, the first bit on top. Even and odd rows are read at once, so that a
    // code is in view wherever it starts.
<%- for rom in roms %>
<% include "microcode/rom.vh" %>
<% endfor %>
    reg <@ place @> place;
    reg <@ row @> even, odd;
    reg <@ count @> repeats; // What is left of a run

    wire <@ pair @> pair = place[<@ within.width @>] ? {odd, even} : {even, odd};
    wire <@ pair @> code = pair << place<@ within @>;
    wire literal = code[<@ pair.msb() @>];
    wire exact = code[<@ pair.msb() - 1 @>];
    wire <@ pattern @> pattern = code<@ pattern_at @>;
    wire <@ word @> entry = dictionary[exact ? code<@ exact_index_at @> : code<@ index_at @>];
    wire <@ word @> flips = exact ? <@ word.of(0) @> : <@ word.extend("pattern", pattern.width) @> << code<@ offset_at @>;
    wire run = !literal && !exact && pattern == <@ pattern.of(0) @>;
    wire takes = advance && repeats == <@ count.of(0) @>;

    wire <@ place @> length = literal ? <@ place.of(literal_bits) @> : exact ? <@ place.of(exact_bits) @> : <@ place.of(masked_bits) @>;
    wire <@ place @> coming = start ? starts[restart] : takes ? place + length : place;
    wire <@ bank_address @> odd_row = coming<@ bank_at @>;
    wire <@ bank_address @> even_row = odd_row + (coming[<@ within.width @>] ? <@ bank_address.of(1) @> : <@ bank_address.of(0) @>);

    always @(posedge clk) begin
        place <= coming;
        even <= even_rows[even_row];
        odd <= odd_rows[odd_row];

        if (start) repeats <= <@ count.of(0) @>;
        else if (takes) repeats <= run ? code<@ count_at @> : <@ count.of(0) @>;
        else if (advance) repeats <= repeats - <@ count.of(1) @>;

        if (takes && !run) word <= literal ? code<@ literal_at @> : entry ^ flips;
    end

    wire unused = &{1'b0, code};
endmodule

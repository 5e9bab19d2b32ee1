// The last <@ ports.depth @> words shifted in, any of which can be read: tap 0 is the newest.
module <@ ports.name @>__shift_register (
    input wire clk,
    input wire shift,
    input wire <@ ports.word @> in,
    input wire <@ ports.tap @> tap,
    output wire <@ ports.word @> out
);

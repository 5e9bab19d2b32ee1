// A table of <@ entries.width @> bits that powers up all ones and is filled by shifting, top entry first.
module <@ name @>__table (
    input wire clk,
    input wire shift,
    input wire in,
    input wire <@ address @> address,
    // The entry at the address, and the top entry
    output wire hit,
    output wire last
);

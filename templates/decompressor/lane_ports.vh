    input wire clk,
    input wire restart,
    // The next bits, the first on top
    input wire <@ view @> bits,
    input wire valid,
    // Drops a code of this length. After the last one, nothing is taken until a restart
    output wire take,
    output wire <@ length @> length,
    input wire last,
    // The output

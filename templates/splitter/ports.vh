    input wire clk,
    input wire restart,
    // A step ends at each edge with `step` high. One in which `wants` is high uses up the beat
    input wire step,
    output wire wants,
    input wire <@ beat @> beat,
    // For each lane, lane 0 lowest: its next <@ view.width @> bits with the first on top, if it has that many
    output wire <@ all_views @> bits,
    output wire <@ lanes @> ready,
    // The lanes that drop bits in this step, and how many. Only a lane that is ready may
    input wire <@ lanes @> take,
    input wire <@ all_lengths @> length

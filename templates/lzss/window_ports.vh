module <@ ports.name @>__window (
    input wire clk,
    // A step makes the next word: the literal, or the word that came offset + 1 steps ago
    input wire step,
    input wire copy,
    input wire <@ ports.offset @> offset,
    input wire <@ ports.word @> literal,

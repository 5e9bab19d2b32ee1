// Six slots on two glitch-free chains of two bits. The test makes a tile drive ones, as an erased
// column does, when its slot is unselected and its data is all ones.
module properties (
    input wire        clk,
    input wire [5:0]  slot_select,
    input wire [11:0] slot_data
);
    wire [3:0] chain_data;
    reg  [3:0] wanted;
    reg  [2:0] erased;
    reg        wrong = 0;
    integer    slot;

    recogen_read_chain chains (.*);

    always @* begin
        wanted = 0;
        erased = 0;
        for (slot = 0; slot < 6; slot = slot + 1)
            if (slot_select[slot]) wanted = wanted | slot_data[2*slot +: 2] << 2 * (slot % 2);
            else erased = erased + &slot_data[2*slot +: 2];
    end

    always @(posedge clk) wrong <= erased <= 1 && chain_data != wanted;

    always @* assert (!wrong);
endmodule

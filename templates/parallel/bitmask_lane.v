// A bitmask decoder that gives one word in each round, whether from a new code or from a run.
module <@ name @>__lane (
    input wire clk,
    input wire restart,
    // The next bits, the first on top
    input wire <@ view @> bits,
    // A round. It drops a code of this length if it needs one
    input wire valid,
    output wire needs,
    output wire <@ length @> length,
    input wire last,
    output wire loading,
    // The words
    output reg <@ word @> m_axis_tdata = <@ word.of(0) @>,
    output reg m_axis_tvalid,
    input wire m_axis_tready,
    output reg m_axis_tlast
);
    reg <@ count @> repeats; // What is left of a run
    reg busy, closing, now_run, now_literal;
    reg <@ word @> now_word;
    reg [1:0] now_pattern;
    reg <@ offset @> now_offset;
    wire <@ word @> entry;

    wire advance = !m_axis_tvalid || m_axis_tready;
    wire literal = bits[<@ view.msb() @>];
    wire exact = bits[<@ view.msb() - 1 @>];
    wire [1:0] pattern = bits<@ pattern_at @>;
    wire run = !loading && !literal && !exact && pattern == 2'd0;

    assign needs = repeats == <@ count.of(0) @>;
    assign length = loading ? <@ length.of(word.width) @> : literal ? <@ length.of(word.width + 1) @> : exact ? <@ length.of(exact_index_at.width + 2) @> : <@ length.of(count.width + 4) @>;

    <@ name @>__dictionary dictionary (
        .clk(clk),
        .restart(restart),
        .loading(loading),
        .take(valid),
        .word(bits<@ entry_at @>),
        .read(advance),
        .index(exact ? bits<@ exact_index_at @> : bits<@ index_at @>),
        .entry(entry)
    );

    always @(posedge clk) begin
        if (valid && !needs) repeats <= repeats - <@ count.of(1) @>;
        else if (valid && run) repeats <= bits<@ count_at @>;

        if (advance) begin
            // A stream that ends within its dictionary still gives a word, with tlast.
            busy <= valid && (!loading || last);
            closing <= last;
            now_run <= run || !needs;
            now_literal <= literal || loading;
            now_word <= bits<@ literal_at @>;
            now_pattern <= exact ? 2'd0 : pattern;
            now_offset <= bits<@ offset_at @>;

            if (busy && !now_run) m_axis_tdata <= now_literal ? now_word : entry ^ ({<@ word.width - 2 @>'d0, now_pattern} << now_offset);
            m_axis_tvalid <= busy;
            m_axis_tlast <= closing;
        end

        if (restart) begin
            repeats <= <@ count.of(0) @>;
            busy <= 1'b0;
            m_axis_tvalid <= 1'b0;
        end
    end
endmodule

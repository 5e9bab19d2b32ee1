// The course of a load, its verdict, and the regions' decoupling.
module <@ name @>__control (
    input wire clk,
    input wire rst,
    // From the registers
    input wire start,
    input wire cancel,
    input wire [7:0] region,
    input wire bad_request,
    input wire [31:0] timeout,
    // From the data path
    input wire source_idle,
    input wire port_open,
    input wire last_word,
    input wire read_error,
    input wire corrupt,
    input wire [2:0] refusal,
    input wire has_synced,
    input wire no_sync,
    input wire unaligned,
    input wire malformed,
    input wire complete,
    input wire device_fault,
    input wire device_content,
    // The data path is held in reset unless running, and feeds the port only while loading
    output wire busy,
    output wire running,
    output wire loading,
    output wire failed,
    output wire ended,
    output reg [3:0] cause,
    output reg [31:0] cycles,
    output wire <@ regions @> decouple,
    output wire <@ regions @> region_reset
);
    localparam [2:0] IDLE = 3'd0, PREPARE = 3'd1, LOAD = 3'd2, SETTLE = 3'd3, DRAIN = 3'd4, END = 3'd5;
    <%- for (code, cause) in CAUSES.iter().enumerate() %>
    localparam [3:0] <@ cause.0 @> = 4'd<@ code @>;
    <%- endfor %>

    reg [2:0] state = IDLE; // So that the port is quiet before the first reset
    reg [4:0] settled; // The device's status lags the last word
    reg out_of_time;

    // A reset leaves these alone, because it does not mend a half-loaded region.
    reg <@ regions @> broken = <@ regions.of(0) @>;
    reg <@ regions @> was_broken = <@ regions.of(0) @>;
    wire <@ regions @> chosen = <@ regions.of(1) @> << region;
    assign decouple = broken;
    assign region_reset = broken | was_broken;

    wire judging = state == SETTLE && &settled;
    reg [3:0] fault;
    always @* begin
        if (read_error) fault = READ;
        else if (corrupt) fault = CORRUPT;
        else if (refusal == 3'd1) fault = TARGET;
        else if (refusal == 3'd2) fault = OUTSIDE;
        else if (refusal == 3'd3 || malformed) fault = FORMAT;
        else if (refusal == 3'd4 || device_fault) fault = DEVICE;
        else if (unaligned) fault = UNALIGNED;
        else if (no_sync || (judging && !has_synced)) fault = NO_SYNC;
        else if (judging && !complete) fault = UNFINISHED;
        else if (judging && !device_content) fault = DEVICE;
        else fault = NONE;
    end

    wire gives_up = busy && !ended && (cancel || out_of_time);
    assign busy = state != IDLE;
    assign running = loading || state == SETTLE;
    assign loading = state == LOAD;
    assign failed = running && (fault != NONE || gives_up);
    assign ended = state == END;

    always @(posedge clk) begin
        settled <= state == SETTLE ? settled + 5'd1 : 5'd0;
        out_of_time <= busy && cycles == timeout;
        if (busy) cycles <= cycles + 32'd1;
        case (state)
            IDLE: if (start) begin
                cycles <= 32'd0;
                {state, cause} <= bad_request ? {END, REQUEST} : {PREPARE, NONE};
            end
            PREPARE: if (source_idle && port_open) state <= LOAD;
            LOAD: if (last_word) state <= SETTLE;
            SETTLE: if (judging) state <= DRAIN;
            DRAIN: if (source_idle) state <= END;
            default: state <= IDLE;
        endcase
        if (running && fault != NONE) {state, cause} <= {DRAIN, fault};
        if (gives_up) begin
            state <= END;
            if (cause == NONE) cause <= cancel ? CANCELLED : TIMEOUT;
        end
        if (rst) {state, cause, cycles} <= {IDLE, NONE, 32'd0};
    end

    always @(posedge clk) begin
        was_broken <= broken;
        if (!rst && state == PREPARE) broken <= broken | chosen;
        if (!rst && ended && cause == NONE) broken <= broken & ~chosen;
    end
endmodule

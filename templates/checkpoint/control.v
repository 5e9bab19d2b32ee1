// Takes the requests, checks an image's length, and says when the design runs.
module <@ name @>__control (
    input wire clk,
    input wire rst,
    // Requests
    input wire save,
    input wire restore,
<%- if swap %>
    input wire swap,
<%- endif %>
    output wire busy,
    output reg error = 1'b0,
    // The design
<%- if waits %>
    input wire safe,
<%- endif %>
    output wire run,
    output reg paused = 1'b0,
    output reg frozen = 1'b0,
    // The image: a beat moves, is the last one due, or is another layout's header
    input wire step,
    input wire last,
    input wire foreign,
    input wire s_axis_tvalid,
    input wire s_axis_tlast,
<%- if !background %>
    // The design's state is being written
    input wire overwriting,
<%- endif %>
<%- if shadowed %>
    // From the design to its shadow, and back
    output wire capture,
    output wire load,
<%- endif %>
    output wire sending,
    output wire receiving,
    output wire draining,
    // In a phase that ends by itself
    output wire passing
);
    localparam [2:0] IDLE = 3'd0;
    localparam [2:0] ARMED = 3'd1; // the cycle whose state is saved<% if waits %>, and the wait for it<% endif %>
    localparam [2:0] SEND = 3'd2;
    localparam [2:0] RECEIVE = 3'd3;
    localparam [2:0] DRAIN = 3'd4; // drops the rest of a bad image
<%- if guarded %>
    localparam [2:0] SETTLE = 3'd5; // resets and addresses follow the new state
<%- endif %>
<%- if shadowed %>
    localparam [2:0] LOAD = 3'd6;
<%- endif %>
<%- if background && guarded %>
    localparam [2:0] STOP = 3'd7; // masks the resets before a load
<%- endif %>

    reg [2:0] phase = IDLE;
    reg [2:0] coming;
    reg both = 1'b0; // a restore follows this save
<%- if swap %>
    reg swapping = 1'b0;
<%- endif %>
<%- if !background %>
    reg broken = 1'b0; // part of an image has been written
<%- endif %>

    wire bad = phase == RECEIVE && step && (foreign || s_axis_tlast != last);
    wire good = phase == RECEIVE && step && last && !bad;
    wire saved = phase == ARMED<% if waits %> && <% if background %>safe<% else %>(safe || broken)<% endif %><% endif %>;
<%- if background && guarded %>
    wire stopped = phase == STOP<% if waits && swap %> && (safe || !swapping)<% endif %>;
<%- endif %>

    always @* begin
        coming = phase;
        case (phase)
            IDLE: if (save) coming = ARMED;
                else if (restore<% if swap %> || swap<% endif %>) coming = RECEIVE;
            ARMED: if (saved) coming = SEND;
            SEND: if (step && last) coming = both ? RECEIVE : <@ finish @>;
            RECEIVE: if (bad) coming = s_axis_tlast ? <@ finish @> : DRAIN;
                else if (good) coming = <% if background && guarded %>STOP<% else if shadowed %>LOAD<% else %>SETTLE<% endif %>;
            DRAIN: if (s_axis_tvalid && s_axis_tlast) coming = <@ finish @>;
<%- if background && guarded %>
            STOP: if (stopped) coming = LOAD;
<%- endif %>
<%- if shadowed && guarded %>
            LOAD: coming = SETTLE;
<%- endif %>
            default: coming = <@ resume @>;
        endcase
    end
<% if background %>
    wire pausing = coming == LOAD<% if guarded %> || coming == SETTLE<% endif %>
        || (both && phase != IDLE && coming != IDLE && coming != ARMED);
    assign run = !paused && !(saved && both)<% if guarded %> && !stopped<% endif %>;
<%- else if waits %>
    wire pausing = (coming != IDLE && coming != ARMED) || broken;
    assign run = !paused && !saved;
<%- else %>
    wire pausing = coming != IDLE || broken;
    assign run = !paused;
<%- endif %>

    assign busy = phase != IDLE;
    assign sending = phase == SEND && !rst;
    assign receiving = phase == RECEIVE && !rst;
    assign draining = phase == DRAIN && !rst;
    assign passing = saved<% if background && guarded %> || stopped<% endif %><% if shadowed %> || load<% endif %><% if guarded %> || phase == SETTLE<% endif %>;
<%- if shadowed %>
    assign load = phase == LOAD;
    assign capture = saved<% if swap %> || load<% endif %>;
<%- endif %>

    always @(posedge clk) begin
        phase <= coming;
        paused <= pausing;
        frozen <= pausing && !run;
        if (phase == IDLE) begin
            both <= save && restore;
<%- if swap %>
            swapping <= swap && !save && !restore;
<%- endif %>
        end
        if (bad) error <= 1'b1;
        else if (phase == IDLE && (restore<% if swap %> || (swap && !save)<% endif %>)) error <= 1'b0;
<%- if !background %>
        if (good) broken <= 1'b0;
        else if (overwriting) broken <= 1'b1;
<%- endif %>
        if (rst) begin
            phase <= IDLE;
            paused <= 1'b0;
            frozen <= 1'b0;
            error <= 1'b0;
<%- if !background %>
            broken <= 1'b0;
<%- endif %>
        end
    end
endmodule

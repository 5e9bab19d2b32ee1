// Sends <@ top @> a file twice, the second time with stalls, and checks its output.
// It prints PASS or FAIL. Run it in the folder that holds rtl/, or set VECTORS.
// <@ self::BANNER @>
`default_nettype none

module <@ top @>__tb;
    parameter VECTORS = "<@ vectors @>";
    localparam BEATS = <@ beats @>, WORDS = <@ words @>, PATIENCE = 100000;

    reg [<@ bits - 1 @>:0] vectors [0:BEATS + WORDS - 1];
    integer sent = 0, received = 0, waited = 0, seed = 1;

    reg clk = 1'b0, rst = 1'b1, s_axis_tvalid = 1'b0, m_axis_tready = 1'b1;
    wire [<@ in_bits - 1 @>:0] s_axis_tdata = vectors[sent % BEATS][<@ in_bits - 1 @>:0];
    wire s_axis_tlast = sent % BEATS == BEATS - 1;
    <%- for (port, width, value) in settings %>
    wire [<@ width - 1 @>:0] <@ port @> = <@ width @>'d<@ value @>;
    <%- endfor %>
    <%- for port in ports if port.direction == "output" %>
    wire <% if port.width > 1 %>[<@ port.width - 1 @>:0] <% endif %><@ port.name @>;
    <%- endfor %>

    <@ top @> core (
        <%- for port in ports %>
        .<@ port.name @>(<@ port.name @>)<% if !loop.last %>,<% endif %>
        <%- endfor %>
    );

    wire taken = s_axis_tvalid && s_axis_tready;
    wire [<@ out_bits - 1 @>:0] expected = vectors[BEATS + received % WORDS][<@ out_bits - 1 @>:0];
    wire is_right = m_axis_tdata == expected && m_axis_tlast == (received % WORDS == WORDS - 1)
        <%- if self.has("m_axis_tkeep") %> && &m_axis_tkeep<% endif %>
        <%- if self.has("error") %> && !error<% endif %>;

<% include "testbench/fail.vh" %>

    always #5 clk = !clk;

    initial begin
        $readmemh(VECTORS, vectors);
        #22 rst = 1'b0;
    end

    always @(posedge clk) if (!rst) begin
        if (taken) sent <= sent + 1;
        if (taken || !s_axis_tvalid)
            s_axis_tvalid <= sent + taken < BEATS || (sent + taken < 2 * BEATS && $random(seed) % 3 != 0);
        m_axis_tready <= received < WORDS || $random(seed) % 3 != 0;
        waited <= waited + 1;

        if (received == 2 * WORDS) begin
            $display("PASS: %0d words", received);
            $finish;
        end else if (m_axis_tvalid !== 1'b0 && m_axis_tready) begin
            received <= received + 1;
            waited <= 0;
            if (is_right !== 1'b1) begin
                $display("FAIL: word %0d is %h with tlast %b; expected %h", received, m_axis_tdata, m_axis_tlast, expected);
                fail;
            end
        end else if (waited == PATIENCE) begin
            $display("FAIL: word %0d never came", received);
            fail;
        end
    end
endmodule

`default_nettype wire

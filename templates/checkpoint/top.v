// The module <@ top @>, flattened, with a port through which its state is saved and restored.
module <@ name @> (
    // What a design may rightly do, and lint cannot know: leave bits unused, count upwards in a
    // range, feed a vector from itself, or give one register several resets.
    /* verilator lint_off UNUSED */ /* verilator lint_off LITENDIAN */
    /* verilator lint_off UNOPTFLAT */ /* verilator lint_off MULTIDRIVEN */
    /* verilator lint_off SYNCASYNCNET */ /* verilator lint_off SYMRSVDWORD */
    /* verilator lint_off CMPCONST */ /* verilator lint_off UNSIGNED */

    // The ports of <@ top @>
<%- for it in own_ports %>
    <@ it.kind @> <@ it.range @><@ it.name @><% if !it.initial.is_empty() %> = <@ it.initial @><% endif %>,
<%- endfor %>
<%- include "port_list.vh" %>
);
    <@ body @>
<%- if !axi.is_empty() %>
    <%- for it in wishbone %>
    wire <@ it.bits().range() @>ckpt_<@ it.name @>;
    <%- endfor %>

    <@ name @>__axi_lite ckpt_axi_lite (
        .clk(<@ clock @>),
        .rst(ckpt_rst),
    <%- for it in axi %>
        .<@ it.name @>(ckpt_<@ it.name @>),
    <%- endfor %>
        .wb_cyc(ckpt_wb_cyc_i),
        .wb_stb(ckpt_wb_stb_i),
        .wb_we(ckpt_wb_we_i),
        .wb_adr(ckpt_wb_adr_i),
        .wb_sel(ckpt_wb_sel_i),
        .wb_dat_w(ckpt_wb_dat_i),
        .wb_dat_r(ckpt_wb_dat_o),
        .wb_ack(ckpt_wb_ack_o),
        .wb_err(ckpt_wb_err_o),
        .wb_stall(ckpt_wb_stall_o)
    );
<% endif %>
<%- if !mapped %>
    wire ckpt_sending;
    wire ckpt_taking;
    wire ckpt_passing;
<%- endif %>
<%- if bridged %>
    wire ckpt_abort;
    <%- for it in stream %>
    wire <@ it.bits().range() @>ckpt_<@ it.name @>;
    <%- endfor %>

    <@ name @>__registers ckpt_registers (
    <%- for it in wishbone.iter().chain(stream.iter()) %>
        .<@ it.name @>(ckpt_<@ it.name @>),
    <%- endfor %>
        .abort(ckpt_abort),
        .run(ckpt_run),
        .busy(ckpt_busy),
        .error(ckpt_error),
        .sending(ckpt_sending),
        .taking(ckpt_taking),
        .passing(ckpt_passing)
    );
<%- endif %>
<%- if mapped %>
    <@ name @>__mapped ckpt_unit (
<%- else %>

    <@ name @>__stream ckpt_unit (
<%- endif %>
        .clk(<@ clock @>),
        .rst(ckpt_rst<% if bridged %> || ckpt_abort<% endif %>),
        .run(ckpt_run),
        .busy(ckpt_busy),
        .error(ckpt_error),
<%- if mapped %>
    <%- for it in wishbone %>
        .<@ it.name @>(ckpt_<@ it.name @>),
    <%- endfor %>
<%- else %>
    <%- for it in stream %>
        .<@ it.name @>(ckpt_<@ it.name @>),
    <%- endfor %>
        .sending(ckpt_sending),
        .taking(ckpt_taking),
        .passing(ckpt_passing),
<%- endif %>
<%- for it in links %>
        .<@ it.name @>(ckpt_<@ it.name @>)<% if !loop.last %>,<% endif %>
<%- endfor %>
    );
endmodule

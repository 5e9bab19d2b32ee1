module <@ name @>__harness (
<%- for port in ports %>
    <@ port.direction @> wire [<@ port.width - 1 @>:0] <@ port.name @>,
<%- endfor %>
    input wire [27:0] device_idcode,
    input wire device_offered,
    output wire device_available,
    output wire device_csi_b,
    output wire device_rdwr_b,
    output wire [31:0] device_d,
    output wire [3:0] device_status
);
    <@ name @> loader (
        <%- for port in ports %>
        .<@ port.name @>(<@ port.name @>)<% if !loop.last %>,<% endif %>
        <%- endfor %>
    );

    always @(posedge clk) begin
        loader.port.icap.idcode <= device_idcode;
        loader.port.icap.available <= device_offered;
    end
    assign device_available = loader.port.icap.available;
    assign device_csi_b = loader.port.icap.<@ select @>;
    assign device_rdwr_b = loader.port.icap.<@ direction @>;
    assign device_d = loader.port.icap.I;
    assign device_status = loader.port.icap.O[7:4];
endmodule

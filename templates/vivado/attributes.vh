<%- if is_clock %>
(* X_INTERFACE_INFO = "xilinx.com:signal:clock:1.0 <@ port @> CLK" *)
(* X_INTERFACE_PARAMETER = "ASSOCIATED_BUSIF <@ interfaces.bus_names() @><% if let Some(reset) = interfaces.reset %>, ASSOCIATED_RESET <@ reset @><% endif %>" *)
<%- else %>
(* X_INTERFACE_INFO = "xilinx.com:signal:reset:1.0 <@ port @> RST" *)
(* X_INTERFACE_PARAMETER = "POLARITY ACTIVE_HIGH" *)
<%- endif %>

<@ purpose @>
<@ banner @>
`default_nettype none

<% if let Some(name) = shared -%>
// Several cores in one design may each bring this model.
`ifndef RECOGEN_<@ name @>
`define RECOGEN_<@ name @>
<@ module @>
`endif
<%- else -%>
<@ module @>
<%- endif %>

`default_nettype wire

# 100 MHz for <@ name @> out of context. Inside a design, that design's clock applies.
# <@ self::BANNER @> Do not edit.
<% if let Some(clock) = clock %>
create_clock -period 10.000 -name <@ clock @> [get_ports <@ clock @>]
<%- else %>
set_max_delay -from [all_inputs] -to [all_outputs] 10.000
<%- endif %>

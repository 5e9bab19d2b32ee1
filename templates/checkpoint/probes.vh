<%- for (bits, path) in registers %>
    assign ckpt_registers<@ bits @> = ckpt_original.<@ path @>;
<%- endfor %>
<%- for (bits, path) in memories %>
    assign ckpt_entries<@ bits @> = ckpt_original.<@ path @>[ckpt_index];
<%- endfor %>
<%- if let Some(path) = safe %>
    assign ckpt_safe = ckpt_original.<@ path @>;
<%- endif %>

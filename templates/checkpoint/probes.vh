<%- for (bits, path) in registers %>
    assign ckpt_registers<@ bits @> = ckpt_original.<@ path @>;
<%- endfor %>
<%- for (bits, path) in memories %>
    assign ckpt_entries<@ bits @> = ckpt_original.<@ path @>[ckpt_index];
<%- endfor %>
<%- if let Some(path) = safe %>
    assign ckpt_safe = ckpt_original.<@ path @>;
<%- endif %>
    // Synthesis may take a bit that can only become one as one from the start.
<%- for (path, ones) in constants %>
    initial ckpt_original.<@ path @> = ckpt_original.<@ path @> | <@ ones.len() @>'b<@ ones @>;
<%- endfor %>

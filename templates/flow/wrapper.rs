// <@ self::BANNER @> Do not edit.

use rust_hdl::prelude::*;

/// `<@ design.name @>` in rust-hdl's Verilog. It does nothing in rust-hdl's own simulator.
#[allow(non_snake_case)]
#[derive(LogicBlock, Default)]
pub struct <@ block @> {
    <%- for field in fields %>
    pub <@ field.name @>: <% if field.is_output %>Signal<Out<% else %>Signal<In<% endif %>, <@ field.kind @>>,
    <%- endfor %>
}

impl Logic for <@ block @> {
    fn update(&mut self) {}

    fn connect(&mut self) {
        <%- for field in fields if field.is_output %>
        self.<@ field.name @>.connect();
        <%- endfor %>
    }

    fn hdl(&self) -> Verilog {
        let code = "<@ design.name @> wrapped__core (
            <%- for field in fields %>
            .<@ field.port @>(<@ field.name @>)<% if !loop.last %>,<% endif %>
            <%- endfor %>
        );";
        // rust-hdl repeats this text for each instance.
        let cores = concat!(
            "`ifndef <@ design.name @>__defined\n`define <@ design.name @>__defined\n",
            <%- for path in design.rtl %>
            include_str!("<@ path @>"),
            <%- endfor %>
            "`endif\n",
        );
        Verilog::Wrapper(Wrapper { code: code.into(), cores: cores.into() })
    }
}

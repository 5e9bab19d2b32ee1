# Adds <@ design.name @> to the open project, or to a run without one: source this file.
# <@ self::BANNER @> Do not edit.

# Vivado reads a path as a list, so one with spaces must be wrapped in another.
apply {{root} {
    foreach source {
        <%- for path in design.rtl %>
        <@ path @>
        <%- endfor %>
    } {
        read_verilog [list [file join $root $source]]
    }
}} [file dirname [file dirname [file normalize [info script]]]]

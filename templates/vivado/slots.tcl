# Makes the modules on <@ name @> reconfigurable partitions. With the synthesized design open,
# source this file, and give each module's first slot, its cell and its sites:
#     <@ name @>_partition 0 u_module0 {SLICE_X0Y0:SLICE_X11Y49}
<%- if slots.tiles.is_some() %>
# This bus has its tiles in the slots. Vivado's own flow needs placement = "static".
<%- endif %>
# <@ self::BANNER @> Do not edit.

proc <@ name @>_partition {slot cell ranges} {
    if {![string is digit -strict $slot] || $slot >= <@ slots.count @>} {
        error "<@ name @> has <@ slots.count @> slots, counted from 0, and no slot $slot"
    }
    set module [get_cells [list $cell]]
    set_property HD.RECONFIGURABLE true $module

    set pblock [create_pblock <@ name @>_slot$slot]
    add_cells_to_pblock $pblock $module
    resize_pblock $pblock -add $ranges
    set_property SNAPPING_MODE ON $pblock
    <%- if !is_ultrascale %>
    # The ranges must span whole rows of clock regions for this.
    set_property RESET_AFTER_RECONFIG true $pblock
    <%- endif %>
}
<%- if !slots.regions.is_empty() %>

# The floorplan's regions, with a module in each slot
<%- for region in slots.regions %>
<@ name @>_partition <@ loop.index0 @> {<@ region.cell @>} {<@ region.ranges.join(" ") @>}
<%- endfor %>
<%- endif %>

# Packages <@ name @> for the IP catalog, as ip/<@ name @> in the current folder:
#     vivado -mode batch -source <@ name @>_package.tcl -tclargs PART
# <@ self::BANNER @> Do not edit.

set here [file dirname [file normalize [info script]]]
set part <@ part @>
if {[info exists argv] && [llength $argv] > 0} {
    set part [lindex $argv 0]
}

create_project -force -part $part <@ name @>_packaging [file join ip <@ name @>_packaging]
source [file join $here <@ name @>_sources.tcl]
set_property top <@ name @> [current_fileset]
update_compile_order -fileset sources_1
ipx::package_project -root_dir [file join ip <@ name @>] -vendor recogen -library cores \
    -taxonomy /UserIP -import_files -force
set core [ipx::current_core]

# The packager infers interfaces by itself. This adds any that it has missed.
proc need_interface {core name kind ports} {
    if {[llength [ipx::get_bus_interfaces $name -of_objects $core]] == 0} {
        ipx::infer_bus_interface $ports xilinx.com:${kind}_rtl:1.0 $core
    }
}
<% for bus in interfaces.buses %>
need_interface $core <@ bus.name @> interface:<@ bus.kind @> {
    <%- for line in bus.ports.chunks(4) %>
    <@ line.join(" ") @>
    <%- endfor %>
}
<%- endfor %>
<%- if let Some(reset) = interfaces.reset %>
need_interface $core <@ reset @> signal:reset <@ reset @>
set reset [ipx::get_bus_interfaces <@ reset @> -of_objects $core]
set_property value ACTIVE_HIGH [ipx::add_bus_parameter POLARITY $reset]
<%- endif %>
<%- if let Some(clock) = interfaces.clock %>
need_interface $core <@ clock @> signal:clock <@ clock @>
<%- for bus in interfaces.buses %>
ipx::associate_bus_interfaces -busif <@ bus.name @> -clock <@ clock @> $core
<%- endfor %>
<%- endif %>

ipx::create_xgui_files $core
ipx::update_checksums $core
ipx::check_integrity $core
ipx::save_core $core
close_project

# Stand-ins for Vivado's commands: tclsh vivado.tcl SCRIPT [TCL]
# Each checks its options, its arguments and the files that it reads, and prints its call.

namespace eval ipx {}

# For each command: its switches, its options with a value, and its least and most arguments.
set commands {
    add_cells_to_pblock           {{-top -add_primitives -clear_locs} {} 1 2}
    all_inputs                    {{} {} 0 0}
    all_outputs                   {{} {} 0 0}
    close_project                 {-delete {} 0 0}
    create_clock                  {-add {-period -name -waveform} 0 1}
    create_pblock                 {{} {} 1 1}
    create_project                {{-force -in_memory -ip} -part 0 2}
    current_fileset               {{-constrset -simset} {} 0 1}
    get_cells                     {{-hierarchical -regexp} {-filter -of_objects} 0 1}
    get_ports                     {-regexp {-filter -of_objects} 0 1}
    read_verilog                  {-sv -library 1 1}
    read_xdc                      {-unmanaged {-cells -ref -mode} 1 1}
    report_timing_summary         {-append {-file -max_paths} 0 0}
    report_utilization            {{-append -hierarchical} -file 0 0}
    resize_pblock                 {-replace {-add -remove} 1 1}
    set_max_delay                 {-datapath_only {-from -to} 1 1}
    set_property                  {{} {} 3 3}
    synth_design                  {-rtl {-top -part -mode -flatten_hierarchy} 0 0}
    update_compile_order          {{} -fileset 0 0}
    write_checkpoint              {-force -cell 1 1}
    ipx::add_bus_parameter        {{} {} 2 2}
    ipx::associate_bus_interfaces {{} {-busif -clock -reset} 1 1}
    ipx::check_integrity          {{} {} 1 1}
    ipx::create_xgui_files        {{} {} 1 1}
    ipx::current_core             {{} {} 0 1}
    ipx::get_bus_interfaces       {{} -of_objects 0 1}
    ipx::infer_bus_interface      {{} {} 3 3}
    ipx::package_project          {{-import_files -force} {-root_dir -vendor -library -taxonomy} 0 0}
    ipx::save_core                {{} {} 1 1}
    ipx::update_checksums         {{} {} 1 1}
}
set properties {top value HD.RECONFIGURABLE SNAPPING_MODE RESET_AFTER_RECONFIG}
set verilog ""
set interfaces {}

proc need_port {name} {
    if {![regexp -line "^ +(input|output) .* $name,?$" $::verilog]} { error "no port $name" }
}

proc stand_in {command args} {
    lassign [dict get $::commands $command] switches options least most
    set plain {}
    for {set n 0} {$n < [llength $args]} {incr n} {
        set word [lindex $args $n]
        if {$word in $options} {
            if {[incr n] == [llength $args]} { error "$command: $word needs a value" }
            set given($word) [lindex $args $n]
        } elseif {![string match -* $word]} {
            lappend plain $word
        } elseif {$word ni $switches} {
            error "$command has no option $word"
        }
    }
    if {[llength $plain] < $least || [llength $plain] > $most} { error "$command: bad arguments" }
    puts "$command [join $args]"

    set first [lindex $plain 0]
    switch $command {
        read_verilog { foreach path $first { append ::verilog [read [open $path]] } }
        read_xdc { foreach path $first { source $path } }
        get_ports { foreach name $first { need_port $name } }
        set_property { if {$first ni $::properties} { error "no property $first" } }
        synth_design {
            if {![string match "*module $given(-top) (*" $::verilog]} { error "no top module" }
        }
        ipx::infer_bus_interface {
            foreach name $first { need_port $name }
            set name [lindex $first 0]
            lappend ::interfaces [expr {[llength $first] > 1 ? [regsub {_[^_]*$} $name {}] : $name}]
        }
        ipx::get_bus_interfaces { return [lsearch -inline -exact $::interfaces $first] }
        ipx::associate_bus_interfaces {
            foreach name [list $given(-busif) $given(-clock)] {
                if {$name ni $::interfaces} { error "no interface $name" }
            }
        }
    }
    return <[lindex [concat $first $command] 0]>
}

foreach command [dict keys $commands] { interp alias {} $command {} stand_in $command }

lassign $argv script afterwards
set argv {}
source $script
eval $afterwards

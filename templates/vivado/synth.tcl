# Synthesizes <@ name @> out of context, and writes a checkpoint and reports in the current folder:
#     vivado -mode batch -source <@ name @>_synth.tcl -tclargs PART
# <@ self::BANNER @> Do not edit.

set here [file dirname [file normalize [info script]]]
set part <@ part @>
if {[info exists argv] && [llength $argv] > 0} {
    set part [lindex $argv 0]
}

source [file join $here <@ name @>_sources.tcl]
read_xdc -mode out_of_context [list [file join $here <@ name @>.xdc]]
synth_design -top <@ name @> -part $part -mode out_of_context
write_checkpoint -force <@ name @>.dcp
report_utilization -file <@ name @>_utilization.rpt
report_timing_summary -file <@ name @>_timing.rpt

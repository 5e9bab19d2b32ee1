    // Verilog-2001 has no way to set the exit status.
    task fail;
`ifdef __ICARUS__
        $finish_and_return(1);
`else
        $stop;
`endif
    endtask

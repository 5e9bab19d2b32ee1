SECTIONS {
    . = 0;
    .text : { *(.text.start) *(.text*) *(.rodata* .srodata* .data* .sdata* .bss* .sbss*) }
    /DISCARD/ : { *(.note* .eh_frame* .comment) }
}

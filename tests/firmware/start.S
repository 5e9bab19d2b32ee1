/* The entry of every test program: a stack at the top of 4 KiB, then main. */
    .section .text.start
    .globl _start
_start:
    li sp, 4096
    call main
1:  j 1b

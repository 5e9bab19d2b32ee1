//! Programs for real CPUs.

use std::fs;

use crate::support::{Folder, checkout, run};

/// Compiles `tests/firmware/<program>` for RV32I at address 0, with headers from the folder.
/// Its words are returned, and left in `program.hex`.
pub fn compile(folder: &Folder, program: &str) -> Vec<u32> {
    let flags = "-march=rv32i -mabi=ilp32 -Os -Wall -Wextra -Werror -ffreestanding -fno-pic -nostdlib \
        -static -Wl,--build-id=none,--no-warn-rwx-segments -I. -o program.elf -T";
    let files = ["link.ld", "start.S", program].map(|file| checkout("tests/firmware").join(file));
    run(folder.command("riscv64-linux-gnu-gcc").args(flags.split_whitespace()).args(files)).ok();
    run(folder.command("riscv64-linux-gnu-objcopy").args([
        "-O",
        "binary",
        "program.elf",
        "program.bin",
    ]))
    .ok();
    let mut bytes = fs::read(folder.join("program.bin")).unwrap();
    bytes.resize(4096, 0);
    let words: Vec<u32> =
        bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    folder
        .write("program.hex", words.iter().map(|word| format!("{word:08x}\n")).collect::<String>());
    words
}

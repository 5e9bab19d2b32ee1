//! The `recogen` command.

fn main() {}

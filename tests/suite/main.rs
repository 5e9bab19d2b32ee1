//! Tests that use recogen as its users do: through the command and the public library.

mod cocotb;
mod install;
mod support;

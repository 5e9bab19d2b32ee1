//! Tests that use recogen as its users do: through the command and the public library.

mod support;

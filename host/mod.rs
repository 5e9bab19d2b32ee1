//! The machine that we run on: external programs, the cache folder and files.

mod error;

pub use error::{Error, ErrorKind, Result};

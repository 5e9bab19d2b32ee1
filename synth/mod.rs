//! Resource counts through Yosys.

mod cells;
mod count;
mod family;
#[cfg(test)]
mod tests;

pub(crate) use count::{Counts, count, count_users};

//! Resource counts through Yosys, and routed speed through nextpnr.

mod cells;
mod count;
mod depth;
mod family;
mod route;
#[cfg(test)]
mod tests;

pub(crate) use count::{Counts, count, count_users};
pub(crate) use route::{Routed, route, router};

//! The papers' experiments: declared as data, measured part by part, and reported.
//!
//! ```text
//! paper -> plan -> measuring -> folder -> findings -> report, page, sheets
//! ```

mod check;
mod claim;
mod findings;
pub(crate) mod folder;
pub(crate) mod measuring;
mod page;
pub(crate) mod paper;
pub(crate) mod plan;
mod plot;
mod quantity;
mod record;
pub(crate) mod report;
mod sheets;
#[cfg(test)]
mod tests;

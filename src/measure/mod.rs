//! Benchmarks, comparisons and their reports.

pub(crate) mod baseline;
pub(crate) mod benchmark;
pub(crate) mod comparison;
mod flip;
pub(crate) mod itinerary;
pub(crate) mod json;
pub(crate) mod merge;
mod page;
pub(crate) mod profile;
pub(crate) mod report;
pub(crate) mod reproduce;
mod saliency;
pub(crate) mod saved;
pub(crate) mod shard;
pub(crate) mod size;
mod statistics;
pub(crate) mod sweep;
pub(crate) mod table;
pub(crate) mod visibility;

//! Pictures of both variants, checked against known answers and against each other.

mod agreement;
mod coverage;
mod junctions;
mod limits;
mod lod;
mod patterns;
pub mod reference;
mod selection;
pub mod stage;

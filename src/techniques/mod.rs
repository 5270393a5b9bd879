//! The techniques, and what they share. They add passes to a frame graph, and know nothing of ash
//! or of files.

mod cached;
mod canvas;
pub(crate) mod credit;
pub(crate) mod custom;
pub(crate) mod distance_field;
pub(crate) mod ground;
mod queue;

pub(crate) use canvas::Canvas;

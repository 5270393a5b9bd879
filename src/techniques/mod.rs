//! The techniques, and what they share. They add passes to a frame graph, and know nothing of ash
//! or of files.

pub(crate) mod abstraction;
pub(crate) mod antialiasing;
mod cached;
mod canvas;
pub(crate) mod custom;
pub(crate) mod deferred_lines;
pub(crate) mod distance_field;
pub(crate) mod expressive;
mod fixed_point;
pub(crate) mod ground;
mod jump_flood;
pub(crate) mod labels;
pub(crate) mod occlusion;
pub(crate) mod palette;
pub(crate) mod plate;
mod queue;
pub(crate) mod roads;
pub(crate) mod routes;
mod scatter;
pub(crate) mod terrain;
mod textures;
mod transparency;
mod view;

pub(crate) use canvas::{Canvas, Setting};

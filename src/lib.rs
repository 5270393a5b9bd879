//! A Vulkan research renderer for 3D maps.

mod error;
mod formats;
mod gpu;
mod graph;
mod output;
mod progress;
mod road_class;
mod scene;
mod world;

pub use error::{Error, ErrorKind, Result};
pub use formats::warning::Warning;
pub use scene::Scene;
pub use world::World;

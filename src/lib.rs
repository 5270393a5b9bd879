//! A Vulkan research renderer for 3D maps.

mod camera;
#[doc(hidden)]
pub mod cli;
mod error;
mod formats;
mod gpu;
mod graph;
mod measure;
mod output;
mod picture;
mod progress;
mod renderer;
mod road_class;
mod scene;
mod techniques;
mod world;

pub use error::{Error, ErrorKind, Result};
pub use formats::warning::Warning;
pub use gpu::{DeviceInfo, DeviceKind, Feature, Gpu, GpuOptions, PipelineStatistics};
pub use graph::{PassTiming, Timings};
pub use picture::Picture;
pub use renderer::{Frame, Renderer};
pub use scene::Scene;
pub use techniques::custom::CustomPass;
pub use world::World;

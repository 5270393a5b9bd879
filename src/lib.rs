//! A Vulkan research renderer for 3D maps.
//!
//! ```
//! use veduta::{Gpu, GpuOptions, Renderer, Scene, World};
//!
//! let mut scene = Scene::load("scenes/helsinki.toml")?;
//! scene.set("roads.style", "sketch")?;
//! let gpu = Gpu::new(&GpuOptions::default())?;
//! let mut renderer = Renderer::new(&gpu, &World::load(&scene)?)?;
//! let frame = renderer.render(&scene, [320, 200])?;
//! assert_eq!(frame.image.rgba.len(), 320 * 200 * 4);
//! println!("{:.1} ms", frame.timings.frame_ms);
//! # Ok::<(), veduta::Error>(())
//! ```
//!
//! [`CustomPass`] adds a technique of your own, as `examples/focus.rs` does.

mod bounds;
mod cache;
mod camera;
#[doc(hidden)]
pub mod cli;
mod easing;
mod error;
mod formats;
mod gpu;
mod graph;
mod measure;
mod output;
mod paths;
mod picture;
mod plane;
mod progress;
mod renderer;
mod road_class;
mod scene;
mod sets;
mod srgb;
mod techniques;
mod viewer;
mod world;

pub use error::{Error, ErrorKind, Result};
pub use formats::warning::Warning;
pub use gpu::{DeviceInfo, DeviceKind, Feature, Gpu, GpuOptions, PipelineStatistics};
pub use graph::{Counter, PassTiming, Timings};
pub use picture::Picture;
pub use renderer::{Frame, Renderer};
pub use scene::Scene;
pub use techniques::custom::CustomPass;
pub use world::World;

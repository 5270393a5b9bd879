//! The flags of every command that draws frames.

use std::path::PathBuf;
use std::thread;

use super::console;
use super::destinations::Destinations;
use crate::error::{Error, Result};
use crate::gpu::Library;
use crate::measure::profile::Profile;
use crate::measure::size::parse_size;
use crate::{Feature, Gpu, GpuOptions, Renderer, Scene, World};

/// As much as a main thread has.
const LOADER_STACK_BYTES: usize = 8 << 20;

#[derive(clap::Args)]
pub(super) struct Drawing {
    /// The frame's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x800", value_parser = parse_size)]
    pub size: [u32; 2],

    /// The device to draw on: part of its name, or its index in `veduta devices`
    #[arg(long, value_name = "NAME|INDEX")]
    device: Option<String>,

    /// Run the Vulkan validation layer; any message from it fails the command
    #[arg(long)]
    pub validate: bool,

    /// Write CPU scopes and GPU passes of every frame, for puffin_viewer
    #[arg(long, value_name = "FILE.puffin")]
    profile: Option<PathBuf>,

    #[arg(long, value_name = "FEATURE,...", value_delimiter = ',', help = mask_help())]
    pub mask: Vec<Feature>,

    /// Neither read nor write the cache of compiled shaders and prepared roads
    #[arg(long)]
    no_cache: bool,

    /// Take shaders from this folder, which is filled with Veduta's own if it does not exist
    /// [default: VEDUTA_SHADERS]
    #[arg(long, value_name = "DIR")]
    shaders: Option<PathBuf>,
}

fn mask_help() -> String {
    let names: Vec<_> = Feature::ALL.iter().map(Feature::to_string).collect();
    format!("Act as if the device lacked these: {}", names.join(", "))
}

#[derive(clap::Args)]
pub(super) struct Moment {
    /// Draw only this moment of a scene with keyframes
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    time: Option<f64>,
}

impl Moment {
    /// `--time`, if it was given. It must be on the scene's path.
    pub fn time_s(&self, scene: &Scene) -> Result<Option<f64>> {
        match (self.time, scene.duration_s()) {
            (Some(_), None) => Err(Error::usage("--time: the scene has no [[keyframes]]")),
            (Some(time_s), Some(end_s)) if !(0.0..=end_s).contains(&time_s) => {
                Err(Error::usage(format!("--time {time_s}: the path runs from 0 to {end_s} s")))
            }
            (time_s, _) => Ok(time_s),
        }
    }
}

impl Drawing {
    /// Says what would make measured times too long.
    pub fn warn_of_slowness(&self) {
        if cfg!(debug_assertions) {
            console::warn("this is a debug build, so CPU times are too long; build with --release");
        }
        if self.validate {
            console::warn("validation is on, and its cost is in the times");
        }
    }

    /// Starts recording, if `--profile` was given.
    pub fn start_profile(&self, destinations: &mut Destinations) -> Result<Profile> {
        if let Some(path) = &self.profile {
            destinations.claim_as(path, "puffin")?;
        }
        Ok(Profile::start(self.profile.as_deref()))
    }

    /// Opens the device while the scene's world loads, and puts the world on it.
    pub fn open_renderer(&self, scene: &Scene) -> Result<(Gpu, Renderer)> {
        let (scene, cache) = (scene.clone(), self.gpu_options()?.disk_cache());
        // Not scoped, so that a wrong `--device` is reported without waiting for a large file.
        let loader = thread::Builder::new().name("loader".into()).stack_size(LOADER_STACK_BYTES);
        let loading = (loader.spawn(move || World::load_with(&scene, &cache)))
            .map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
        let gpu = self.open_gpu()?;
        let world = loading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        world.warnings().iter().for_each(console::warn);
        let renderer = Renderer::new(&gpu, &world)?;
        Ok((gpu, renderer))
    }

    pub fn gpu_options(&self) -> Result<GpuOptions> {
        let shaders = self.shaders.clone().or(GpuOptions::default().shaders);
        if let Some(folder) = shaders.as_ref().filter(|folder| !folder.exists()) {
            Library::embedded().write_to(folder)?;
            console::note(format_args!("wrote the shaders to {}", folder.display()));
        }
        Ok(GpuOptions {
            device: self.device.clone(),
            validate: self.validate,
            masked: self.mask.clone(),
            cache: !self.no_cache,
            shaders,
        })
    }

    /// Opens the device and says which it is.
    pub fn open_gpu(&self) -> Result<Gpu> {
        let gpu = Gpu::new(&self.gpu_options()?)?;
        let info = gpu.info();
        let remark = if info.software { "; a software device, which draws on the CPU" } else { "" };
        console::note(format_args!("device: {}, {}{remark}", info.name, info.driver));
        Ok(gpu)
    }
}

//! The flags of every command that draws frames.

use std::path::PathBuf;

use super::console;
use super::destinations::Destinations;
use crate::error::Result;
use crate::measure::profile::Profile;
use crate::measure::size::parse_size;
use crate::{Feature, Gpu, GpuOptions};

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
}

fn mask_help() -> String {
    let names: Vec<_> = Feature::ALL.iter().map(Feature::to_string).collect();
    format!("Act as if the device lacked these: {}", names.join(", "))
}

impl Drawing {
    /// Starts recording, if `--profile` was given.
    pub fn start_profile(&self, destinations: &mut Destinations) -> Result<Profile> {
        if let Some(path) = &self.profile {
            destinations.claim_as(path, "puffin")?;
        }
        Ok(Profile::start(self.profile.as_deref()))
    }

    /// Opens the device and says which it is.
    pub fn open_gpu(&self) -> Result<Gpu> {
        let gpu = Gpu::new(&GpuOptions {
            device: self.device.clone(),
            validate: self.validate,
            masked: self.mask.clone(),
            cache: !self.no_cache,
        })?;
        let info = gpu.info();
        let remark = if info.software { "; a software device, which draws on the CPU" } else { "" };
        console::note(format_args!("device: {}, {}{remark}", info.name, info.driver));
        Ok(gpu)
    }
}

//! The textures of buildings, as they are or abstracted, in one image array.

mod abstraction;
mod atlas;
mod generated;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::UVec4;
use image::RgbaImage;

use super::Canvas;
use super::cached::CachedByStyle;
use crate::error::Result;
use crate::gpu::{Image, Sampler, TypedBuffer};
use crate::graph::Bindings;
use crate::scene::{BuildingStyle, Scene};
use abstraction::Filter;
use atlas::Atlas;

/// The tile of a city's first texture. The generated ones come before it.
pub(super) const FIRST_OWN_TILE: u32 = generated::COUNT;

pub(super) struct Textures {
    own: Vec<Arc<RgbaImage>>,
    uploaded: CachedByStyle<Option<Filter>, Uploaded>,
}

struct Uploaded {
    pages: Arc<Image>,
    tiles: TypedBuffer<UVec4>,
    warning: Option<String>,
}

impl Textures {
    pub fn new(own: &[Arc<RgbaImage>]) -> Self {
        Self { own: own.to_vec(), uploaded: Default::default() }
    }

    /// For `textures/atlas.glsl`. They are prepared when a style first needs them.
    pub fn bindings(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<Bindings> {
        let gpu = canvas.gpu;
        let filter =
            (scene.buildings.style == BuildingStyle::Abstract).then(|| Filter::of(&scene.textures));
        let uploaded = self.uploaded.get(&filter, || {
            let images: Vec<_> =
                generated::images().iter().chain(self.own.iter().map(|it| &**it)).collect();
            let mut atlas = Atlas::pack(&images);
            if let Some(filter) = filter {
                abstraction::apply(gpu, &mut atlas, filter)?;
            }
            Ok(Uploaded {
                pages: gpu.upload_image("textures", atlas.desc, &atlas.texels)?,
                tiles: gpu.upload_buffer("textures.tiles", &atlas.records())?,
                warning: atlas.warning,
            })
        })?;
        canvas.warnings.extend(uploaded.warning.clone());
        Ok(Bindings::default()
            .sample("pages", &uploaded.pages, Sampler::Trilinear)
            .fetch("tiles", &uploaded.tiles))
    }
}

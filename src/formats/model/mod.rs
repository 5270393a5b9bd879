//! City models: CityJSON, CityGML, glTF and OBJ become the same plain surfaces.

mod citygml;
mod cityjson;
mod draft;
mod files;
mod frame;
mod gltf;
mod level;
mod obj;
mod palette;
#[cfg(test)]
mod tests;
mod textures;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{DVec3, Vec2};
use image::RgbaImage;

use self::draft::Draft;
pub(super) use self::obj::is_obj;
use super::crs::Crs;
use super::format::Format;
use super::source::Source;
use super::warning::Warnings;
use crate::error::{Error, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub path: PathBuf,
    /// If so, points are WGS84 longitude and latitude, and the file's height in metres. If not, the
    /// file has no coordinate system, and they are metres east, north and up.
    pub is_geographic: bool,
    pub features: Vec<Feature>,
    pub materials: Vec<Material>,
    /// Each once, in sRGB.
    pub images: Vec<Arc<RgbaImage>>,
    pub warnings: Warnings,
}

/// An object with all its parts, at one level of detail.
#[derive(Clone, Debug, Default)]
pub(crate) struct Feature {
    pub id: String,
    pub name: Option<String>,
    /// The file's type for it, as CityGML spells it: `Building`, `WaterBody`, `TINRelief`.
    pub kind: Option<String>,
    /// Those that are words or numbers, such as `species` and `function`.
    pub attributes: Vec<(String, String)>,
    pub surfaces: Vec<Surface>,
}

/// A planar polygon, counter-clockwise from its front.
#[derive(Clone, Debug, Default)]
pub(crate) struct Surface {
    /// The outline, then the holes. No ring repeats its first point.
    pub rings: Vec<Vec<DVec3>>,
    /// For each point of each ring, from the image's top left corner; or none. They repeat past 0 and 1.
    pub uvs: Vec<Vec2>,
    pub material: Option<u32>,
    /// The file's type for it: `WallSurface`, `RoofSurface`, `Window`, `TrafficArea`.
    pub kind: Option<Arc<str>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Material {
    pub name: String,
    /// In sRGB. An image is multiplied by it.
    pub color: Option<[u8; 3]>,
    pub image: Option<u32>,
    /// The name of the image's file, even if that is missing.
    pub image_name: Option<String>,
    pub is_double_sided: bool,
}

/// How to read a model.
#[derive(Clone, Copy, Default)]
pub(crate) struct Settings<'a> {
    /// For a file that names no coordinate system.
    pub crs: Option<&'a Crs>,
    /// The level of detail, such as `2` or `1.3`. Without it, the highest that each feature has.
    pub lod: Option<&'a str>,
}

pub(crate) fn read(
    path: &Path,
    source: Source,
    format: Format,
    settings: Settings<'_>,
) -> Result<Model> {
    puffin::profile_function!();
    let mut draft = Draft::new(path, settings)?;
    match format {
        Format::CityJson => cityjson::read(source, &mut draft)?,
        Format::CityGml => citygml::read(source, &mut draft)?,
        Format::Gltf => gltf::read(source, &mut draft)?,
        Format::Obj => obj::read(source, &mut draft)?,
        _ => return Err(Error::in_file(path, "this is not a city model")),
    }
    draft.finish()
}

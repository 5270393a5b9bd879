//! Small models of our own with known answers, and what the tests of each format share.

mod citygml;
mod cityjson;
mod corpus;
mod damage;
mod gltf;
mod obj;
mod saving;

use glam::dvec3;
use tempfile::TempDir;

use super::*;

/// The origin of the Dutch grid, EPSG:28992, is the church tower of Amersfoort.
const AMERSFOORT: DVec3 = dvec3(5.387_206, 52.155_174, 0.0);

fn read_bytes(path: &Path, bytes: &[u8], settings: Settings) -> Result<Model> {
    let source = Source::new(path, bytes)?;
    let format = Format::of(path, source.head())?;
    read(path, source, format, settings)
}

fn try_model(text: impl AsRef<[u8]>, settings: Settings) -> Result<Model> {
    read_bytes(Path::new("nowhere/town"), text.as_ref(), settings)
}

fn model(text: impl AsRef<[u8]>) -> Model {
    try_model(text, Settings::default()).unwrap()
}

fn error(text: impl AsRef<[u8]>) -> String {
    try_model(text, Settings::default()).unwrap_err().to_string()
}

fn at_level(text: &str, lod: &str) -> Model {
    try_model(text, Settings { crs: None, lod: Some(lod) }).unwrap()
}

fn in_crs(text: &str, crs: &str) -> Model {
    try_model(text, Settings { crs: Some(&Crs::parse(crs).unwrap()), lod: None }).unwrap()
}

/// Reads `text` from a folder that has these other files.
fn beside(text: impl AsRef<[u8]>, files: &[(&str, &[u8])]) -> Model {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    read_bytes(&folder.path().join("town"), text.as_ref(), Settings::default()).unwrap()
}

/// One of the files in which the same pyramid is written.
fn pyramid(extension: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/models");
    std::fs::read(folder.join(format!("pyramid.{extension}"))).unwrap()
}

/// 4 by 2 pixels.
fn png() -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    let image = RgbaImage::from_pixel(4, 2, image::Rgba([10, 20, 30, 255]));
    image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

fn surfaces(model: &Model) -> Vec<&Surface> {
    model.features.iter().flat_map(|feature| &feature.surfaces).collect()
}

fn ids(model: &Model) -> Vec<&str> {
    model.features.iter().map(|feature| feature.id.as_str()).collect()
}

fn kinds(model: &Model) -> Vec<&str> {
    surfaces(model).iter().map(|surface| surface.kind.as_deref().unwrap_or("")).collect()
}

/// The height of each surface's first point, which the tests use to tell them apart.
fn heights(model: &Model) -> Vec<f64> {
    surfaces(model).iter().map(|surface| surface.rings[0][0].z).collect()
}

fn warnings(model: &Model) -> Vec<(&str, usize)> {
    model.warnings.as_slice().iter().map(|warning| (warning.kind, warning.count)).collect()
}

fn material(model: &Model, surface: usize) -> &Material {
    &model.materials[surfaces(model)[surface].material.unwrap() as usize]
}

fn outline(model: &Model, surface: usize) -> Vec<[f64; 3]> {
    surfaces(model)[surface].rings[0].iter().map(DVec3::to_array).collect()
}

fn uvs(model: &Model, surface: usize) -> Vec<[f32; 2]> {
    surfaces(model)[surface].uvs.iter().map(Vec2::to_array).collect()
}

/// Towards the front, and as long as the outline's area.
fn area(surface: &Surface) -> DVec3 {
    let ring = &surface.rings[0];
    ring.windows(2).map(|pair| (pair[0] - ring[0]).cross(pair[1] - ring[0]) / 2.0).sum()
}

/// Within about two metres.
#[track_caller]
fn assert_starts_at(model: &Model, place: DVec3) {
    let point = surfaces(model)[0].rings[0][0];
    assert!(model.is_geographic && point.abs_diff_eq(place, 2e-5), "{point} is not {place}");
}

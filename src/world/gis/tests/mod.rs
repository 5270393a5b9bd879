//! Small files of each format, loaded as worlds.

mod corpus;
mod damage;
mod features;
mod forms;

use glam::DVec2;
use serde_json::{Value, json};

use crate::error::Result;
use crate::formats::shapefile::sample::{POLYGON, POLYLINE, Sample};
use crate::road_class::RoadClass;
use crate::scene::Scene;
use crate::world::{AreaKind, World};

/// Takes the name and the content of each file.
fn load_files(files: &[(&str, &[u8])], settings: &[(&str, &str)]) -> Result<World> {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> = files.iter().map(|(name, _)| folder.path().join(name)).collect();
    paths.iter().zip(files).for_each(|(path, (_, bytes))| std::fs::write(path, bytes).unwrap());
    let mut scene = Scene::from_inputs(&paths)?;
    settings.iter().try_for_each(|(key, value)| scene.set(key, value))?;
    World::load(&scene)
}

fn try_load(text: impl ToString, settings: &[(&str, &str)]) -> Result<World> {
    load_files(&[("data", text.to_string().as_bytes())], settings)
}

fn load(text: impl ToString) -> World {
    try_load(text, &[]).unwrap()
}

fn load_shapefile(sample: &Sample, prj: &str, settings: &[(&str, &str)]) -> Result<World> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.shp");
    sample.write(&path);
    std::fs::write(path.with_extension("prj"), prj).unwrap();
    let mut scene = Scene::from_inputs(&[path])?;
    settings.iter().try_for_each(|(key, value)| scene.set(key, value))?;
    World::load(&scene)
}

fn kinds(world: &World) -> Vec<&str> {
    world.warnings().iter().map(|warning| warning.kind).collect()
}

/// Each road's points in degrees, to six places.
fn lines(world: &World) -> Vec<Vec<[f64; 2]>> {
    let degrees =
        |&point: &DVec2| ((world.projection.unproject(point) * 1e6).round() / 1e6).to_array();
    world.network.roads.iter().map(|road| road.points.iter().map(degrees).collect()).collect()
}

fn collection(features: impl IntoIterator<Item = Value>) -> Value {
    json!({ "type": "FeatureCollection", "features": Vec::from_iter(features) })
}

fn feature(kind: &str, coordinates: Value, properties: Value) -> Value {
    let geometry = json!({ "type": kind, "coordinates": coordinates });
    json!({ "type": "Feature", "properties": properties, "geometry": geometry })
}

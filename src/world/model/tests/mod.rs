mod classes;
mod corpus;
mod damage;
mod ground;
mod meshes;
mod placing;

use glam::DVec3;

use crate::Scene;
use crate::formats::model::{Feature, Model, Surface};
use crate::world::load::Contents;
use crate::world::{Mesh, World};

fn surface(ring: &[[f64; 3]]) -> Surface {
    Surface { rings: vec![ring.iter().map(|&point| point.into()).collect()], ..Surface::default() }
}

fn level(west: f64, south: f64, side: f64, z: f64) -> Surface {
    let (east, north) = (west + side, south + side);
    surface(&[[west, south, z], [east, south, z], [east, north, z], [west, north, z]])
}

/// The floor, the roof, then the walls. `plan` is counter-clockwise.
fn prism(plan: &[[f64; 2]], base: f64, top: f64) -> Vec<Surface> {
    let at = |z| plan.iter().map(|&[x, y]| [x, y, z]).collect::<Vec<_>>();
    let (low, high) = (at(base), at(top));
    let floor: Vec<_> = low.iter().rev().copied().collect();
    let walls = (0..plan.len()).map(|a| {
        let b = (a + 1) % plan.len();
        surface(&[low[a], low[b], high[b], high[a]])
    });
    [surface(&floor), surface(&high)].into_iter().chain(walls).collect()
}

fn cube([x, y, z]: [f64; 3], side: f64) -> Vec<Surface> {
    prism(&[[x, y], [x + side, y], [x + side, y + side], [x, y + side]], z, z + side)
}

/// An empty `kind` is none.
fn feature(id: &str, kind: &str, surfaces: Vec<Surface>) -> Feature {
    let kind = (!kind.is_empty()).then(|| kind.to_owned());
    Feature { id: id.into(), kind, surfaces, ..Feature::default() }
}

fn model(features: Vec<Feature>) -> Model {
    Model { features, ..Model::default() }
}

fn scene(options: &[(&str, &str)]) -> Scene {
    let mut scene = Scene::default();
    options.iter().for_each(|(key, value)| scene.set(key, value).unwrap());
    scene
}

fn world(model: Model, options: &[(&str, &str)]) -> World {
    Contents { models: vec![model], ..Contents::default() }.whole_world(&scene(options)).unwrap()
}

fn kinds_of_warning(world: &World) -> Vec<&str> {
    world.warnings().iter().map(|warning| warning.kind).collect()
}

fn counts(world: &World) -> Vec<(&str, usize)> {
    world.model_classes.found().collect()
}

fn corners(mesh: &Mesh) -> impl Iterator<Item = [DVec3; 3]> {
    let point = |at: u32| {
        let vertex = mesh.vertices[at as usize];
        vertex.point_m.extend(vertex.wall_m.into())
    };
    mesh.triangles.iter().map(move |triangle| triangle.vertices.map(point))
}

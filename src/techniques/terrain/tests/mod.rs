//! Terrains with known shapes, checked against rays cast on the CPU.

mod draping;
mod lines;
mod mesh;
mod paint;

use std::sync::Arc;

use glam::{DVec2, DVec3, UVec2};

use crate::techniques::roads::tests::reference::View;
use crate::techniques::roads::tests::stage::{GPU, Shot, world};
use crate::world::{Road, Terrain, World};
use crate::{Renderer, Scene};

/// A terrain of `cells` a side round a point.
pub(crate) fn hills(
    center_m: DVec2,
    cells: u32,
    cell_m: f64,
    roads: &[Road],
    height_m: impl Fn(DVec2) -> f64,
) -> World {
    let (origin_m, side) = (center_m - f64::from(cells / 2) * cell_m, cells + 1);
    let sample =
        |at: u32| height_m(origin_m + UVec2::new(at % side, at / side).as_dvec2() * cell_m) as f32;
    let terrain = Terrain {
        origin_m,
        cell_m,
        size: UVec2::splat(side),
        heights_m: (0..side * side).map(sample).collect(),
    };
    let mut world = world(roads);
    world.terrain = Some(Arc::new(terrain));
    world
}

fn shoot(world: &World, view: &View, scene: &Scene) -> Shot {
    let frame = Renderer::new(&GPU, world).unwrap().render(scene, view.size_px).unwrap();
    let options = &scene.roads;
    Shot::new(format!("{:?} {:?} {view:?}", options.technique, options.variant), view, &frame.image)
}

/// The first point of the ground under a pixel, by marching.
fn cast(view: &View, px: DVec2, height_m: impl Fn(DVec2) -> f64) -> DVec3 {
    let [right, down, forward] = view.axes();
    let offset_m = (px - view.middle_px()) * view.m_per_px;
    let on_screen = offset_m.x * right + offset_m.y * down;
    let ray = if view.is_perspective {
        on_screen + forward * view.distance_m()
    } else {
        forward * view.distance_m()
    };
    let point_m = |at: f64| view.center_m.extend(height_m(view.center_m)) + on_screen + ray * at;
    let is_under = |at: f64| point_m(at).z < height_m(point_m(at).truncate());
    let (mut at, mut step) = (-1.0, 0.02);
    while step > 1e-7 && at < 20.0 {
        if is_under(at + step) { step /= 2.0 } else { at += step }
    }
    point_m(at)
}

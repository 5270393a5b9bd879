mod corpus;
mod elevation;
mod imagery;

use glam::{DAffine2, DVec2, UVec2};

use super::Terrain;
use crate::error::Result;
use crate::formats::crs::Crs;
use crate::formats::raster::{Placement, Raster, Rasters};
use crate::world::{Network, Projection, World};

/// `first` is the north-western sample, and `sample` is given the column and row.
fn raster<T>(
    epsg: u32,
    first: [f64; 2],
    cell: f64,
    size: [u32; 2],
    sample: impl Fn(u32, u32) -> T,
) -> Raster<T> {
    let size = UVec2::from(size);
    let transform = DAffine2::from_cols_array(&[cell, 0.0, 0.0, -cell, first[0], first[1]]);
    let samples = (0..size.element_product()).map(|index| sample(index % size.x, index / size.x));
    let placement = Placement::new(Crs::from_epsg(epsg).unwrap(), transform, size);
    Raster { path: "a.tif".into(), size, placement, samples: samples.collect() }
}

/// A world whose vector data, if it has any, reaches between two corners in degrees.
fn world_of(data: Option<[[f64; 2]; 2]>, rasters: &Rasters) -> Result<World> {
    let corners = data.unwrap_or_default().map(DVec2::from);
    let projection = Projection::centered_on(corners[0].midpoint(corners[1]));
    let mut world = World::new(projection, Network::default());
    if data.is_some() {
        world.bulk_outline = corners.map(|corner| projection.project(corner)).into();
    }
    world.add_rasters(rasters, None).map(|()| world)
}

fn terrain(world: &World) -> &Terrain {
    world.terrain.as_deref().unwrap()
}

fn height_m(world: &World, lon_lat: [f64; 2]) -> f64 {
    terrain(world).height_at(world.projection.project(lon_lat.into()))
}

fn warnings(world: &World) -> Vec<&str> {
    world.warnings().iter().map(|warning| warning.kind).collect()
}

/// Each sample's longitude and latitude, and its height.
fn samples(world: &World) -> impl Iterator<Item = (DVec2, f64)> {
    let terrain = terrain(world);
    (0..).zip(&terrain.heights_m).map(|(index, &height_m)| {
        let place = UVec2::new(index % terrain.size.x, index / terrain.size.x).as_dvec2();
        (world.projection.unproject(terrain.origin_m + place * terrain.cell_m), height_m.into())
    })
}

//! The map in local metres.

mod building;
mod bulk;
mod country;
mod cover;
mod crop;
mod ellipsoid;
mod generated;
mod gis;
mod load;
mod mesh;
mod model;
mod multipolygon;
mod network;
mod osm_roads;
mod plan;
mod polygon;
mod projection;
mod rectangle;
mod solid;
mod split_mix;
mod summary;
mod terrain;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::DVec2;
use indicatif::HumanCount;

#[cfg(test)]
pub(crate) use self::building::Block;
pub(crate) use self::building::{
    BestView, Building, BuildingId, City, LANDMARK_INTEREST, Part, StructureKind,
};
pub(crate) use self::cover::{Area, AreaKind, Cover, Foliage, Tree};
pub(crate) use self::mesh::{Edge, EdgeClass, Face, FaceKind, Mesh, Paint, Vertex};
pub(crate) use self::network::{Network, Road};
pub(crate) use self::polygon::Polygon;
pub(crate) use self::projection::Projection;
pub(crate) use self::solid::{Roof, RoofShape, Solid};
pub(crate) use self::summary::Summary;
pub(crate) use self::terrain::{Imagery, Terrain};
use crate::bounds::Bounds;
use crate::cache::DiskCache;
use crate::error::{Error, Result};
use crate::formats::warning::{Warning, Warnings};
use crate::scene::{Data, Scene};

/// Everything that can be drawn, in metres east and north of a point near its middle.
#[derive(Clone, Debug)]
pub struct World {
    pub(crate) projection: Projection,
    pub(crate) network: Network,
    pub(crate) city: City,
    pub(crate) cover: Cover,
    /// Without one, the ground is a plane at height 0.
    pub(crate) terrain: Option<Arc<Terrain>>,
    pub(crate) imagery: Option<Arc<Imagery>>,
    /// The lines that the data's licences ask for on a picture.
    pub(crate) credits: Vec<String>,
    pub(crate) warnings: Warnings,
    /// What the elevation files say, if there are any.
    survey: Option<terrain::Survey>,
    model_classes: model::ClassCounts,
    bounds: Option<Bounds>,
    bulk_outline: Vec<DVec2>,
}

impl World {
    /// Reads or generates the scene's `data`.
    pub fn load(scene: &Scene) -> Result<Self> {
        Self::load_with(scene, &DiskCache::default())
    }

    /// The same, keeping a large generated country in a cache.
    pub(crate) fn load_with(scene: &Scene, cache: &DiskCache) -> Result<Self> {
        match &scene.data {
            Data::Files(paths) if paths.is_empty() => {
                Err(Error::usage("the scene has no `data`; name a data file in it or after it"))
            }
            Data::Files(paths) => load::world(paths, scene),
            _ if scene.bbox.is_some() => {
                Err(Error::usage("`bbox` cuts data files; give a generated world a smaller size"))
            }
            &Data::Country { points, seed } => Ok(country::world(points, seed, cache)),
            &Data::Network { nodes, ways, seed } => country::network::world(nodes, ways, seed),
            Data::Generated(recipe) => {
                let (network, buildings, cover) = generated::city(recipe.buildings, recipe.seed);
                let projection = Projection::centered_on(DVec2::ZERO);
                let mut world = Self::from_parts(projection, network, buildings, cover);
                generated::dress(&mut world.city, recipe)?;
                Ok(world)
            }
        }
    }

    /// Reads data files as a scene with no options does.
    #[cfg(test)]
    pub(crate) fn from_files(paths: &[std::path::PathBuf]) -> Result<Self> {
        load::world(paths, &Scene::default())
    }

    /// A world of roads alone.
    #[cfg(test)]
    pub(crate) fn new(projection: Projection, network: Network) -> Self {
        Self::from_parts(projection, network, Vec::new(), Cover::default())
    }

    /// A world that comes from no file, and so has no credits. Its roads give its bounds.
    pub(crate) fn from_parts(
        projection: Projection,
        network: Network,
        buildings: Vec<Building>,
        cover: Cover,
    ) -> Self {
        let points = network.roads.iter().flat_map(|road| &road.points);
        let mut warnings = Warnings::default();
        Self {
            bounds: Bounds::around(points.map(|&point| projection.unproject(point))),
            bulk_outline: bulk::outline(&network, &buildings, &cover),
            city: City::new(buildings, &network, &mut warnings),
            projection,
            network,
            cover,
            terrain: None,
            imagery: None,
            survey: None,
            model_classes: Default::default(),
            credits: Vec::new(),
            warnings,
        }
    }

    /// What was skipped or mended in the data, one entry a kind.
    pub fn warnings(&self) -> &[Warning] {
        self.warnings.as_slice()
    }

    /// The counts and measures that `info` prints.
    pub(crate) fn summary(&self) -> Summary {
        Summary::of(self)
    }

    /// How much there is of each thing, in a line.
    pub(crate) fn size_in_words(&self) -> String {
        let (roads, buildings) = (&self.network.roads, &self.city.buildings);
        let counts = [
            (roads.len(), "ways"),
            (self.network.segment_count(), "road segments"),
            (buildings.len(), "buildings"),
            (buildings.iter().map(Building::triangles).sum(), "triangles"),
            (self.city.textures.len(), "textures"),
            (self.cover.trees.len(), "trees"),
        ];
        let there = counts.into_iter().filter(|it| it.0 > 0);
        let words = there.map(|(count, noun)| format!("{} {noun}", HumanCount(count as u64)));
        words.chain(self.terrain.as_ref().map(|_| "terrain".into())).collect::<Vec<_>>().join(", ")
    }

    /// The convex hull of the drawable data without its far stragglers, counter-clockwise, in
    /// local metres. It has two points for data on one line, and none if there is nothing to draw.
    pub(crate) fn bulk_outline(&self) -> &[DVec2] {
        &self.bulk_outline
    }
}

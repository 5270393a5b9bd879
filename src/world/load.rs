//! Any mix of data files becomes one world, in one projection.

use std::collections::HashSet;
use std::mem::take;
use std::path::{Path, PathBuf};

use glam::DVec2;

use super::crop::Crop;
use super::{City, Network, Projection, World, building, bulk, cover, gis, osm_roads, terrain};
use crate::bounds::Bounds;
use crate::error::Result;
use crate::formats::format::Format;
use crate::formats::layer::Layer;
use crate::formats::model::{self, Model};
use crate::formats::osm::{self, Document};
use crate::formats::raster::{Rasters, Rendition, Settings};
use crate::formats::source::Source;
use crate::formats::warning::{Flaw, Warnings};
use crate::formats::{archive, geojson, gpx, shapefile};
use crate::scene::{ImageryOptions, Scene};

/// How far stray nodes may pull the projection's centre from the bulk of the data. At this
/// distance the scale is off by 15 parts in a million.
const MAX_BULK_OFFSET_M: f64 = 50e3;

/// About 300 m. The parts of a building on the edge of a `bbox` are this near to it.
const BBOX_MARGIN_DEG: f64 = 0.003;
/// Nothing is drawn farther from the data than the sea, which reaches 200 km.
const DATA_REACH_DEG: f64 = 2.0;

const EMPTY: Flaw =
    Flaw { kind: "nothing-to-draw", meaning: "there are no roads, buildings, areas or trees" };

/// What the files hold, before there is a projection.
#[derive(Default)]
pub(super) struct Contents {
    pub documents: Vec<Document>,
    /// The OpenStreetMap files that are still to be cut to the `bbox`.
    pub uncut: Vec<osm::Input>,
    pub layers: Vec<Layer>,
    pub rasters: Rasters,
    pub models: Vec<Model>,
}

/// `scene` says how to read the files.
pub(super) fn world(paths: &[PathBuf], scene: &Scene) -> Result<World> {
    puffin::profile_function!();
    let mut contents = Contents::default();
    let mut seen = HashSet::new();
    for path in paths {
        let path = shapefile::main_file(path)?;
        if seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
            contents.add(&path, scene)?;
        }
    }
    if let Some(bbox) = scene.bbox {
        contents.cut_to(bbox)?;
    }
    contents.documents = osm::merge(contents.documents);
    gis::check_class_field(&contents.layers, scene.class_field.as_deref())?;
    let mut world = contents.whole_world(scene)?;
    if world.bulk_outline.is_empty() {
        let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
        let place = scene.bbox.map_or_else(String::new, |bbox| {
            format!(", within the bbox {bbox} (west, south, east, north)")
        });
        world.warnings.add(EMPTY, names.join(", ") + &place);
    }
    Ok(world)
}

impl Contents {
    fn add(&mut self, path: &Path, scene: &Scene) -> Result<()> {
        let source = Source::open(path)?;
        let crs = scene.crs.as_ref();
        let ImageryOptions { bands, stretch, range } = scene.imagery.clone();
        let rendition = Rendition { bands: bands.unwrap_or_default(), stretch, range };
        let settings = Settings { crs: crs.cloned(), rendition };
        match Format::of(path, source.head())? {
            Format::Osm if scene.bbox.is_some() => self.uncut.push(osm::Input::new(path, source)?),
            Format::Osm => self.documents.push(osm::read_source(path, source)?),
            Format::Shapefile => self.layers.push(shapefile::read(path, source, crs)?),
            Format::GeoJson => self.layers.push(geojson::read(path, source, crs)?),
            Format::Gpx => self.layers.push(gpx::read(path, source)?),
            Format::ZippedLayers => {
                self.layers.extend(archive::read(path, crs)?);
                self.rasters.read_beside_layers(path, &settings)?;
            }
            Format::Raster => self.rasters.read(path, source, &settings)?,
            format => {
                debug_assert!(format.is_model());
                let lod = scene.models.lod.map(|lod| lod.to_string());
                let settings = model::Settings { crs, lod: lod.as_deref() };
                self.models.push(model::read(path, source, format, settings)?);
            }
        }
        Ok(())
    }

    /// Drops what the box has no use for. What crosses its edge is cut once it is on the map.
    fn cut_to(&mut self, bbox: Bounds) -> Result<()> {
        self.documents = osm::extract(take(&mut self.uncut), bbox.grown(BBOX_MARGIN_DEG))?;
        for model in self.models.iter_mut().filter(|model| model.is_geographic) {
            model.features.retain(|feature| {
                let rings = feature.surfaces.iter().flat_map(|surface| &surface.rings);
                bbox.meets(rings.flatten().map(|point| point.truncate()))
            });
        }
        self.models.retain(|model| !model.is_geographic || !model.features.is_empty());
        Ok(())
    }

    pub fn whole_world(&self, scene: &Scene) -> Result<World> {
        let mut world = self.world(scene);
        let fallback =
            terrain::bounds(&self.rasters, scene.bbox).map_or(DVec2::ZERO, Bounds::center);
        let standings = world.add_models(&self.models, &scene.models, fallback);
        world.add_rasters(&self.rasters, scene.bbox)?;
        world.stand_models(&standings, &scene.models);
        Ok(world)
    }

    /// Without the rasters and the models.
    pub fn world(&self, scene: &Scene) -> World {
        let bounds = self.bounds(scene.bbox);
        let world = self.world_around(bounds.map_or(DVec2::ZERO, Bounds::center), bounds, scene);
        let outline = world.bulk_outline.iter().map(|&point| world.projection.unproject(point));
        match Bounds::around(outline).map(Bounds::center) {
            Some(bulk) if world.projection.project(bulk).length() > MAX_BULK_OFFSET_M => {
                drop(world);
                self.world_around(bulk, bounds, scene)
            }
            _ => world,
        }
    }

    fn bounds(&self, bbox: Option<Bounds>) -> Option<Bounds> {
        let nodes = self.documents.iter().flat_map(|document| &document.nodes);
        let points = nodes.map(|node| node.position.lon_lat());
        let corners = self.documents.iter().flat_map(|it| it.header_bounds.as_flattened());
        let points = points.chain(super::model::lon_lats(&self.models));
        let corners = corners.map(|corner| corner.lon_lat());
        let Some(bbox) = bbox else {
            return Bounds::around(points.chain(self.layers.iter().flat_map(Layer::points)))
                .or_else(|| Bounds::around(corners));
        };
        let layers = self.layers.iter().filter(|layer| bbox.meets(layer.points()));
        let points = points.chain(corners).chain(layers.flat_map(Layer::points));
        Bounds::around(points.map(|point| bbox.clamp(point)))
    }

    fn world_around(&self, lon_lat: DVec2, mut bounds: Option<Bounds>, scene: &Scene) -> World {
        let Self { documents, layers, .. } = self;
        let projection = Projection::centered_on(lon_lat);
        let mut warnings = Warnings::default();
        documents.iter().for_each(|document| warnings.merge(&document.warnings));
        layers.iter().for_each(|layer| warnings.merge(&layer.warnings));

        let crop = scene.bbox.map(|bbox| Crop::new(near_data(bbox, bounds), projection));
        let (crop, class_field) = (crop.as_ref(), scene.class_field.as_deref());
        let near = scene.bbox.map(|bbox| bbox.grown(BBOX_MARGIN_DEG));
        let gis::Shapes { roads, footprints, areas } =
            gis::shapes(layers, near, class_field, &projection, &mut warnings);
        let mut cover_warnings = Warnings::default();
        let ((network, city), cover) = rayon::join(
            || {
                let mut network = osm_roads::network(documents, &projection, &mut warnings);
                if !roads.is_empty() {
                    network =
                        Network::without_copies(network.roads.into_iter().chain(roads).collect());
                }
                let mut buildings =
                    building::assemble(documents, footprints, &projection, &mut warnings);
                if let Some(crop) = crop {
                    network = crop.roads(network);
                    buildings.retain(|building| crop.reaches(building));
                }
                let city = City::new(buildings, &network, &mut warnings);
                (network, city)
            },
            || cover::assemble(documents, areas, crop, &projection, &mut cover_warnings),
        );
        warnings.merge(&cover_warnings);
        let is_from_osm = !documents.is_empty() || layers.iter().any(gis::is_from_osm);
        let mut bulk_outline = bulk::outline(&network, &city.buildings, &cover);
        // Open sea, or a coast alone, has no other feature to frame.
        if bulk_outline.is_empty() && !cover.areas.is_empty() {
            bounds = crop.map(Crop::bounds).or(bounds);
            let outline = bounds.map(|bounds| Crop::new(bounds, projection).outline().outer);
            bulk_outline = bulk::convex_hull(outline.unwrap_or_default());
        }
        World {
            bulk_outline,
            projection,
            network,
            city,
            cover,
            terrain: None,
            imagery: None,
            survey: None,
            model_classes: Default::default(),
            credits: is_from_osm.then(|| osm::CREDIT.to_owned()).into_iter().collect(),
            warnings,
            bounds,
        }
    }
}

/// The part of `bbox` that anything can be drawn in. A box of half the globe has no flat outline.
fn near_data(bbox: Bounds, data: Option<Bounds>) -> Bounds {
    let Some(reach) = data.map(|data| data.grown(DATA_REACH_DEG)) else { return bbox };
    if reach.width() >= 180.0 {
        return bbox;
    }
    let [low, high] = reach.corners().map(|corner| bbox.clamp(corner));
    Bounds { west: low.x, south: low.y, east: high.x, north: high.y }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_archive_can_hold_roads_and_their_elevation() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("hike.zip");
        let hike = br#"{"type":"LineString","coordinates":[[7.01,46.01],[7.02,46.02]]}"#;
        let hill = b"ncols 2 nrows 2 xllcenter 7 yllcenter 46 cellsize 0.03 900 950 800 850";
        let archive = crate::formats::zip::zipped(&[("hike.geojson", hike), ("hill.asc", hill)]);
        std::fs::write(&path, archive).unwrap();
        let mut scene = Scene::default();
        scene.set("crs", "EPSG:4326").unwrap();
        let world = world(&[path], &scene).unwrap();
        assert_eq!(world.network.segment_count(), 1);
        assert!((world.terrain.unwrap().height_at(DVec2::ZERO) - 875.0).abs() < 5.0);
    }
}

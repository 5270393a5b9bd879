//! The features of GIS files become roads, building footprints and ground cover.
//!
//! Their attributes are respelt as OpenStreetMap's tags, so that one set of rules reads both.

mod attributes;
mod lines;
mod polygons;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use glam::DVec2;
use rayon::prelude::*;

use super::building::Footprint;
use super::{Area, Projection, Road};
use crate::bounds::Bounds;
use crate::error::{Error, Result};
use crate::formats::layer::{Feature, Layer};
use crate::formats::osm::Tags;
use crate::formats::warning::{Warnings, excerpt};
use crate::progress::Progress;
use crate::road_class::RoadClass;

const FEATURES_PER_TASK: usize = 1024;

/// In local metres.
#[derive(Default)]
pub(super) struct Shapes {
    pub roads: Vec<Road>,
    pub footprints: Vec<Footprint>,
    pub areas: Vec<Area>,
}

/// What holds for all the features of one layer.
struct Reading<'a> {
    layer: &'a Layer,
    /// The layer's place among the world's.
    index: usize,
    projection: &'a Projection,
    /// The columns that may hold a class, the most telling first.
    class_fields: Vec<String>,
    /// For lines that state none.
    usual_class: RoadClass,
    theme: polygons::Theme,
}

/// Turns some of a layer's features into shapes.
struct Builder<'a> {
    reading: &'a Reading<'a>,
    shapes: Shapes,
    warnings: Warnings,
}

/// Features that are far from `bbox` are left out, but still tell what kind of layer theirs is.
pub(super) fn shapes(
    layers: &[Layer],
    bbox: Option<Bounds>,
    class_field: Option<&str>,
    projection: &Projection,
    warnings: &mut Warnings,
) -> Shapes {
    puffin::profile_function!();
    let mut shapes = Shapes::default();
    for (index, layer) in layers.iter().enumerate() {
        let progress =
            Progress::start(format!("Placing {}", layer.name()), layer.features.len() as u64);
        let class_fields = attributes::class_fields(layer, class_field);
        let reading = Reading {
            usual_class: lines::usual_class(layer, &class_fields),
            theme: polygons::Theme::of(layer, &class_fields),
            layer,
            index,
            projection,
            class_fields,
        };
        let tasks = layer.features.par_chunks(FEATURES_PER_TASK).map(|features| {
            let mut builder = Builder {
                reading: &reading,
                shapes: Shapes::default(),
                warnings: Warnings::default(),
            };
            let is_near = |it: &&Feature| bbox.is_none_or(|bbox| bbox.meets(it.geometry.points()));
            features.iter().filter(is_near).for_each(|feature| builder.add(feature));
            progress.advance(features.len() as u64);
            builder
        });
        for builder in tasks.collect::<Vec<_>>() {
            shapes.roads.extend(builder.shapes.roads);
            shapes.footprints.extend(builder.shapes.footprints);
            shapes.areas.extend(builder.shapes.areas);
            warnings.merge(&builder.warnings);
        }
    }
    shapes
}

/// Whether the layer was made from OpenStreetMap, whose credit it then needs.
pub(super) fn is_from_osm(layer: &Layer) -> bool {
    layer.features.iter().any(|feature| attributes::osm_id(&feature.attributes).is_some())
}

/// Refuses a `class_field` that no file has, since every feature would quietly lose its class.
pub(super) fn check_class_field(layers: &[Layer], class_field: Option<&str>) -> Result<()> {
    let Some(field) = class_field else { return Ok(()) };
    let tables = || layers.iter().filter(|layer| !layer.has_tracks && !layer.features.is_empty());
    if tables().next().is_none() || tables().any(|layer| attributes::column(layer, field).is_some())
    {
        return Ok(());
    }
    let pairs = tables().flat_map(|layer| &layer.features).flat_map(|it| it.attributes.iter());
    let columns = Vec::from_iter(pairs.map(|(key, _)| key).collect::<BTreeSet<_>>());
    let found = if columns.is_empty() { "none".into() } else { excerpt(&columns.join(", ")) };
    Err(Error::usage(format!("class_field: no file has a column `{field}`; they have {found}")))
}

impl Builder<'_> {
    fn add(&mut self, feature: &Feature) {
        let tags = attributes::as_osm_tags(&feature.attributes);
        if !feature.geometry.lines.is_empty() {
            self.add_lines(feature, &tags);
        }
        if !feature.geometry.polygons.is_empty() {
            self.add_polygons(feature, &tags);
        }
    }
}

impl Reading<'_> {
    /// No two points in a row are equal.
    fn project(&self, lon_lats: &[DVec2]) -> Vec<DVec2> {
        let mut points: Vec<_> = lon_lats.iter().map(|&it| self.projection.project(it)).collect();
        points.dedup();
        points
    }
}

/// The columns that give a feature a class, each with its value in OpenStreetMap's spelling.
fn classes<'a>(fields: &'a [String], tags: &'a Tags) -> impl Iterator<Item = (&'a str, String)> {
    let respelt = |value: &str| value.to_lowercase().replace([' ', '-'], "_");
    fields.iter().filter_map(move |field| Some((field.as_str(), respelt(tags.get(field)?))))
}

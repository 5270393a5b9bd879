//! OpenStreetMap ways become roads.

use std::fmt::Display;

use glam::DVec2;
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::{Network, Projection, Road};
use crate::formats::osm::{Document, Tags, Way, largest_number};
use crate::formats::warning::{Flaw, Warnings};
use crate::progress::Progress;
use crate::road_class::RoadClass;

const MAX_LEVEL: f64 = 5.0;
const WAYS_PER_TASK: usize = 1024;

const MISSING_NODE: Flaw =
    Flaw { kind: "missing-node", meaning: "ways were cut where their nodes are missing" };
pub(super) const SHORT_WAY: Flaw =
    Flaw { kind: "short-way", meaning: "ways of no length were skipped" };
const UNKNOWN_HIGHWAY: Flaw =
    Flaw { kind: "unknown-highway", meaning: "ways with an unknown highway value were skipped" };
const BAD_LAYER: Flaw =
    Flaw { kind: "bad-layer", meaning: "layer tags that are not numbers were ignored" };

pub(super) fn network(
    documents: &[Document],
    projection: &Projection,
    warnings: &mut Warnings,
) -> Network {
    puffin::profile_function!();
    let way_count = documents.iter().map(|document| document.ways.len() as u64).sum();
    let progress = Progress::start("Building roads", way_count);
    let mut roads = Vec::new();
    for document in documents {
        let tasks = document.ways.par_chunks(WAYS_PER_TASK).map(|ways| {
            let mut builder =
                Builder { document, projection, roads: Vec::new(), warnings: Warnings::default() };
            ways.iter().for_each(|way| builder.add(way));
            progress.advance(ways.len() as u64);
            builder
        });
        for builder in tasks.collect::<Vec<_>>() {
            roads.extend(builder.roads);
            warnings.merge(&builder.warnings);
        }
    }
    // Documents that could not be joined may still have ways in common.
    if documents.len() > 1 { Network::without_copies(roads) } else { Network { roads } }
}

/// The road that the tags describe, with no points yet. `label` names it in a warning.
pub(super) fn described(
    way_id: i64,
    class: RoadClass,
    tags: &Tags,
    label: impl Display,
    warnings: &mut Warnings,
) -> Road {
    let bridge = tags.affirmed("bridge").is_some();
    let buried = is_buried(tags);
    let level = layer(tags, label, warnings).unwrap_or(if bridge { 1 } else { -i8::from(buried) });
    // Composed, so that a name equals itself however its accents were stored.
    let [name, english_name] = ["name", "name:en"].map(|key| {
        let name = tags.get(key).map(str::trim).filter(|name| !name.is_empty())?;
        Some(if name.is_ascii() { name.into() } else { name.nfc().collect() })
    });
    Road { way_id, class, name, english_name, level, bridge, buried, points: Vec::new() }
}

struct Builder<'a> {
    document: &'a Document,
    projection: &'a Projection,
    roads: Vec<Road>,
    warnings: Warnings,
}

impl Builder<'_> {
    fn add(&mut self, way: &Way) {
        let Some(class) = self.class(way) else { return };
        let label = format_args!("way {}", way.id);
        let road = described(way.id, class, &way.tags, label, &mut self.warnings);
        for points in self.lines(way) {
            self.roads.push(Road { points, ..road.clone() });
        }
    }

    /// The stretches of a way between its missing nodes.
    fn lines(&mut self, way: &Way) -> Vec<Vec<DVec2>> {
        let mut lines = Vec::new();
        let mut line = Vec::with_capacity(way.node_ids.len());
        let mut has_gap = false;
        for position in self.document.positions(way) {
            match position.map(|position| self.projection.project(position.lon_lat())) {
                Some(point) if line.last() == Some(&point) => {}
                Some(point) => line.push(point),
                None => {
                    has_gap = true;
                    lines.push(std::mem::take(&mut line));
                }
            }
        }
        lines.push(line);
        lines.retain(|line| line.len() >= 2);
        if has_gap || lines.is_empty() {
            let flaw = if has_gap { MISSING_NODE } else { SHORT_WAY };
            self.warnings.add(flaw, format_args!("way {}", way.id));
        }
        lines
    }

    /// A street with rails in it is a street.
    fn class(&mut self, way: &Way) -> Option<RoadClass> {
        let highway = way.tags.get("highway").map(str::trim);
        let railway = way.tags.get("railway").map(str::trim);
        if highway.or(railway).is_none() || way.tags.affirmed("area").is_some() {
            return None;
        }
        let class = highway.and_then(highest_class).or_else(|| railway.and_then(railway_class));
        if let Some(value) = highway.filter(|value| class.is_none() && !is_known_non_road(value)) {
            self.warnings.add(UNKNOWN_HIGHWAY, format_args!("way {} (highway={value})", way.id));
        }
        class
    }
}

fn layer(tags: &Tags, label: impl Display, warnings: &mut Warnings) -> Option<i8> {
    let value = tags.get("layer")?;
    let layer = largest_number(value);
    if layer.is_none() {
        warnings.add(BAD_LAYER, format_args!("{label} (layer={value})"));
    }
    layer.map(|layer| layer.round().clamp(-MAX_LEVEL, MAX_LEVEL) as i8)
}

fn is_buried(tags: &Tags) -> bool {
    tags.affirmed("tunnel").is_some_and(|kind| kind != "building_passage")
        || tags.get("location") == Some("underground")
}

/// Joining two ways in an editor can leave both their values, as in `residential;tertiary`.
pub(super) fn highest_class(values: &str) -> Option<RoadClass> {
    values.split(';').filter_map(|value| highway_class(value.trim())).min()
}

fn highway_class(value: &str) -> Option<RoadClass> {
    Some(match value.strip_suffix("_link").unwrap_or(value) {
        "motorway" => RoadClass::Motorway,
        "trunk" => RoadClass::Trunk,
        "primary" => RoadClass::Primary,
        "secondary" => RoadClass::Secondary,
        "tertiary" => RoadClass::Tertiary,
        "residential" | "unclassified" | "living_street" | "road" => RoadClass::Residential,
        "service" | "track" | "busway" | "bus_guideway" | "raceway" | "escape" => {
            RoadClass::Service
        }
        "path" | "footway" | "cycleway" | "steps" | "pedestrian" | "bridleway" | "via_ferrata" => {
            RoadClass::Path
        }
        _ => return None,
    })
}

pub(super) fn railway_class(value: &str) -> Option<RoadClass> {
    const TRACKS: [&str; 7] =
        ["rail", "light_rail", "tram", "subway", "narrow_gauge", "monorail", "funicular"];
    TRACKS.contains(&value).then_some(RoadClass::Rail)
}

/// Highway values for what is not there, or is there but is no road.
pub(super) fn is_known_non_road(value: &str) -> bool {
    const ABSENT: [&str; 10] = [
        "proposed",
        "planned",
        "construction",
        "abandoned",
        "disused",
        "razed",
        "demolished",
        "dismantled",
        "removed",
        "no",
    ];
    const FURNITURE: [&str; 14] = [
        "platform",
        "corridor",
        "elevator",
        "ladder",
        "bus_stop",
        "rest_area",
        "services",
        "emergency_bay",
        "passing_place",
        "traffic_island",
        "turning_circle",
        "crossing",
        "street_lamp",
        "toll_gantry",
    ];
    ABSENT.contains(&value) || FURNITURE.contains(&value)
}

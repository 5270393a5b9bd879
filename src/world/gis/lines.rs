//! Lines become roads, unless their attributes say that they are something else.

use super::{Builder, attributes, classes};
use crate::formats::layer::{Feature, Layer};
use crate::formats::osm::Tags;
use crate::formats::warning::Flaw;
use crate::road_class::RoadClass;
use crate::world::{Road, cover, osm_roads};

/// Features with no id of their own get one below those of OpenStreetMap's editors.
const IDS_PER_LAYER: i64 = 10_000_000_000;

/// What lines with one of these keys are, if they have no road class, is no road.
const OTHER_KEYS: [&str; 11] = [
    "waterway",
    "barrier",
    "power",
    "boundary",
    "natural",
    "man_made",
    "aerialway",
    "aeroway",
    "route",
    "building",
    "landuse",
];
const OTHER_CLASSES: [&str; 8] =
    ["river", "stream", "canal", "drain", "ditch", "ferry", "ferry_route", "coastline"];

const UNKNOWN_CLASS: Flaw =
    Flaw { kind: "unknown-class", meaning: "lines of an unknown class were drawn as plain roads" };
const NO_ROAD: Flaw =
    Flaw { kind: "not-a-road", meaning: "lines that are neither roads nor rivers were skipped" };

/// A network with no classes must not fade out in the distance, as residential streets do.
pub(super) fn usual_class(layer: &Layer, class_fields: &[String]) -> RoadClass {
    let has_class = |feature: &Feature| {
        classes(class_fields, &feature.attributes).any(|(_, value)| road_class(&value).is_some())
    };
    match () {
        () if layer.has_tracks => RoadClass::Primary,
        () if layer.features.iter().any(has_class) => RoadClass::Residential,
        () => RoadClass::Secondary,
    }
}

impl Builder<'_> {
    pub(super) fn add_lines(&mut self, feature: &Feature, tags: &Tags) {
        let reading = self.reading;
        let label = std::fmt::from_fn(|out| out.write_str(&reading.layer.label(feature.number)));
        let lines = feature.geometry.lines.iter().map(|line| reading.project(line));
        let lines: Vec<_> = lines.filter(|line| line.len() >= 2).collect();
        if lines.is_empty() {
            return self.warnings.add(osm_roads::SHORT_WAY, label);
        }
        let stated: Vec<_> = classes(&reading.class_fields, tags).collect();
        let class = match (stated.iter().find_map(|(_, value)| road_class(value)), stated.first()) {
            (Some(class), _) => class,
            (None, Some((_, value))) if osm_roads::is_known_non_road(value) => return,
            (None, Some((_, value))) if OTHER_CLASSES.contains(&value.as_str()) => {
                let waterway = tags.iter().chain([("waterway", value.as_str())]);
                let tags = waterway.map(|(key, value)| (key.into(), value.into())).collect();
                return self.add_other(&lines, &tags, label);
            }
            (None, _) if OTHER_KEYS.iter().any(|key| tags.affirmed(key).is_some()) => {
                return self.add_other(&lines, tags, label);
            }
            (None, Some((field, _))) => {
                let value = tags.get(field).unwrap_or_default();
                self.warnings.add(UNKNOWN_CLASS, format_args!("{label} ({field}={value})"));
                reading.usual_class
            }
            (None, None) => reading.usual_class,
        };
        let stand_in_id = -(reading.index as i64 + 1) * IDS_PER_LAYER - feature.number as i64;
        let way_id = attributes::osm_id(tags).unwrap_or(stand_in_id);
        let road = osm_roads::described(way_id, class, tags, label, &mut self.warnings);
        self.shapes.roads.extend(lines.into_iter().map(|points| Road { points, ..road.clone() }));
    }

    fn add_other(
        &mut self,
        lines: &[Vec<glam::DVec2>],
        tags: &Tags,
        label: impl std::fmt::Display,
    ) {
        match cover::along(lines, tags) {
            Some(area) => self.shapes.areas.push(area),
            None => self.warnings.add(NO_ROAD, label),
        }
    }
}

fn road_class(value: &str) -> Option<RoadClass> {
    let of_other_maps = || {
        Some(match value {
            // Natural Earth.
            "major_highway" | "beltway" | "bypass" => RoadClass::Trunk,
            "secondary_highway" => RoadClass::Secondary,
            // Geofabrik, OpenMapTiles and Overture.
            "minor" | "unknown" => RoadClass::Residential,
            _ if value.starts_with("track_grade") => RoadClass::Service,
            "railway" | "railroad" | "rack" | "miniature_railway" | "standard_gauge" => {
                RoadClass::Rail
            }
            _ => return None,
        })
    };
    let in_list = value.replace(";_", ";");
    osm_roads::highest_class(&in_list)
        .or_else(|| osm_roads::railway_class(value))
        .or_else(of_other_maps)
}

//! Polygons become building footprints, unless their attributes say that they are ground.

use super::{Builder, classes};
use crate::formats::layer::{Feature, Layer};
use crate::formats::osm::Tags;
use crate::formats::warning::Flaw;
use crate::world::building::Footprint;
use crate::world::{Area, AreaKind, BuildingId, Polygon, cover, multipolygon};

/// More than any building covers. A larger polygon is a district or a country.
const MAX_FOOTPRINT_M2: f64 = 1e6;

/// Polygons with one of these keys are no buildings, unless they say so or have a height.
const GROUND_KEYS: [&str; 11] = [
    "landuse",
    "landcover",
    "natural",
    "leisure",
    "waterway",
    "boundary",
    "admin_level",
    "place",
    "highway",
    "area:highway",
    "fclass",
];

const NO_BUILDING: Flaw = Flaw {
    kind: "not-a-building",
    meaning: "polygons that are neither buildings nor known ground cover were skipped",
};

/// What a layer's polygons are as a whole. `type=residential` is a house in one file and a
/// district in the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Theme {
    Buildings,
    Ground,
    Unknown,
}

enum Role {
    Building,
    /// A building, if its size allows.
    Unstated,
    Cover(AreaKind),
    Other,
}

impl Theme {
    pub fn of(layer: &Layer, class_fields: &[String]) -> Self {
        const GROUND_WORDS: [&str; 6] =
            ["landuse", "landcover", "natural", "water", "lakes", "parks"];
        let name = layer.name().to_string().to_lowercase().replace("land_", "land");
        let mut words = name.split(|c: char| !c.is_alphabetic());
        let polygons = layer.features.iter().filter(|it| !it.geometry.polygons.is_empty());
        let is_nature = |feature: &&Feature| {
            classes(class_fields, &feature.attributes)
                .any(|(_, value)| cover::kind_of_class(&value).is_some_and(is_never_built))
        };
        if name.contains("building") {
            Self::Buildings
        } else if words.any(|word| GROUND_WORDS.contains(&word))
            || polygons.clone().filter(is_nature).count() * 10 > polygons.count()
        {
            Self::Ground
        } else {
            Self::Unknown
        }
    }
}

fn is_never_built(kind: AreaKind) -> bool {
    matches!(kind, AreaKind::Water | AreaKind::Wood | AreaKind::Park | AreaKind::Pitch)
}

impl Builder<'_> {
    pub(super) fn add_polygons(&mut self, feature: &Feature, tags: &Tags) {
        let reading = self.reading;
        let label = std::fmt::from_fn(|out| out.write_str(&reading.layer.label(feature.number)));
        let role = self.role(tags);
        if matches!(role, Role::Other) {
            return self.warnings.add(NO_BUILDING, label);
        }
        let parts = feature.geometry.polygons.iter();
        let parts = parts.map(|rings| rings.iter().map(|ring| reading.project(ring)).collect());
        let polygons = multipolygon::filled(parts, &label, &mut self.warnings);
        let is_too_large = |polygon: &Polygon| polygon.area_m2() > MAX_FOOTPRINT_M2;
        match role {
            _ if polygons.is_empty() => {}
            Role::Cover(kind) => self.shapes.areas.push(Area::new(kind, polygons)),
            Role::Unstated if polygons.iter().any(is_too_large) => {
                self.warnings.add(NO_BUILDING, label)
            }
            _ => {
                // The type of building gives the height where there is none.
                let kind = classes(&reading.class_fields, tags).map(|(_, value)| value);
                let kind = kind.filter(|value| value != "building").last();
                let is_part = tags.affirmed("building:part").is_some();
                let added = (!is_part).then(|| ("building", kind.as_deref().unwrap_or("yes")));
                let tags = tags.iter().chain(added).map(|(key, value)| (key.into(), value.into()));
                let id = BuildingId::Feature {
                    layer: reading.index as u32,
                    number: feature.number as u32,
                };
                self.shapes.footprints.push(Footprint { id, tags: tags.collect(), polygons });
            }
        }
    }

    fn role(&self, tags: &Tags) -> Role {
        let theme = self.reading.theme;
        let stated: Vec<_> = classes(&self.reading.class_fields, tags).collect();
        if tags.affirmed("building").or(tags.affirmed("building:part")).is_some()
            || stated.iter().any(|(_, value)| value == "building")
        {
            return Role::Building;
        }
        let is_ground = theme == Theme::Ground
            || tags.get("building").is_some()
            || GROUND_KEYS.iter().any(|key| tags.affirmed(key).is_some());
        let words = ["landuse", "landcover", "natural", "water"].map(|key| tags.affirmed(key));
        let words =
            stated.iter().map(|(_, value)| value.as_str()).chain(words.into_iter().flatten());
        let named =
            words.filter_map(cover::kind_of_class).find(|&kind| is_ground || is_never_built(kind));
        let has_height = ["height", "building:levels"].iter().any(|key| tags.get(key).is_some());
        let tagged = cover::kind_of_area(tags);
        let is_nature = !has_height && tagged.is_some_and(is_never_built);
        match tagged.or(named) {
            _ if theme == Theme::Buildings && tags.get("building").is_none() && !is_nature => {
                Role::Unstated
            }
            Some(kind) if is_never_built(kind) || !has_height => Role::Cover(kind),
            _ if is_ground && !has_height || tags.get("building").is_some() => Role::Other,
            _ => Role::Unstated,
        }
    }
}

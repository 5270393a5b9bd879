//! What OpenStreetMap's tags say about the ground.

use super::{AreaKind, Foliage};
use crate::formats::osm::{Tags, length_m};

const MAX_LINE_WIDTH_M: f64 = 100.0;

/// The kind of a closed way or a multipolygon. Of several tags, the most telling counts.
pub(crate) fn of_area(tags: &Tags) -> Option<AreaKind> {
    const KEYS: [&str; 9] = [
        "waterway",
        "natural",
        "landcover",
        "leisure",
        "landuse",
        "amenity",
        "place",
        "aeroway",
        "man_made",
    ];
    let kinds = KEYS.iter().filter_map(|key| of_tag(key, tags.get(key)?));
    // A reservoir in a reserve is water, and a car park on industrial land is paved.
    let kind = kinds.min_by_key(|kind| match kind {
        AreaKind::Water => 0,
        AreaKind::Residential | AreaKind::Works => 2,
        _ => 1,
    });
    let is_paved = is_deck(tags) || is_highway_area(tags);
    let kind = match kind {
        None | Some(AreaKind::Residential | AreaKind::Works) if is_paved => AreaKind::Square,
        _ => kind?,
    };
    let is_on_the_ground = !is_hidden(tags)
        && (tags.affirmed("building").is_none() || is_deck(tags))
        && !matches!(tags.get("parking"), Some("underground" | "multi-storey" | "rooftop"))
        && !matches!(tags.get("location"), Some("roof" | "rooftop"));
    is_on_the_ground.then_some(kind)
}

/// `wood` is the older tag.
pub(super) fn foliage(tags: &Tags) -> Foliage {
    match tags.get("leaf_type").or(tags.get("wood")) {
        Some("needleleaved" | "coniferous") => Foliage::Coniferous,
        Some("broadleaved" | "deciduous") => Foliage::Deciduous,
        _ => Foliage::Mixed,
    }
}

/// The kind for a value that comes without its key, as in the class column of a GIS file.
pub(crate) fn of_class(value: &str) -> Option<AreaKind> {
    const KEYS: [&str; 6] = ["natural", "landuse", "leisure", "waterway", "landcover", "amenity"];
    match value {
        "lake" | "pond" | "river" | "canal" | "lagoon" | "sea" | "ocean" => Some(AreaKind::Water),
        "woods" | "woodland" => Some(AreaKind::Wood),
        _ => KEYS.iter().find_map(|key| of_tag(key, value)),
    }
}

fn of_tag(key: &str, value: &str) -> Option<AreaKind> {
    Some(match (key, value) {
        ("natural" | "landcover", "water")
        | ("waterway", "riverbank" | "dock")
        | ("landuse", "basin" | "reservoir" | "salt_pond")
        | ("leisure" | "amenity", "swimming_pool")
        | ("amenity", "fountain") => AreaKind::Water,
        ("natural", "wood") | ("landuse", "forest") | ("landcover", "trees") => AreaKind::Wood,
        ("natural", "grassland" | "scrub" | "shrubbery" | "heath" | "fell" | "wetland")
        | ("landuse" | "landcover", "grass" | "greenery" | "flowerbed")
        | (
            "landuse",
            "meadow" | "village_green" | "recreation_ground" | "cemetery" | "allotments",
        )
        | ("leisure", "park" | "garden" | "common" | "dog_park" | "golf_course")
        | ("leisure", "recreation_ground")
        | ("amenity", "grave_yard") => AreaKind::Park,
        ("leisure", "pitch" | "playground") => AreaKind::Pitch,
        ("landuse", "farmland" | "farm" | "farmyard" | "orchard" | "vineyard")
        | ("landuse", "plant_nursery" | "greenhouse_horticulture") => AreaKind::Farmland,
        ("natural", "beach" | "sand" | "shingle" | "bare_rock" | "scree" | "mud")
        | ("landuse", "quarry" | "landfill" | "brownfield" | "construction") => AreaKind::Sand,
        ("landuse", "residential") => AreaKind::Residential,
        ("landuse", "commercial" | "retail" | "industrial" | "railway" | "port" | "garages")
        | ("landuse", "depot" | "education" | "institutional" | "civic" | "religious")
        | ("amenity", "school" | "kindergarten" | "college" | "university" | "hospital")
        | ("leisure", "sports_centre" | "stadium")
        | ("aeroway", "aerodrome")
        | ("man_made", "works" | "wastewater_plant") => AreaKind::Works,
        ("place", "square")
        | ("amenity", "parking" | "marketplace")
        | ("aeroway", "apron" | "helipad") => AreaKind::Square,
        _ => return None,
    })
}

/// A closed highway is a line unless it says otherwise.
fn is_highway_area(tags: &Tags) -> bool {
    let is_for_walking = |key| matches!(tags.get(key), Some("pedestrian" | "footway"));
    let is_area = tags.affirmed("area").is_some() || tags.get("type") == Some("multipolygon");
    is_area && (is_for_walking("highway") || tags.get("highway") == Some("service"))
        || tags.get("area:highway") == Some("pedestrian")
}

/// Whether an area is built out over whatever lies below, the sea included.
pub(super) fn is_deck(tags: &Tags) -> bool {
    matches!(tags.get("man_made"), Some("pier" | "bridge" | "breakwater" | "groyne" | "quay"))
        || is_highway_area(tags) && is_off_the_ground(tags)
}

/// The kind and width of a way that is drawn as a line, but covers ground.
pub(super) fn of_line(tags: &Tags) -> Option<(AreaKind, f64)> {
    let (kind, usual_m) = match (tags.get("waterway"), tags.get("man_made")) {
        (Some("river"), _) => (AreaKind::Water, 12.0),
        (Some("canal"), _) => (AreaKind::Water, 8.0),
        (Some("stream"), _) => (AreaKind::Water, 2.5),
        (_, Some("pier")) => (AreaKind::Square, 3.0),
        (_, Some("breakwater" | "groyne")) => (AreaKind::Square, 5.0),
        _ => return None,
    };
    let width_m = tags.get("width").and_then(length_m).filter(|&m| m <= MAX_LINE_WIDTH_M);
    (!is_hidden(tags)).then_some((kind, width_m.unwrap_or(usual_m)))
}

/// Whether a way is a road or a building that could not be where there is water.
pub(super) fn stands_on_land(tags: &Tags) -> bool {
    let is_road =
        tags.get("highway").is_some_and(|kind| !matches!(kind, "proposed" | "construction"))
            || matches!(tags.get("railway"), Some("rail" | "tram"));
    let is_building = (tags.affirmed("building"))
        .is_some_and(|kind| !matches!(kind, "houseboat" | "ship" | "boat" | "bridge"));
    (is_road || is_building)
        && !is_hidden(tags)
        && !is_off_the_ground(tags)
        && !is_deck(tags)
        && ["ford", "tidal", "ice_road"].iter().all(|key| tags.affirmed(key).is_none())
}

fn is_off_the_ground(tags: &Tags) -> bool {
    tags.affirmed("bridge").or(tags.affirmed("floating")).is_some()
}

/// A negative `layer` alone hides nothing.
pub(super) fn is_hidden(tags: &Tags) -> bool {
    tags.affirmed("tunnel").or(tags.affirmed("indoor")).is_some()
        || matches!(tags.get("location"), Some("underground" | "underwater" | "indoor"))
        || tags.get("covered") == Some("yes") && tags.get("highway").is_none()
        || tags.get("level").is_some_and(|level| level.starts_with('-'))
}

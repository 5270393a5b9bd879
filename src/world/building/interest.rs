//! How much a building matters to someone finding their way.

use super::Building;
use crate::formats::osm::Tags;

/// The interest that the tags alone give. A landmark mostly takes two reasons.
pub(super) fn of_tags(tags: &Tags) -> f32 {
    let has = |key| tags.affirmed(key).is_some();
    let is = |key, values: &[&str]| tags.get(key).is_some_and(|value| values.contains(&value));
    let is_worship = is("amenity", &["place_of_worship"])
        || is("building", &["church", "cathedral", "mosque", "synagogue", "temple"]);
    let is_station = is("building", &["train_station"]) || is("railway", &["station"]);
    let is_sight = is("tourism", &["attraction", "museum", "viewpoint"])
        || is("historic", &["castle", "monument", "city_gate", "fort", "palace"])
        || is("building", &["castle", "palace", "stadium"]);
    let is_civic = is("amenity", &["theatre", "courthouse", "library", "arts_centre"]);
    let roles = [
        (is("amenity", &["townhall"]) || is("building", &["townhall", "cathedral"]), 0.5),
        (is_worship || is_sight || is_station, 0.4),
        (is_civic || has("historic"), 0.2),
        (has("tourism") || has("heritage"), 0.05),
    ];
    let role = roles.iter().find(|role| role.0).map_or(0.0, |role| role.1);
    let fame = if has("wikidata") || has("wikipedia") { 0.15 } else { 0.0 };
    role + fame + if has("name") { 0.1 } else { 0.0 }
}

/// Adds what comes of size, and of standing above nearly all the rest of the city.
pub(in crate::world) fn add_prominence(buildings: &mut [Building]) {
    /// Below this nothing towers, even over a village.
    const MIN_SKYLINE_M: f64 = 20.0;
    let mut tops_m: Vec<f64> = buildings.iter().map(|building| building.bounds_m[1].z).collect();
    tops_m.sort_unstable_by(f64::total_cmp);
    let rank = tops_m.len().saturating_sub(1) * 95 / 100;
    let skyline_m = tops_m.get(rank).map_or(MIN_SKYLINE_M, |top_m| top_m.max(MIN_SKYLINE_M));
    for building in buildings {
        let height = (building.bounds_m[1].z / skyline_m - 0.75).clamp(0.0, 1.25) * 0.4;
        let size = (building.footprint_m2 / 2000.0).min(1.0) * 0.05;
        building.interest = (building.interest + (height + size) as f32).min(1.0);
    }
}

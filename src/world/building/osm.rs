//! OpenStreetMap areas and other footprints become buildings, by the Simple 3D Buildings scheme.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use rayon::prelude::*;

use super::description::Description;
use super::{Building, BuildingId, Caption, interest, leftover, matching};
use crate::formats::osm::{Document, Tags};
use crate::formats::warning::{Flaw, Warnings};
use crate::progress::Progress;
use crate::world::multipolygon::{self, Origin};
use crate::world::plan;
use crate::world::{Polygon, Projection, Solid};

const DUPLICATE: Flaw =
    Flaw { kind: "duplicate-building", meaning: "copies of a building or a part were dropped" };
const BAD_BASE: Flaw = Flaw {
    kind: "bad-min-height",
    meaning: "buildings that start at or above their top were drawn as slabs",
};

/// An outline or a part.
pub(super) struct Feature {
    pub id: BuildingId,
    /// At least one.
    pub plans: Vec<Polygon>,
    description: Description,
    interest: f32,
    caption: Caption,
    /// An outline may be tagged as a part too.
    is_part: bool,
}

/// The ground plan of a building or a part, with OpenStreetMap's tags.
pub(in crate::world) struct Footprint {
    pub id: BuildingId,
    pub tags: Tags,
    /// At least one.
    pub polygons: Vec<Polygon>,
}

/// The buildings of the documents and on the `others`, in the order of their ids.
pub(in crate::world) fn assemble(
    documents: &[Document],
    others: Vec<Footprint>,
    projection: &Projection,
    warnings: &mut Warnings,
) -> Vec<Building> {
    puffin::profile_function!();
    let (mut outlines, mut parts) = (Vec::new(), Vec::new());
    let areas = multipolygon::areas(documents, projection, is_wanted, warnings);
    let mut add = |id, tags: &Tags, plans| {
        let description = Description::read(id, tags, warnings);
        if description.height_m.is_some_and(|height_m| description.base_m() >= height_m) {
            warnings.add(BAD_BASE, id);
        }
        let list = if stands(tags, "building") { &mut outlines } else { &mut parts };
        let (interest, is_part) = (interest::of_tags(tags), stands(tags, "building:part"));
        let class = tags.get("building").filter(|&class| class != "yes").map(Box::from);
        let caption = Caption { name: tags.get("name").map(Box::from), class };
        list.push(Feature { id, plans, description, interest, caption, is_part });
    };
    for area in areas {
        let id = match area.origin {
            Origin::Way(id) => BuildingId::Way(id),
            Origin::Relation(id) => BuildingId::Relation(id),
        };
        add(id, area.tags, area.polygons);
    }
    for other in others.into_iter().filter(|other| is_wanted(&other.tags)) {
        add(other.id, &other.tags, other.polygons);
    }
    let [outlines, parts] = [outlines, parts].map(|list| without_copies(list, warnings));
    let groups = matching::groups(documents, &outlines, &parts);
    let progress = Progress::start("Raising buildings", groups.len() as u64);
    let build = |group: &matching::Group| {
        let parts: Vec<_> = group.parts.iter().map(|&place| &parts[place]).collect();
        progress.advance(1);
        building(group.outline.map(|place| &outlines[place]), &parts)
    };
    let mut buildings: Vec<_> = groups.par_iter().map(build).collect();
    buildings.sort_by_key(|building| building.id);
    interest::add_prominence(&mut buildings);
    buildings
}

fn stands(tags: &Tags, key: &str) -> bool {
    const ABSENT: [&str; 6] =
        ["proposed", "planned", "demolished", "razed", "destroyed", "removed"];
    tags.affirmed(key).is_some_and(|value| !ABSENT.contains(&value))
}

fn is_wanted(tags: &Tags) -> bool {
    let is_buried = || {
        tags.get("location") == Some("underground")
            || tags.get("building") == Some("underground")
            || tags.affirmed("tunnel").is_some_and(|kind| kind != "building_passage")
            || tags.get("building:levels") == Some("0")
                && tags.affirmed("building:levels:underground").is_some()
    };
    (stands(tags, "building") || stands(tags, "building:part")) && !is_buried()
}

/// Sorts by id. Outlines on the same corners from the same base are copies, and one with a height
/// is kept. Parts must also agree on their top and roof.
fn without_copies(mut features: Vec<Feature>, warnings: &mut Warnings) -> Vec<Feature> {
    features.sort_by_key(|feature| (!feature.description.has_height(), feature.id));
    let mut seen = HashMap::new();
    let mut kept = Vec::<Feature>::with_capacity(features.len());
    for feature in features {
        let points = feature.plans.iter().flat_map(Polygon::rings).flatten();
        let mut corners: Vec<_> = points.map(|point| point.to_array().map(f64::to_bits)).collect();
        corners.sort_unstable();
        let shape = feature.is_part.then(|| {
            let solid = feature.description.solid(feature.plans[0].clone());
            (solid.top_m.to_bits(), solid.roof.shape as u8, solid.roof.is_across)
        });
        match seen.entry((corners, feature.description.base_m().to_bits(), shape)) {
            Entry::Vacant(entry) => {
                entry.insert(kept.len());
                kept.push(feature);
            }
            Entry::Occupied(entry) => {
                let first = &mut kept[*entry.get()];
                first.interest = first.interest.max(feature.interest);
                if first.id != feature.id {
                    warnings.add(DUPLICATE, feature.id);
                }
            }
        }
    }
    kept.sort_by_key(|feature| feature.id);
    kept
}

fn building(outline: Option<&Feature>, parts: &[&Feature]) -> Building {
    let raise = |part: &&Feature| -> Vec<Solid> {
        let own = part.description;
        let description = outline.map_or(own, |outline| own.within(&outline.description));
        part.plans.iter().map(|plan| description.solid(plan.clone())).collect()
    };
    let mut solids: Vec<_> = parts.iter().flat_map(raise).collect();
    if let Some(Feature { plans, description, is_part, .. }) = outline {
        let rest = plans.iter().flat_map(|plan| {
            let covered_m2 = || {
                let covered = plan::union(solids.iter().map(|solid| &solid.plan));
                plan::shared_m2(std::slice::from_ref(plan), &covered)
            };
            if solids.is_empty() || *is_part && covered_m2() < 0.9 * plan.area_m2() {
                vec![description.solid(plan.clone())]
            } else {
                leftover::solids(description, plan, &solids)
            }
        });
        let rest: Vec<_> = rest.collect();
        solids.extend(rest);
    }
    let features = outline.iter().chain(parts);
    let interest = features.map(|feature| feature.interest).fold(0.0, f32::max);
    let Feature { id, caption, .. } = outline.unwrap_or_else(|| parts[0]);
    Building { caption: caption.clone(), ..Building::new(*id, interest, solids) }
}

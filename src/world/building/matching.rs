//! Which parts make up which building.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::BuildingId;
use super::osm::Feature;
use crate::formats::osm::{Document, MemberKind};
use crate::sets::Sets;
use crate::world::plan::{self, BoxIndex};

/// Parts this close touch.
const TOUCH_M: f64 = 0.3;

/// Places in the lists of outlines and parts. There is an outline, or at least one part.
pub(super) struct Group {
    pub outline: Option<usize>,
    pub parts: Vec<usize>,
}

pub(super) fn groups(
    documents: &[Document],
    outlines: &[Feature],
    parts: &[Feature],
) -> Vec<Group> {
    let index = index_of(outlines.iter());
    let mut owners: Vec<_> = parts.par_iter().map(|part| owner(part, outlines, &index)).collect();
    let mut sets = Sets::new(parts.len());
    let (outline_places, part_places) = (places(outlines), places(parts));
    let relations = documents.iter().flat_map(|document| &document.relations);
    for relation in relations.filter(|relation| relation.tags.get("type") == Some("building")) {
        let members = |role: &str, places: &HashMap<BuildingId, usize>| -> Vec<usize> {
            let members = relation.members.iter().filter(|member| *member.role == *role);
            let ids = members.filter_map(|member| match member.kind {
                MemberKind::Node => None,
                MemberKind::Way => Some(BuildingId::Way(member.id)),
                MemberKind::Relation => Some(BuildingId::Relation(member.id)),
            });
            ids.filter_map(|id| places.get(&id).copied()).collect()
        };
        let (own, listed) = (members("outline", &outline_places), members("part", &part_places));
        for &part in &listed {
            if owners[part].is_none_or(|owner| !own.contains(&owner)) {
                owners[part] = own.first().copied().or(owners[part]);
            }
        }
        let loose: Vec<_> = listed.into_iter().filter(|&part| owners[part].is_none()).collect();
        loose.windows(2).for_each(|pair| sets.join(pair[0], pair[1]));
    }

    let orphans: Vec<_> = (0..parts.len()).filter(|&part| owners[part].is_none()).collect();
    let index = index_of(orphans.iter().map(|&part| &parts[part]));
    for &part in &orphans {
        let near = index.near(plan::bounds_of_all(&parts[part].plans), TOUCH_M);
        for other in near.map(|place| orphans[place]) {
            if sets.root(part) != sets.root(other) && touch(&parts[part], &parts[other]) {
                sets.join(part, other);
            }
        }
    }

    let mut groups: Vec<_> = (0..outlines.len())
        .map(|place| Group { outline: Some(place), parts: Vec::new() })
        .collect();
    let mut loose = BTreeMap::<usize, Vec<usize>>::new();
    for (part, owner) in owners.into_iter().enumerate() {
        match owner {
            Some(owner) => groups[owner].parts.push(part),
            None => loose.entry(sets.root(part)).or_default().push(part),
        }
    }
    groups.extend(loose.into_values().map(|parts| Group { outline: None, parts }));
    groups
}

fn index_of<'a>(features: impl Iterator<Item = &'a Feature>) -> BoxIndex {
    BoxIndex::new(features.map(|feature| plan::bounds_of_all(&feature.plans)))
}

/// An id that several files use for different things has no place.
fn places(features: &[Feature]) -> HashMap<BuildingId, usize> {
    let runs = features.chunk_by(|a, b| a.id == b.id).scan(0, |place, run| {
        *place += run.len();
        Some((run.len() == 1).then(|| (run[0].id, *place - 1)))
    });
    runs.flatten().collect()
}

/// The outline that holds most of the part, and at least half; of nested ones, the smallest.
fn owner(part: &Feature, outlines: &[Feature], index: &BoxIndex) -> Option<usize> {
    let area_m2 = plan::area_m2(&part.plans);
    let candidates = index.near(plan::bounds_of_all(&part.plans), 0.0).filter_map(|place| {
        let plans = &outlines[place].plans;
        let share = plan::shared_m2(&part.plans, plans) / area_m2;
        (share >= 0.5).then(|| ((share * 20.0).round(), -plan::area_m2(plans), place))
    });
    let best =
        candidates.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
    best.map(|(_, _, place)| place)
}

fn touch(a: &Feature, b: &Feature) -> bool {
    a.plans.iter().any(|a| b.plans.iter().any(|b| plan::are_near(a, b, TOUCH_M)))
}

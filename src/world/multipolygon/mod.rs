//! Closed ways and multipolygon relations become valid polygons.
//!
//! What is inside follows from the even-odd rule, so directions and roles do not matter, and rings
//! that touch need no care. Roles are believed only where part of a relation is missing.

mod fill;
mod rings;
#[cfg(test)]
pub(super) mod sample;
mod tagging;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::fmt::{self, Display};

use glam::DVec2;
use rayon::prelude::*;

pub(super) use self::fill::within_outer_rings;
pub(super) use self::rings::{Chain, Outline, join, stretches};
use super::{Polygon, Projection};
use crate::formats::osm::{Document, Member, MemberKind, Relation, Tags, Way};
use crate::formats::warning::{Flaw, Warnings};

const CROSSED: Flaw =
    Flaw { kind: "crossed-area", meaning: "areas whose outline crosses itself were repaired" };
const EMPTY: Flaw = Flaw { kind: "empty-area", meaning: "areas that enclose nothing were skipped" };
const OPEN: Flaw =
    Flaw { kind: "open-area", meaning: "rings of areas that do not close were skipped" };
const INCOMPLETE: Flaw = Flaw {
    kind: "incomplete-area",
    meaning: "rings of areas with nodes or ways missing were skipped",
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Origin {
    Way(i64),
    Relation(i64),
}

impl Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Way(id) => write!(formatter, "way {id}"),
            Self::Relation(id) => write!(formatter, "relation {id}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OsmArea<'a> {
    pub origin: Origin,
    pub tags: &'a Tags,
    /// At least one. Rings may touch at points, but never cross. Areas that share a node have
    /// bit-identical points there.
    pub polygons: Vec<Polygon>,
}

/// Closed ways and multipolygon relations whose tags `wanted` accepts, in the order of [`Origin`].
pub(crate) fn areas<'a>(
    documents: &'a [Document],
    projection: &Projection,
    wanted: impl Fn(&Tags) -> bool + Sync,
    warnings: &mut Warnings,
) -> Vec<OsmArea<'a>> {
    areas_or_mended(documents, projection, wanted, |_, _| None, warnings)
}

/// As [`areas`], but `mend` may supply the polygons of an area that the extract has cut.
pub(super) fn areas_or_mended<'a>(
    documents: &'a [Document],
    projection: &Projection,
    wanted: impl Fn(&Tags) -> bool + Sync,
    mend: impl Fn(&Tags, &Outline) -> Option<(Vec<Polygon>, Flaw)> + Sync,
    warnings: &mut Warnings,
) -> Vec<OsmArea<'a>> {
    puffin::profile_function!();
    let assemble = |origin, tags: &'a Tags, outline: Outline| {
        let mended = outline.is_cut.then(|| mend(tags, &outline)).flatten();
        let (polygons, flaw) =
            mended.map_or_else(|| enclosed(&outline), |(polygons, flaw)| (polygons, Some(flaw)));
        (OsmArea { origin, tags, polygons }, flaw)
    };
    let mut assembled = Vec::new();
    for document in documents {
        let relations = document.relations.par_iter().filter_map(|relation| {
            let members = member_ways(document, relation);
            let tags = tagging::of_relation(relation, &members, &wanted)?;
            let outline = Outline::of(document, projection, &members);
            let (area, flaw) = assemble(Origin::Relation(relation.id), tags, outline);
            let repeats = members.iter().filter(|member| {
                !area.polygons.is_empty() && tagging::repeats_relation(member, tags)
            });
            let repeats: Vec<i64> = repeats.filter_map(|member| Some(member.way?.id)).collect();
            Some(((area, flaw), repeats))
        });
        let (relations, repeats): (Vec<_>, Vec<_>) = relations.unzip();
        let repeats: HashSet<i64> = repeats.into_iter().flatten().collect();
        let ways = document.ways.par_iter().filter(|way| {
            wanted(&way.tags)
                && way.tags.get("area") != Some("no")
                && is_closed(document, way)
                && !repeats.contains(&way.id)
        });
        assembled.par_extend(ways.map(|way| {
            let members = [MemberWay { way: Some(way), is_inner: false }];
            assemble(Origin::Way(way.id), &way.tags, Outline::of(document, projection, &members))
        }));
        assembled.extend(relations);
    }
    if documents.len() > 1 {
        // Documents that could not be joined may still have areas in common.
        assembled.sort_by_key(|(area, _)| area.origin);
        assembled.dedup_by(|a, b| a.0 == b.0);
    }
    for (area, flaw) in &assembled {
        flaw.iter().for_each(|&flaw| warnings.add(flaw, area.origin));
    }
    assembled.into_iter().map(|(area, _)| area).filter(|area| !area.polygons.is_empty()).collect()
}

/// What the rings of each part enclose. `label` names the whole in a warning.
pub(super) fn filled(
    parts: impl Iterator<Item = Vec<Vec<DVec2>>>,
    label: impl Display,
    warnings: &mut Warnings,
) -> Vec<Polygon> {
    let (polygons, crossings): (Vec<_>, Vec<_>) =
        parts.map(|rings| fill::even_odd_of_points(&rings)).unzip();
    let polygons: Vec<_> = polygons.into_iter().flatten().collect();
    if polygons.is_empty() {
        warnings.add(EMPTY, label);
    } else if crossings.contains(&true) {
        warnings.add(CROSSED, label);
    }
    polygons
}

struct MemberWay<'a> {
    /// `None` if the document lacks it.
    way: Option<&'a Way>,
    is_inner: bool,
}

/// Each way once, however often it is listed.
fn member_ways<'a>(document: &'a Document, relation: &Relation) -> Vec<MemberWay<'a>> {
    if !matches!(relation.tags.get("type"), Some("multipolygon" | "boundary")) {
        return Vec::new();
    }
    let mut seen = HashSet::new();
    let is_new_way = |member: &&Member| member.kind == MemberKind::Way && seen.insert(member.id);
    let ways = relation.members.iter().filter(is_new_way);
    ways.map(|member| MemberWay {
        way: document.way(member.id),
        is_inner: &*member.role == "inner",
    })
    .collect()
}

/// Two nodes in one place close a way too.
fn is_closed(document: &Document, way: &Way) -> bool {
    let [first, _, .., last] = *way.node_ids else { return false };
    let position = |id| document.node(id).map(|node| node.position);
    first == last || position(first).is_some_and(|start| Some(start) == position(last))
}

/// What the closed rings enclose, and what is wrong with the outline.
fn enclosed(outline: &Outline) -> (Vec<Polygon>, Option<Flaw>) {
    if outline.is_cut || !outline.open.is_empty() {
        let flaw = if outline.is_cut { INCOMPLETE } else { OPEN };
        return (fill::within_outer_rings(&outline.rings), Some(flaw));
    }
    let (polygons, has_crossings) = fill::even_odd(&outline.rings);
    let flaw = if polygons.is_empty() { Some(EMPTY) } else { has_crossings.then_some(CROSSED) };
    (polygons, flaw)
}

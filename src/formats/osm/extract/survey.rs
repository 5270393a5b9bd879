//! The first pass over a file, which finds the ways and relations that a box needs.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::index::SideIndex;
use super::input::Input;
use crate::bounds::{Bounds, Sides};
use crate::error::Result;
use crate::formats::osm::document::{Kinds, Revision};
use crate::formats::osm::{Document, MemberKind, Relation, Way};

/// Ids, so that every version of an object is kept if any is needed, and the newest can win.
#[derive(Default)]
pub(super) struct Needed {
    pub nodes: HashSet<i64>,
    pub ways: HashSet<i64>,
    pub relations: HashSet<i64>,
}

struct Survey<'a> {
    bounds: Bounds,
    nodes: SideIndex,
    ways: SideIndex,
    needed: &'a mut Needed,
}

/// Adds what `input` has in, across or around the box, without the nodes of the ways.
pub(super) fn add_needed(input: &mut Input, bounds: Bounds, needed: &mut Needed) -> Result<()> {
    let mut survey = Survey { bounds, nodes: <_>::default(), ways: <_>::default(), needed };
    let (mut seen, mut is_sorted) = (Kinds::empty(), true);
    input.scan(Kinds::all(), |part| {
        is_sorted &= survey.add_nodes(part) == 0 || !seen.contains(Kinds::WAYS);
        is_sorted &= part.ways.is_empty() || !seen.contains(Kinds::RELATIONS);
        seen |= part.kinds();
        if is_sorted {
            survey.add_ways(part);
            survey.add_relations(part);
        }
    })?;
    // Overpass lists ways before their nodes, so each kind needs a pass of its own.
    if !is_sorted {
        survey.ways = SideIndex::default();
        input.scan(Kinds::WAYS, |part| survey.add_ways(part))?;
        input.scan(Kinds::RELATIONS, |part| survey.add_relations(part))?;
    }
    Ok(())
}

impl Survey<'_> {
    /// Gives their number, without those that are only written inside ways.
    fn add_nodes(&mut self, part: &Document) -> usize {
        let listed = part.nodes.iter().filter(|node| node.revision != Revision::EMBEDDED);
        let mut count = 0;
        for node in listed {
            self.nodes.insert(node.id, node.position.sides(self.bounds));
            count += 1;
        }
        // Other nodes are of use only in ways.
        let tagged = part.tagged_nodes.iter().map(|tagged| tagged.node);
        let inside = tagged.filter(|node| node.position.sides(self.bounds).is_empty());
        self.needed.nodes.extend(inside.map(|node| node.id));
        count
    }

    fn add_ways(&mut self, part: &Document) {
        let embedded = part.nodes.iter().filter(|node| node.revision == Revision::EMBEDDED);
        let embedded: HashMap<_, _> =
            embedded.map(|node| (node.id, node.position.sides(self.bounds))).collect();
        let of_node = |id: &i64| embedded.get(id).copied().unwrap_or_else(|| self.nodes.get(*id));
        let of_way = |way: &Way| Sides::shared(way.node_ids.iter().map(of_node));
        let sides: Vec<_> = part.ways.par_iter().map(of_way).collect();
        for (way, sides) in part.ways.iter().zip(sides) {
            self.ways.insert(way.id, sides);
            if sides.is_empty() || is_coast_abreast(way, sides) {
                self.needed.ways.insert(way.id);
            }
        }
    }

    fn add_relations(&mut self, part: &Document) {
        for relation in &part.relations {
            let members = relation.members.iter().filter(|member| member.kind == MemberKind::Way);
            let ids = members.map(|member| member.id);
            if is_shape(relation)
                && Sides::shared(ids.clone().map(|id| self.ways.get(id))).is_empty()
            {
                self.needed.relations.insert(relation.id);
                self.needed.ways.extend(ids);
            }
        }
    }
}

/// The coast due north, east, south or west of a box tells whether the box is out at sea.
fn is_coast_abreast(way: &Way, sides: Sides) -> bool {
    sides.bits().count_ones() == 1 && way.tags.get("natural") == Some("coastline")
}

/// Routes and the borders of states are not drawn, and would bring in ways from all over the file.
fn is_shape(relation: &Relation) -> bool {
    const COVER_KEYS: [&str; 5] = ["natural", "landuse", "landcover", "leisure", "amenity"];
    match relation.tags.get("type") {
        Some("multipolygon" | "boundary") if relation.tags.get("boundary").is_some() => {
            COVER_KEYS.iter().any(|key| relation.tags.get(key).is_some())
        }
        kind => matches!(kind, Some("multipolygon" | "boundary" | "building")),
    }
}

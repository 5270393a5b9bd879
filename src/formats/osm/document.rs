//! The objects of an OpenStreetMap file, whatever its format and order.

use std::ops::Range;
use std::sync::Arc;

use glam::DVec2;
use rayon::prelude::*;

use super::Tags;
use crate::bounds::{Bounds, Sides};
use crate::formats::warning::{Flaw, Warnings};

const BAD_POSITION: Flaw =
    Flaw { kind: "bad-position", meaning: "nodes with no valid position were skipped" };

/// How many nodes lie between two of a document's signposts.
const SIGNPOST_STEP: usize = 16;

/// WGS84 in OpenStreetMap's own unit of 10⁻⁷ degrees, so that every format gives the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    lon_e7: i32,
    lat_e7: i32,
}

impl Position {
    /// Of a node whose coordinates are absent or off the globe. Settling removes those.
    pub(super) const INVALID: Self = Self { lon_e7: i32::MAX, lat_e7: i32::MAX };

    pub(super) fn from_degrees(lon: f64, lat: f64) -> Option<Self> {
        Self::from_nanodegrees(lon * 1e9, lat * 1e9)
    }

    pub(super) fn from_nanodegrees(lon: f64, lat: f64) -> Option<Self> {
        let e7 = |nanodegrees: f64| (nanodegrees / 100.0 + 0.5f64.copysign(nanodegrees)) as i32;
        (lon.abs() <= 180e9 && lat.abs() <= 90e9).then(|| Self { lon_e7: e7(lon), lat_e7: e7(lat) })
    }

    /// In degrees.
    pub fn lon_lat(self) -> DVec2 {
        DVec2::new(self.lon_e7.into(), self.lat_e7.into()) / 1e7
    }

    /// An invalid position is beyond all sides, so that it draws no way towards the box.
    pub(super) fn sides(self, bounds: Bounds) -> Sides {
        if self == Self::INVALID { Sides::all() } else { bounds.sides(self.lon_lat()) }
    }

    /// An id for a point that a file gives without one. It is the same for the same place, and
    /// below -10¹⁸, where no editor's ids reach.
    pub(super) fn stand_in_id(self) -> i64 {
        let lon = i64::from(self.lon_e7) + 1_800_000_000;
        let lat = i64::from(self.lat_e7) + 900_000_000;
        i64::MIN + (lon << 31 | lat)
    }
}

/// Decides between copies of one object: the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Revision {
    /// 0 where the file has none.
    pub version: u32,
    pub state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    /// Known only from the geometry written inside a way or relation.
    Embedded,
    Listed,
    /// Changed in an editor, which keeps the version until the upload.
    Modified,
    Deleted,
}

impl Revision {
    pub const EMBEDDED: Self = Self { version: 0, state: State::Embedded };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Node {
    pub id: i64,
    pub position: Position,
    pub(super) revision: Revision,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TaggedNode {
    pub node: Node,
    pub tags: Tags,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Way {
    pub id: i64,
    pub node_ids: Box<[i64]>,
    pub tags: Tags,
    pub(super) revision: Revision,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Relation {
    pub id: i64,
    pub members: Box<[Member]>,
    pub tags: Tags,
    pub(super) revision: Revision,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Member {
    pub kind: MemberKind,
    pub id: i64,
    pub role: Arc<str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MemberKind {
    Node,
    Way,
    Relation,
}

bitflags::bitflags! {
    /// What a part of a file holds.
    #[derive(Clone, Copy)]
    pub(super) struct Kinds: u8 {
        const NODES = 1;
        const WAYS = 2;
        const RELATIONS = 4;
        const WARNINGS = 8;
    }
}

/// Once read, each list is sorted by id and holds the newest copy of each living object.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Document {
    /// Every node, tagged or not.
    pub nodes: Vec<Node>,
    pub tagged_nodes: Vec<TaggedNode>,
    pub ways: Vec<Way>,
    pub relations: Vec<Relation>,
    /// The south-west and north-east corners of each box that the file says it was cut to.
    pub header_bounds: Vec<[Position; 2]>,
    pub warnings: Warnings,
    /// The id that starts each run of [`SIGNPOST_STEP`] nodes but the first. Unlike the nodes,
    /// these fit the processor's cache, so a search starts here.
    pub(super) signposts: Vec<i64>,
}

impl Document {
    /// The position of each node of `way`, or `None` where the document lacks the node.
    pub fn positions<'a>(&'a self, way: &'a Way) -> impl Iterator<Item = Option<Position>> + 'a {
        let mut previous = self.nodes.len() / 2;
        way.node_ids.iter().map(move |&id| {
            // Ids are sorted and distinct, so a node is no more places from the previous one than
            // their ids differ. Along a way that is mostly a few.
            let previous_id = self.nodes.get(previous)?.id;
            let places = match usize::try_from(id.abs_diff(previous_id)) {
                Ok(reach @ ..SIGNPOST_STEP) => {
                    let start =
                        if id < previous_id { previous.saturating_sub(reach) } else { previous };
                    start..self.nodes.len().min(start + reach + 1)
                }
                _ => self.run_with(id),
            };
            previous =
                places.start + self.nodes[places].binary_search_by_key(&id, |node| node.id).ok()?;
            Some(self.nodes[previous].position)
        })
    }

    /// The places between two signposts where the node is, if it is anywhere.
    fn run_with(&self, id: i64) -> Range<usize> {
        let start = SIGNPOST_STEP * self.signposts.partition_point(|&first| first <= id);
        start..self.nodes.len().min(start + SIGNPOST_STEP)
    }

    pub fn way(&self, id: i64) -> Option<&Way> {
        self.ways.binary_search_by_key(&id, |way| way.id).ok().map(|index| &self.ways[index])
    }

    pub fn node(&self, id: i64) -> Option<&Node> {
        find_node(&self.nodes, id)
    }

    pub(super) fn kinds(&self) -> Kinds {
        let mut kinds = Kinds::empty();
        kinds.set(Kinds::NODES, !self.nodes.is_empty());
        kinds.set(Kinds::WAYS, !self.ways.is_empty());
        kinds.set(Kinds::RELATIONS, !self.relations.is_empty());
        kinds.set(Kinds::WARNINGS, !self.warnings.as_slice().is_empty());
        kinds
    }

    pub(super) fn push_node(&mut self, node: Node, tags: Tags) {
        self.nodes.push(node);
        if !tags.is_empty() {
            self.tagged_nodes.push(TaggedNode { node, tags });
        }
    }

    pub(super) fn push_embedded_node(&mut self, id: i64, position: Position) {
        self.nodes.push(Node { id, position, revision: Revision::EMBEDDED });
    }

    pub(super) fn append(&mut self, later: Self) {
        self.nodes.extend(later.nodes);
        self.tagged_nodes.extend(later.tagged_nodes);
        self.ways.extend(later.ways);
        self.relations.extend(later.relations);
        self.header_bounds.extend(later.header_bounds);
        self.warnings.merge(&later.warnings);
    }

    /// Sorts, keeps one copy of each object, and drops the deleted and the unplaced.
    pub(super) fn settle(&mut self) {
        puffin::profile_function!();
        // Overpass repeats objects as bare skeletons with no version, so the fuller copy wins a tie.
        keep_best(&mut self.nodes, |node| {
            let is_usable = node.position != Position::INVALID;
            (node.id, is_usable || node.revision.state == State::Deleted, node.revision)
        });
        keep_best(&mut self.tagged_nodes, |tagged| (tagged.node.id, tagged.node.revision, ()));
        keep_best(&mut self.ways, |way| {
            (way.id, way.revision, (!way.tags.is_empty(), way.node_ids.len()))
        });
        keep_best(&mut self.relations, |relation| {
            (relation.id, relation.revision, (!relation.tags.is_empty(), relation.members.len()))
        });

        self.ways.retain(|way| way.revision.state != State::Deleted);
        self.relations.retain(|relation| relation.revision.state != State::Deleted);
        self.nodes.retain(|node| {
            let is_alive = node.revision.state != State::Deleted;
            if is_alive && node.position == Position::INVALID {
                self.warnings.add(BAD_POSITION, format_args!("node {}", node.id));
            }
            is_alive && node.position != Position::INVALID
        });
        self.tagged_nodes.retain_mut(|tagged| {
            let Some(&newest) = find_node(&self.nodes, tagged.node.id) else { return false };
            let are_tags_current = tagged.node.revision >= newest.revision;
            tagged.node = newest;
            are_tags_current
        });
        self.signposts =
            self.nodes.iter().step_by(SIGNPOST_STEP).skip(1).map(|node| node.id).collect();
    }
}

fn find_node(nodes: &[Node], id: i64) -> Option<&Node> {
    nodes.binary_search_by_key(&id, |node| node.id).ok().map(|index| &nodes[index])
}

/// Sorts by `key`, which starts with the id, and keeps the last object of each id.
fn keep_best<T: Send, A: Ord, B: Ord>(
    objects: &mut Vec<T>,
    key: impl Fn(&T) -> (i64, A, B) + Sync,
) {
    if objects.is_sorted_by(|a, b| key(a).0 < key(b).0) {
        return;
    }
    objects.par_sort_by_key(&key);
    objects.dedup_by(|later, kept| {
        let is_copy = key(later).0 == key(kept).0;
        if is_copy {
            std::mem::swap(later, kept);
        }
        is_copy
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_way_finds_its_nodes_however_far_apart_their_ids_are() {
        for count in [0, 1, 16, 17, 100] {
            let mut document = Document::default();
            for number in 0..count {
                let position = Position { lon_e7: number, lat_e7: 0 };
                document.push_embedded_node((number * number / 8 + number - 50).into(), position);
            }
            document.settle();
            let strides = [1, 7, 331].into_iter();
            let ids =
                strides.flat_map(|stride| (0..1499).map(move |step| step * stride % 1499 - 60));
            let node_ids = ids.clone().chain(ids.rev()).chain([i64::MIN, i64::MAX]).collect();
            let way = Way { id: 1, node_ids, tags: Tags::default(), revision: Revision::EMBEDDED };
            let expected = way.node_ids.iter().map(|&id| Some(document.node(id)?.position));
            assert!(document.positions(&way).eq(expected), "{count} nodes");
        }
    }
}

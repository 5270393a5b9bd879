//! Whether a relation's tags are on it, on its ways, or on both.

use super::MemberWay;
use crate::formats::osm::{Relation, Tags};

/// Keys that say what kind of thing an area is.
const FEATURE_KEYS: [&str; 21] = [
    "aeroway",
    "amenity",
    "area:highway",
    "boundary",
    "building",
    "building:part",
    "highway",
    "historic",
    "landcover",
    "landuse",
    "leisure",
    "man_made",
    "military",
    "natural",
    "place",
    "power",
    "public_transport",
    "railway",
    "shop",
    "tourism",
    "waterway",
];
/// Keys that say nothing of how an area looks.
const REMARK_KEYS: [&str; 6] = ["type", "name", "source", "created_by", "note", "fixme"];

/// The relation's own tags, or as in older extracts those that its outer ways agree on.
pub(super) fn of_relation<'a>(
    relation: &'a Relation,
    members: &[MemberWay<'a>],
    wanted: impl Fn(&Tags) -> bool,
) -> Option<&'a Tags> {
    if members.is_empty() {
        return None;
    }
    if wanted(&relation.tags) {
        return Some(&relation.tags);
    }
    if relation.tags.get("type") != Some("multipolygon")
        || FEATURE_KEYS.iter().any(|key| relation.tags.get(key).is_some())
    {
        return None;
    }
    let mut outer =
        members.iter().filter(|member| !member.is_inner).filter_map(|member| member.way);
    let tags = &outer.next()?.tags;
    (wanted(tags) && outer.all(|way| is_same_feature(tags, &way.tags))).then_some(tags)
}

/// Whether a member only says again what its relation says, and so is no area of its own.
pub(super) fn repeats_relation(member: &MemberWay, relation_tags: &Tags) -> bool {
    let Some(tags) = member.way.map(|way| &way.tags) else { return false };
    if member.is_inner {
        says_no_more(tags, relation_tags) && says_no_more(relation_tags, tags)
    } else if tags.get("building:part").is_some() {
        // Parts at different heights share their outlines.
        says_no_more(tags, relation_tags)
    } else {
        is_same_feature(tags, relation_tags) || says_no_more(tags, relation_tags)
    }
}

fn is_same_feature(a: &Tags, b: &Tags) -> bool {
    FEATURE_KEYS.iter().all(|key| a.get(key) == b.get(key))
}

fn says_no_more(tags: &Tags, than: &Tags) -> bool {
    tags.iter().all(|(key, value)| REMARK_KEYS.contains(&key) || than.get(key) == Some(value))
}

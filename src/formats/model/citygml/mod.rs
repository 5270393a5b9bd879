//! CityGML 1, 2 and 3.

mod appearance;
mod family;
mod geometry;
mod links;
mod points;
mod tree;

use std::collections::HashMap;

use self::appearance::Appearances;
use self::family::{Family, Geometry};
use self::geometry::Walk;
use self::tree::{Element, Tree};
use super::Feature;
use super::draft::{Draft, Outcome};
use super::frame::Frame;
use super::level::Member;
use crate::error::Result;
use crate::formats::source::Source;

/// Properties whose objects are features of their own.
const MEMBERSHIPS: [&str; 6] = [
    "cityObjectMember",
    "featureMember",
    "featureMembers",
    "member",
    "groupMember",
    "reliefComponent",
];
/// Members that have no geometry of their own.
const COLLECTIONS: [&str; 5] =
    ["CityModel", "FeatureCollection", "Role", "ReliefFeature", "Appearance"];

pub(super) fn read(source: Source, draft: &mut Draft) -> Result<()> {
    let tree = Tree::read(draft.path, source)?;
    draft.expect_points(links::linked_points(&tree))?;
    let appearances = Appearances::gather(&tree, draft);
    let common_system = tree.elements().find_map(system_name);
    let mut frames = HashMap::new();
    let memberships = tree.elements().filter(|it| MEMBERSHIPS.contains(&it.name()));
    for (object, number) in memberships.flat_map(Element::children).zip(1..) {
        let id = object.attribute("id");
        let id = id.map_or_else(|| format!("{} {number}", object.name()), str::to_owned);
        let Family { mut members, attributes, .. } = match object.name() {
            name if COLLECTIONS.contains(&name) => continue,
            _ => Family::of(object, draft),
        };
        draft.choose_level(&id, &mut members);
        let geometries = members.iter().flat_map(|it| &it.geometries).map(|(_, it)| it.property);
        let elements = geometries.flat_map(Element::subtree);
        let has_geometry = elements.clone().next().is_some();
        if !has_geometry && object.name() == "CityObjectGroup" {
            continue;
        }
        let system = elements.clone().chain(object.subtree()).find_map(system_name);
        let system = system.or(common_system);
        if has_geometry && !frames.contains_key(&system) {
            frames.insert(system, frame(system, elements.chain(object.subtree()), draft)?);
        }
        let frame = frames.get(&system).cloned().unwrap_or_default();
        let read = add_members(&members, Walk::new(&id, &appearances, &frame, draft));
        let name = object.child("name").map(|name| name.text().to_owned());
        let kind = Some(object.name().to_owned());
        let name = name.filter(|name| !name.is_empty());
        draft.end_feature(
            Feature { id, name, kind, attributes, surfaces: vec![] },
            &frame,
            read,
        )?;
    }
    Ok(())
}

/// Thematic surfaces go first, so that a polygon which a solid has too keeps its type.
fn add_members(members: &[Member<Geometry>], mut walk: Walk) -> Outcome<()> {
    let has = |member: &Member<Geometry>, kind: &str| {
        member.geometries.iter().any(|(_, geometry)| geometry.kind == Some(kind))
    };
    let has_lanes = members.iter().any(|member| has(member, "TrafficArea"));
    let mut geometries = Vec::new();
    for member in members {
        let has_hull = has(member, "WallSurface") && has(member, "RoofSurface");
        for &(_, Geometry { property, kind }) in &member.geometries {
            let is_solid = property.name().ends_with("Solid");
            let is_copy = (has_hull && is_solid) || (has_lanes && kind.is_none());
            geometries.push((property, kind, is_copy));
        }
    }
    geometries.sort_by_key(|(_, kind, _)| kind.is_none());
    geometries
        .into_iter()
        .try_for_each(|(property, kind, is_copy)| walk.add(property, kind, is_copy))
}

fn is_in_template(element: Element) -> bool {
    element.lineage().any(|it| matches!(it.name(), "relativeGMLGeometry" | "relativeGeometry"))
}

/// Exporters from CAD name a local system, which is as good as none.
fn system_name(element: Element<'_>) -> Option<&str> {
    let name = element.attribute("srsName")?;
    let lowercase = name.to_ascii_lowercase();
    let is_local = name.is_empty()
        || name.starts_with('#')
        || ["local", "unknown"].iter().any(|word| lowercase.contains(word));
    (!is_local && !is_in_template(element)).then_some(name)
}

fn frame<'a>(
    name: Option<&str>,
    elements: impl Iterator<Item = Element<'a>>,
    draft: &mut Draft,
) -> Result<Frame> {
    let Some(crs) = draft.crs(name)? else { return Ok(Frame::default()) };
    let name = name.unwrap_or_default().to_ascii_lowercase();
    let is_north_first = match crs.is_geographic() {
        // By convention, only URNs and OGC's URLs promise the authority's order.
        true => (name.starts_with("urn:") || name.contains("/def/crs")) && !name.contains("crs84"),
        false => !name.is_empty() && crs.is_japanese_plane(),
    };
    let lists = elements.filter(|it| it.children().next().is_none() && !is_in_template(*it));
    Ok(Frame::new(crs, is_north_first, lists.flat_map(points::points).flatten()))
}

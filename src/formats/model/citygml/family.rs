//! Gathers a top-level object's parts, geometries and attributes.
//!
//! GML alternates objects and their properties, which lets one walk serve every thematic module.

use std::collections::HashSet;

use super::geometry::has_surfaces;
use super::tree::Element;
use crate::formats::model::draft::{DANGLING, Draft};
use crate::formats::model::level::{Level, Member, Role};

/// Properties that hold something other than a piece of the object.
const FOREIGN: [&str; 8] = [
    "appearance",
    "address",
    "generalizesTo",
    "relatedTo",
    "parent",
    "predecessor",
    "successor",
    "groupMember",
];

#[derive(Clone, Copy)]
pub(super) struct Geometry<'a> {
    pub property: Element<'a>,
    /// The type of the thematic surface or fitting that has it.
    pub kind: Option<&'a str>,
}

#[derive(Default)]
pub(super) struct Family<'a> {
    pub members: Vec<Member<Geometry<'a>>>,
    pub attributes: Vec<(String, String)>,
    keys: HashSet<&'a str>,
}

impl<'a> Family<'a> {
    pub fn of(root: Element<'a>, draft: &mut Draft) -> Self {
        let mut family = Self::default();
        let mut seen = HashSet::from([root.index]);
        let mut objects = vec![(root, family.add_member(Role::Whole), None)];
        let mut next = 0;
        while let Some(&(object, member, kind)) = objects.get(next) {
            next += 1;
            for property in object.children().filter(|it| !FOREIGN.contains(&it.name())) {
                if let Some(level) = level(object, property) {
                    let geometry = has_surfaces(property).then_some(Geometry { property, kind });
                    family.members[member].geometries.extend(geometry.map(|it| (level, it)));
                    continue;
                }
                if object.index == root.index || object.name().ends_with("Part") {
                    family.add_attribute(property);
                }
                for child in property.children().chain(linked_piece(property, draft)) {
                    let name = child.name();
                    let is_thematic = name.ends_with("Surface") || name.ends_with("TrafficArea");
                    objects.push(match Role::of_child(name).filter(|_| seen.insert(child.index)) {
                        None => continue,
                        Some(Role::Part) if is_thematic => (child, member, Some(name)),
                        Some(Role::Part) => (child, family.add_member(Role::Part), None),
                        // Version 3 has `WindowSurface` for what was `Window`.
                        Some(role) => {
                            (child, family.add_member(role), Some(name.trim_end_matches("Surface")))
                        }
                    });
                }
            }
        }
        family
    }

    fn add_member(&mut self, role: Role) -> usize {
        self.members.push(Member { role, geometries: Vec::new() });
        self.members.len() - 1
    }

    fn add_attribute(&mut self, property: Element<'a>) {
        let text = |element: Element<'a>, name| element.child(name).map(Element::text);
        let pair = match property.children().next() {
            None => Some((property.name(), property.text())),
            Some(generic) if property.name() == "genericAttribute" => {
                text(generic, "name").zip(text(generic, "value"))
            }
            Some(_) => property.attribute("name").zip(text(property, "value")),
        };
        if let Some((key, value)) = pair
            && !value.is_empty()
            && self.keys.insert(key)
        {
            self.attributes.push((key.to_owned(), value.to_owned()));
        }
    }
}

/// `None` for a property that is not a geometry.
fn level(object: Element, property: Element) -> Option<Level> {
    if property.name() == "tin" {
        return Some(
            object.child("lod").and_then(|it| Level::parse(it.text())).unwrap_or_default(),
        );
    }
    Level::parse(property.name().strip_prefix("lod")?.get(..1)?)
}

/// Whether a link here is to a piece of the object. Others lead to neighbours, or to code lists.
pub(super) fn is_piece(property: Element) -> bool {
    const PIECES: [&str; 9] = [
        "boundedBy",
        "boundary",
        "opening",
        "filling",
        "Surface",
        "Part",
        "Installation",
        "Area",
        "section",
    ];
    PIECES.iter().any(|end| property.name().ends_with(end))
}

fn linked_piece<'a>(property: Element<'a>, draft: &mut Draft) -> Option<Element<'a>> {
    let link = property.attribute("href").filter(|_| is_piece(property))?;
    let piece = property.resolve(link);
    if piece.is_none() {
        draft.warn(DANGLING, link);
    }
    piece
}

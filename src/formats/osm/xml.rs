//! `.osm` XML as the API, JOSM, Overpass and the usual tools write it, streamed.

use std::borrow::Cow;
use std::collections::HashSet;
use std::mem::take;
use std::path::Path;
use std::sync::Arc;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::document::{Member, MemberKind, Node, Relation, Revision, State};
use super::{Document, Position, Tags, Way};
use crate::error::{Error, Result};
use crate::formats::source::Source;
use crate::formats::warning::{Flaw, REMARK, excerpt};
use crate::formats::xml_text::{BareAmpersand, malformed, read_events};

const MAX_DEPTH: usize = 64;
/// A part is handed over once it has this many elements.
const PART_ELEMENTS: usize = 1 << 16;
/// Stands for a bare `<nd/>`, which Overpass writes for a node outside the box asked for.
const ABSENT_NODE_ID: i64 = i64::MAX;

const UNKNOWN_ELEMENT: Flaw =
    Flaw { kind: "unknown-element", meaning: "unknown XML elements were passed over" };

/// An element that has started and not yet ended.
#[derive(Clone, Copy)]
enum Open {
    Osm,
    Node(Node),
    Way(i64, Revision),
    Relation(i64, Revision),
    Member(MemberKind, i64),
    Remark,
    Ignored,
}

#[derive(Default)]
struct Parser {
    document: Document,
    open: Vec<Open>,
    has_root: bool,
    /// Whether an earlier part had nodes or ways.
    has_data: bool,
    part_elements: usize,
    strings: HashSet<Arc<str>>,
    remark: String,
    // The children of the open object.
    tags: Vec<(Arc<str>, Arc<str>)>,
    node_ids: Vec<i64>,
    members: Vec<Member>,
}

/// Gives the file in parts that are not settled. No object is split between two.
pub(super) fn scan(path: &Path, source: Source, mut visit: impl FnMut(Document)) -> Result<()> {
    let mut parser = Parser::default();
    read_events(path, source, BareAmpersand::Refuse, |event| {
        parser.handle(event)?;
        if parser.open.len() == 1 && parser.part_elements >= PART_ELEMENTS {
            visit(parser.take_part());
        }
        Ok(())
    })?;
    parser.finish().map(visit).map_err(|cause| Error::in_file(path, cause))
}

impl Parser {
    fn handle(&mut self, event: Event) -> Result<()> {
        let is_in_remark = matches!(self.open.last(), Some(Open::Remark));
        match event {
            Event::Start(element) => self.start(&element)?,
            Event::Empty(element) => self.start(&element).map(|()| self.end())?,
            Event::End(_) => self.end(),
            Event::Text(text) if is_in_remark => self.remark += &text.xml10_content(),
            Event::CData(text) if is_in_remark => self.remark += &text.xml10_content(),
            Event::GeneralRef(name) if is_in_remark => {
                let entity = format!("&{};", name.xml10_content());
                self.remark += &quick_xml::escape::unescape(&entity).map_err(malformed)?;
            }
            Event::Eof if !self.open.is_empty() => {
                return Err(Error::new(
                    "the file ends before </osm>; it may be an unfinished download",
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, element: &BytesStart) -> Result<()> {
        if self.open.len() == MAX_DEPTH {
            return Err(Error::new(format!("elements are nested more than {MAX_DEPTH} deep")));
        }
        let name = element.local_name().into_inner();
        let open = match (self.open.last().copied(), name) {
            (None, _) => self.root(element)?,
            (Some(Open::Osm), "node" | "way" | "relation") => object(element)?,
            (Some(Open::Node(_) | Open::Way(..) | Open::Relation(..)), "tag") => {
                self.tag(element)?
            }
            (Some(Open::Way(..) | Open::Member(MemberKind::Way, _)), "nd") => self.nd(element)?,
            (Some(Open::Relation(..)), "member") => self.member(element)?,
            (Some(Open::Osm), "bounds" | "bound") => self.bounds(element)?,
            (Some(Open::Osm), "remark" | "error") => Open::Remark,
            (Some(Open::Ignored), "tag") => Open::Ignored,
            (_, "osm" | "node" | "way" | "relation" | "tag" | "nd" | "member") => {
                return Err(Error::new(format!("<{name}> does not belong here")));
            }
            (Some(Open::Ignored), _)
            | (_, "note" | "meta" | "bounds" | "center" | "count" | "area" | "changeset") => {
                Open::Ignored
            }
            _ => {
                self.document.warnings.add(UNKNOWN_ELEMENT, format_args!("<{name}>"));
                Open::Ignored
            }
        };
        self.open.push(open);
        self.part_elements += 1;
        Ok(())
    }

    fn end(&mut self) {
        let document = &mut self.document;
        match self.open.pop() {
            Some(Open::Node(node)) => document.push_node(node, self.tags.drain(..).collect()),
            Some(Open::Way(id, revision)) => {
                let node_ids = self.node_ids.drain(..).collect();
                document.ways.push(Way {
                    id,
                    node_ids,
                    tags: self.tags.drain(..).collect(),
                    revision,
                });
            }
            Some(Open::Relation(id, revision)) => {
                let (members, tags) =
                    (take(&mut self.members).into(), self.tags.drain(..).collect());
                document.relations.push(Relation { id, members, tags, revision });
            }
            Some(Open::Member(_, id)) if !self.node_ids.is_empty() => {
                let (node_ids, revision) = (self.node_ids.drain(..).collect(), Revision::EMBEDDED);
                document.ways.push(Way { id, node_ids, tags: Tags::default(), revision });
            }
            Some(Open::Remark) => self.remark.push(' '),
            _ => {}
        }
    }

    fn take_part(&mut self) -> Document {
        self.has_data |= !self.document.nodes.is_empty() || !self.document.ways.is_empty();
        self.part_elements = 0;
        // Or the text of parts that have been dropped would pile up here.
        self.strings.clear();
        take(&mut self.document)
    }

    fn finish(mut self) -> Result<Document> {
        let mut document = self.take_part();
        let remark = excerpt(&self.remark);
        if !self.has_root {
            return Err(Error::new("there is no <osm> element"));
        }
        if !remark.is_empty() {
            if !self.has_data {
                return Err(Error::new(format!("there is no data, only the remark: {remark}")));
            }
            document.warnings.add(REMARK, remark);
        }
        Ok(document)
    }

    fn root(&mut self, element: &BytesStart) -> Result<Open> {
        let cause = match element.local_name().into_inner() {
            "osm" => match attributes(element, ["version"])?[0].as_deref().map(str::trim) {
                Some("0.6") => {
                    self.has_root = true;
                    return Ok(Open::Osm);
                }
                Some(version) => {
                    format!("this is OSM XML version {version:?}; only 0.6 can be read")
                }
                None => "<osm> lacks version=\"0.6\"".into(),
            },
            "osmChange" => "this is a change file; apply it with `osmium apply-changes`".into(),
            name => format!("expected <osm>, but found <{}>", excerpt(name)),
        };
        Err(Error::new(cause))
    }

    fn tag(&mut self, element: &BytesStart) -> Result<Open> {
        let [Some(key), value] = attributes(element, ["k", "v"])? else {
            return Err(Error::new("<tag> lacks k"));
        };
        let tag = (self.intern(&key), self.intern(&value.unwrap_or_default()));
        self.tags.push(tag);
        Ok(Open::Ignored)
    }

    fn nd(&mut self, element: &BytesStart) -> Result<Open> {
        let [id, lon, lat] = attributes(element, ["ref", "lon", "lat"])?;
        let position = position(lon.as_deref(), lat.as_deref());
        let id = match id {
            Some(_) => integer(element, "ref", id)?,
            None => position.map_or(ABSENT_NODE_ID, Position::stand_in_id),
        };
        if let Some(position) = position {
            self.document.push_embedded_node(id, position);
        }
        self.node_ids.push(id);
        Ok(Open::Ignored)
    }

    fn member(&mut self, element: &BytesStart) -> Result<Open> {
        let [kind, id, role, lon, lat] =
            attributes(element, ["type", "ref", "role", "lon", "lat"])?;
        let kind = match kind.as_deref() {
            Some("node") => MemberKind::Node,
            Some("way") => MemberKind::Way,
            Some("relation") => MemberKind::Relation,
            _ => return Err(Error::new("<member> needs a type of node, way or relation")),
        };
        let id = integer(element, "ref", id)?;
        if let (MemberKind::Node, Some(position)) = (kind, position(lon.as_deref(), lat.as_deref()))
        {
            self.document.push_embedded_node(id, position);
        }
        let role = self.intern(&role.unwrap_or_default());
        self.members.push(Member { kind, id, role });
        Ok(Open::Member(kind, id))
    }

    fn bounds(&mut self, element: &BytesStart) -> Result<Open> {
        let [old_box, edges @ ..] =
            attributes(element, ["box", "minlat", "minlon", "maxlat", "maxlon"])?;
        // Older Osmosis writes the four numbers in one attribute.
        let mut listed = old_box.iter().flat_map(|edges| edges.split(','));
        let [south, west, north, east] =
            edges.each_ref().map(|edge| edge.as_deref().or(listed.next()));
        let corners = position(west, south).zip(position(east, north));
        self.document.header_bounds.extend(corners.map(<[Position; 2]>::from));
        Ok(Open::Ignored)
    }

    fn intern(&mut self, text: &str) -> Arc<str> {
        self.strings.get(text).cloned().unwrap_or_else(|| {
            let shared = Arc::<str>::from(text);
            self.strings.insert(Arc::clone(&shared));
            shared
        })
    }
}

fn object(element: &BytesStart) -> Result<Open> {
    let [id, lon, lat, version, visible, action] =
        attributes(element, ["id", "lon", "lat", "version", "visible", "action"])?;
    let id = integer(element, "id", id)?;
    let state = match (visible.as_deref(), action.as_deref()) {
        (Some("false"), _) | (_, Some("delete")) => State::Deleted,
        (_, Some("modify")) => State::Modified,
        _ => State::Listed,
    };
    let version = version.and_then(|text| text.trim().parse().ok()).unwrap_or(0);
    let revision = Revision { version, state };
    Ok(match element.local_name().into_inner() {
        "node" => {
            let position = position(lon.as_deref(), lat.as_deref()).unwrap_or(Position::INVALID);
            Open::Node(Node { id, position, revision })
        }
        "way" => Open::Way(id, revision),
        _ => Open::Relation(id, revision),
    })
}

/// The values of the attributes called `names`, found in one pass.
fn attributes<'a, const N: usize>(
    element: &'a BytesStart,
    names: [&str; N],
) -> Result<[Option<Cow<'a, str>>; N]> {
    let mut values = [const { None }; N];
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(malformed)?;
        if let Some(index) = names.iter().position(|name| *name == attribute.key.into_inner()) {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
            if values[index].replace(value).is_some() {
                return Err(malformed(format!("{} is given twice", names[index])));
            }
        }
    }
    Ok(values)
}

fn integer(element: &BytesStart, attribute: &str, value: Option<Cow<str>>) -> Result<i64> {
    let name = element.local_name().into_inner();
    let value = value.ok_or_else(|| Error::new(format!("<{name}> lacks {attribute}")))?;
    value.trim().parse().map_err(|_| {
        let value = excerpt(&value);
        Error::new(format!("the {attribute} of <{name}> is {value:?}, not a 64-bit whole number"))
    })
}

fn position(lon: Option<&str>, lat: Option<&str>) -> Option<Position> {
    Position::from_degrees(lon?.trim().parse().ok()?, lat?.trim().parse().ok()?)
}

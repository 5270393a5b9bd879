//! A whole XML document in three flat lists, since a link may point anywhere in it.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::error::{Error, Result};
use crate::formats::source::Source;
use crate::formats::xml_text::{BareAmpersand, malformed, read_events};

/// Of elements, and of the links that are followed.
pub(super) const MAX_DEPTH: usize = 128;
/// A compressed file could otherwise unpack without end. Both keep offsets within 32 bits.
const MAX_TEXT_BYTES: usize = 3 << 30;
const MAX_ELEMENTS: usize = 200_000_000;

/// Names are without their prefixes, which makes all versions and extensions look alike.
#[derive(Default)]
pub(super) struct Tree {
    /// Each before its descendants.
    nodes: Vec<Node>,
    /// The name and the value of each.
    attributes: Vec<(Range<u32>, Range<u32>)>,
    text: String,
    /// The nodes that have an id, sorted by it.
    identified: Vec<u32>,
}

struct Node {
    name: Range<u32>,
    attributes: Range<u32>,
    /// Empty if there are children.
    text: Range<u32>,
    parent: Option<u32>,
    /// The node after its last descendant.
    end: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    tree: &'a Tree,
    pub index: u32,
}

#[derive(Default)]
struct Parser {
    tree: Tree,
    open: Vec<u32>,
    names: HashMap<String, Range<u32>>,
}

impl Tree {
    pub fn read(path: &Path, source: Source) -> Result<Self> {
        let mut parser = Parser::default();
        read_events(path, source, BareAmpersand::Allow, |event| parser.handle(event))?;
        let mut tree = parser.tree;
        let with_id = |element: Element<'_>| element.attribute("id").map(|_| element.index);
        let mut identified: Vec<_> = tree.elements().filter_map(with_id).collect();
        identified.sort_by_cached_key(|&index| tree.element(index).attribute("id"));
        tree.identified = identified;
        Ok(tree)
    }

    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        (0..self.nodes.len() as u32).map(|index| self.element(index))
    }

    fn element(&self, index: u32) -> Element<'_> {
        Element { tree: self, index }
    }

    fn str(&self, range: &Range<u32>) -> &str {
        &self.text[range.start as usize..range.end as usize]
    }

    fn store(&mut self, text: &str) -> Range<u32> {
        let start = self.text.len() as u32;
        self.text += text;
        start..self.text.len() as u32
    }
}

impl Parser {
    fn handle(&mut self, event: Event) -> Result<()> {
        let Tree { text, nodes, attributes, .. } = &self.tree;
        if text.len() > MAX_TEXT_BYTES || nodes.len().max(attributes.len()) > MAX_ELEMENTS {
            return Err(Error::new(format!(
                "the file has more than {} GiB of text or {MAX_ELEMENTS} elements or attributes; \
                 split it into tiles",
                MAX_TEXT_BYTES >> 30
            )));
        }
        match event {
            Event::Start(element) => self.start(&element)?,
            Event::Empty(element) => self.start(&element).map(|()| self.end())?,
            Event::End(_) => self.end(),
            Event::Text(text) => self.add_text(&text.xml10_content()),
            Event::CData(text) => self.add_text(&text.xml10_content()),
            Event::GeneralRef(name) => {
                let entity = format!("&{};", name.xml10_content());
                self.add_text(&quick_xml::escape::unescape(&entity).unwrap_or((&entity).into()));
            }
            Event::Eof if !self.open.is_empty() || self.tree.nodes.is_empty() => {
                return Err(Error::new("the file ends before </CityModel>; it may be unfinished"));
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, element: &BytesStart) -> Result<()> {
        if self.open.len() == MAX_DEPTH {
            return Err(Error::new(format!("elements are nested more than {MAX_DEPTH} deep")));
        }
        if let Some(parent) = self.open_leaf() {
            parent.text.end = parent.text.start;
            let length = parent.text.start as usize;
            self.tree.text.truncate(length);
        }
        let first_attribute = self.tree.attributes.len() as u32;
        for attribute in element.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            let name = self.name(attribute.key.local_name().into_inner());
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = self.tree.store(value.as_deref().unwrap_or(&attribute.value).trim());
            self.tree.attributes.push((name, value));
        }
        let node = Node {
            name: self.name(element.local_name().into_inner()),
            attributes: first_attribute..self.tree.attributes.len() as u32,
            text: self.tree.store(""),
            parent: self.open.last().copied(),
            end: 0,
        };
        self.open.push(self.tree.nodes.len() as u32);
        self.tree.nodes.push(node);
        Ok(())
    }

    fn end(&mut self) {
        if let Some(index) = self.open.pop() {
            self.tree.nodes[index as usize].end = self.tree.nodes.len() as u32;
        }
    }

    fn add_text(&mut self, text: &str) {
        if let Some(node) = self.open_leaf() {
            node.text.end += text.len() as u32;
            self.tree.text += text;
        }
    }

    /// The open element, if it has no children so far.
    fn open_leaf(&mut self) -> Option<&mut Node> {
        let is_last = *self.open.last()? as usize + 1 == self.tree.nodes.len();
        self.tree.nodes.last_mut().filter(|_| is_last)
    }

    fn name(&mut self, name: &str) -> Range<u32> {
        self.names.get(name).cloned().unwrap_or_else(|| {
            self.names.entry(name.to_owned()).or_insert(self.tree.store(name)).clone()
        })
    }
}

impl<'a> Element<'a> {
    fn node(self) -> &'a Node {
        &self.tree.nodes[self.index as usize]
    }

    pub fn name(self) -> &'a str {
        self.tree.str(&self.node().name)
    }

    pub fn text(self) -> &'a str {
        self.tree.str(&self.node().text).trim()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        let Range { start, end } = self.node().attributes;
        let mut attributes = self.tree.attributes[start as usize..end as usize].iter();
        attributes.find(|(key, _)| self.tree.str(key) == name).map(|(_, it)| self.tree.str(it))
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside = move |index| (index < self.node().end).then(|| self.tree.element(index));
        std::iter::successors(inside(self.index + 1), move |child| inside(child.node().end))
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.name() == name)
    }

    /// It and its descendants.
    pub fn subtree(self) -> impl Iterator<Item = Self> + Clone {
        (self.index..self.node().end).map(|index| self.tree.element(index))
    }

    /// It and its ancestors.
    pub fn lineage(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |it| Some(it.tree.element(it.node().parent?)))
    }

    /// What a link at this element points to. Merged files repeat ids, so the closest kin wins.
    pub fn resolve(self, link: &str) -> Option<Self> {
        let id = Some(link.rsplit('#').next()?);
        let Tree { identified, .. } = self.tree;
        let id_of = |index: u32| self.tree.element(index).attribute("id");
        let after = identified.partition_point(|&index| (id_of(index), index) < (id, self.index));
        let neighbours = &identified[after.saturating_sub(1)..identified.len().min(after + 1)];
        let found = self.lineage().find_map(|kin| {
            let is_inside = |index: &&u32| (kin.index..kin.node().end).contains(index);
            neighbours.iter().filter(is_inside).find(|&&index| id_of(index) == id)
        });
        Some(self.tree.element(*found?))
    }
}

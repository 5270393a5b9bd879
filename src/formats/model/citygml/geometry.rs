//! Follows GML's geometries and links down to their polygons.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use glam::{DMat4, DVec3};

use super::appearance::Appearances;
use super::points::{numbers, points};
use super::tree::{Element, MAX_DEPTH};
use crate::formats::model::draft::{BAD_UVS, DANGLING, Draft, Outcome, Polygon};
use crate::formats::model::frame::Frame;

/// Whether a geometry may have polygons, and not only points and lines.
pub(super) fn has_surfaces(geometry: Element) -> bool {
    geometry.subtree().any(|it| is_polygon(it) || it.attribute("href").is_some())
}

fn is_polygon(element: Element) -> bool {
    matches!(element.name(), "Polygon" | "PolygonPatch" | "Triangle" | "Rectangle")
}

/// Adds the polygons of one feature, each once.
pub(super) struct Walk<'a, 'b> {
    id: &'a str,
    appearances: &'a Appearances<'a>,
    frame: &'a Frame,
    draft: &'a mut Draft<'b>,
    drawn: HashSet<u64>,
    // Of the geometry that is being walked.
    kind: Option<Arc<str>>,
    /// The targets of links, and whether they were reversed.
    followed: HashSet<(u32, bool)>,
    /// The elements that led here.
    trail: Vec<u32>,
}

/// What a geometry hands down to its members.
#[derive(Clone, Copy)]
struct State<'a> {
    is_reversed: bool,
    /// Whether polygons are passed over until a link is followed.
    needs_link: bool,
    /// For a template: where it stands, and its matrix.
    instance: Option<&'a (DVec3, DMat4)>,
}

impl<'a, 'b> Walk<'a, 'b> {
    pub fn new(
        id: &'a str,
        appearances: &'a Appearances<'a>,
        frame: &'a Frame,
        draft: &'a mut Draft<'b>,
    ) -> Self {
        let (drawn, followed, trail) = Default::default();
        Self { id, appearances, frame, draft, drawn, kind: None, followed, trail }
    }

    /// If `is_copy`, the polygons written inside `geometry` are known to repeat others.
    pub fn add(&mut self, geometry: Element, kind: Option<&str>, is_copy: bool) -> Outcome<()> {
        self.kind = kind.map(Arc::from);
        self.followed.clear();
        self.visit(geometry, State { is_reversed: false, needs_link: is_copy, instance: None })
    }

    fn visit(&mut self, element: Element, state: State) -> Outcome<()> {
        if self.trail.len() == MAX_DEPTH {
            return Err(format!("its geometry is nested more than {MAX_DEPTH} deep"));
        }
        self.draft.spend(1)?;
        self.trail.push(element.index);
        let is_flip = element.attribute("orientation") == Some("-");
        let state = State { is_reversed: state.is_reversed ^ is_flip, ..state };
        match (element.name(), element.attribute("href")) {
            // A solid's cavities.
            ("interior", _) => {}
            (_, Some(link)) if element.children().next().is_none() => {
                self.follow(element, link, state)?;
            }
            ("ImplicitGeometry", _) => self.instance(element, state)?,
            _ if is_polygon(element) && state.needs_link => {}
            _ if is_polygon(element) => self.polygon(element, state)?,
            _ => element.children().try_for_each(|child| self.visit(child, state))?,
        }
        self.trail.pop();
        Ok(())
    }

    fn follow(&mut self, from: Element, link: &str, state: State) -> Outcome<()> {
        let Some(target) = from.resolve(link) else {
            self.draft.warn(DANGLING, format_args!("{link} of {}", self.id));
            return Ok(());
        };
        let is_virtual = target.lineage().any(|it| it.name().ends_with("ClosureSurface"));
        if is_virtual
            || self.trail.contains(&target.index)
            || !self.followed.insert((target.index, state.is_reversed))
        {
            return Ok(());
        }
        self.visit(target, State { needs_link: false, ..state })
    }

    fn instance(&mut self, element: Element, state: State) -> Outcome<()> {
        let anchor = element.child("referencePoint").map(points).transpose()?;
        let anchor = *anchor.iter().flatten().next().ok_or("its reference point is missing")?;
        let matrix = match element.child("transformationMatrix") {
            Some(rows) => {
                let rows = numbers(rows.text())?.try_into();
                DMat4::from_cols_array(&rows.or(Err("its matrix is not 4 by 4"))?).transpose()
            }
            None => DMat4::IDENTITY,
        };
        let is_reversed = state.is_reversed ^ (matrix.determinant() < 0.0);
        let state = State { is_reversed, instance: Some(&(anchor, matrix)), ..state };
        let mut templates = element.children().filter(|it| it.name().starts_with("relative"));
        templates.try_for_each(|template| self.visit(template, state))
    }

    fn polygon(&mut self, element: Element, state: State) -> Outcome<()> {
        let named = |names: [&'static str; 2]| {
            element.children().filter(move |it| names.contains(&it.name()))
        };
        let Some(outline) = named(["exterior", "outerBoundaryIs"]).next() else { return Ok(()) };
        let mut rings = Vec::new();
        for boundary in [outline].into_iter().chain(named(["interior", "innerBoundaryIs"])) {
            let linked = || boundary.resolve(boundary.attribute("href")?);
            let ring = boundary.children().next().or_else(linked).ok_or("a ring is missing")?;
            rings.push((ring.index, points(ring)?));
        }
        let owners = element.lineage().map(|it| it.index).chain(self.trail.iter().rev().copied());
        let look = self.appearances.of(&owners.collect::<Vec<_>>(), &rings, self.frame);
        let mut rings: Vec<_> = rings.into_iter().map(|(_, points)| points).collect();
        if let Some((anchor, matrix)) = state.instance {
            for point in rings.iter_mut().flatten() {
                *point = self.frame.beside(*anchor, (*matrix * point.extend(1.0)).truncate());
            }
        }
        if !self.drawn.insert(fingerprint(&rings[0], state.is_reversed)) {
            return Ok(());
        }
        let (paint, uvs) = look.unwrap_or_else(|paint| {
            self.draft.warn(BAD_UVS, self.id);
            (paint, Vec::new())
        });
        let (material, kind) = (self.draft.palette.material(paint), self.kind.clone());
        self.draft.add(Polygon { rings, uvs, material, kind, is_reversed: state.is_reversed })
    }
}

/// The same for rings with the same directed edges, wherever they start.
fn fingerprint(ring: &[DVec3], is_reversed: bool) -> u64 {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(from, to)| from != to);
    let hash = |(from, to): (&DVec3, &DVec3)| {
        let ends = if is_reversed { [to, from] } else { [from, to] };
        let bits = ends.map(|point| point.to_array().map(f64::to_bits));
        BuildHasherDefault::<DefaultHasher>::new().hash_one(bits)
    };
    edges.map(hash).fold(0, u64::wrapping_add)
}

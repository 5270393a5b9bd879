//! Areas that the extract has cut, closed against its edge where their inside can be told.

use glam::DVec2;

use super::frame;
use super::land::{Land, patches_around};
use super::region::Lines;
use super::shapes;
use crate::formats::warning::Flaw;
use crate::world::Polygon;
use crate::world::multipolygon::{Chain, Outline, within_outer_rings};
use crate::world::rectangle::Rectangle;

/// A loose end deeper in the data than this share of its size was not cut by the edge.
const MAX_END_DEPTH: f64 = 0.1;
/// The dry side of a shore must have this many times the land points of the wet side, plus one.
const DRY_LEAD: usize = 20;
/// Nothing tells the inside of a park from its outside but that it is far smaller than the data.
const MAX_DRY_SHARE: f64 = 0.15;

pub(super) const CLOSED_AT_EDGE: Flaw = Flaw {
    kind: "cut-area",
    meaning: "areas that reach out of the data were closed along its edge",
};

/// The side of the shore with no roads and buildings, unless that is the sea already.
pub(super) fn water(outline: &Outline, land: &Land, sea: &[Polygon]) -> Option<Vec<Polygon>> {
    let chains = outline.open.iter().chain(&outline.rings);
    let sides = sides(outline, land)?;
    let shore = Lines::new(chains.map(|chain| chain.points.as_slice()));
    let mut sides = sides.map(|side| (land.flooded_by(&side, &shore), side));
    sides.sort_by_key(|(flooded, _)| flooded.len());
    let [(flooded, wet), (dry_points, _)] = sides;
    let is_sea = || shapes::area_m2(&shapes::difference(&wet, sea)) < 0.5 * shapes::area_m2(&wet);
    let is_sure = !wet.is_empty() && dry_points.len() >= DRY_LEAD * (flooded.len() + 1);
    (is_sure && !is_sea()).then(|| shapes::difference(&wet, &patches_around(&flooded)))
}

/// The smaller side, if it is small.
pub(super) fn dry_cover(outline: &Outline, land: &Land) -> Option<Vec<Polygon>> {
    if outline.open.iter().all(|chain| chain.is_inner) {
        return None;
    }
    let max_m2 = MAX_DRY_SHARE * land.frame?.size().element_product();
    let mut sides = sides(outline, land)?.into_iter();
    sides.find(|side| !side.is_empty() && shapes::area_m2(side) < max_m2)
}

/// The two ways to close the outline, within the land's frame.
fn sides(outline: &Outline, land: &Land) -> Option<[Vec<Polygon>; 2]> {
    let (extract, core) = (land.frame?, land.core?);
    let lines: Vec<_> = outline.open.iter().map(|chain| chain.points.clone()).collect();
    let frame = Rectangle::around(lines.iter().flatten().copied().chain(extract.corners()))?
        .grown(DVec2::ONE);
    let ends = frame.loose_ends(&lines);
    let max_depth_m = MAX_END_DEPTH * core.size().max_element();
    if ends.is_empty() || ends.iter().any(|end| core.depth_m(end.point) > max_depth_m) {
        return None;
    }
    let link = |from: usize, to: usize| {
        let (from, to) = (ends[from].point, ends[to].point);
        // Ends close together are joined directly, or a narrow spur would run out to the edge.
        let are_close = frame.walk_m(from, to) < frame.depth_m(from) + frame.depth_m(to);
        if are_close { Vec::new() } else { frame.walk(from, to) }
    };
    let side = |parity| {
        let rings = frame::close(&lines, &ends, parity, link)?.into_iter();
        let rings = rings.map(|ring| Chain::new([&ring[..], &ring[..1]].concat(), false));
        let rings: Vec<_> = rings.chain(outline.rings.iter().cloned()).collect();
        let extract = Polygon::new(extract.corners().to_vec(), Vec::new());
        Some(shapes::intersection(&within_outer_rings(&rings), &[extract]))
    };
    Some([side(0)?, side(1)?])
}

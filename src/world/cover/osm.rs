//! OpenStreetMap documents become ground cover, in the order in which it is painted.

use std::sync::LazyLock;

use glam::DVec2;
use rayon::prelude::*;

use super::land::Land;
use super::region::Region;
use super::{Area, AreaKind, Cover, coast, cropped, cut, kinds, shapes, trees};
use crate::formats::osm::{Document, Tags, Way};
use crate::formats::warning::Warnings;
use crate::world::Projection;
use crate::world::crop::Crop;
use crate::world::multipolygon::{self, OsmArea, Outline, stretches};
use crate::world::polygon::signed_area_m2;

/// A lawn on a pier may overhang it by this much.
const OVERHANG_M: f64 = 2.0;
/// A river's line shares a node with the end of its area, and so is this near to being inside.
const ON_EDGE_M: f64 = 0.1;

/// The cover of the documents, with the areas of `others` in their places among it.
pub(in crate::world) fn assemble(
    documents: &[Document],
    others: Vec<Area>,
    crop: Option<&Crop>,
    projection: &Projection,
    warnings: &mut Warnings,
) -> Cover {
    puffin::profile_function!();
    let is_deck = |tags: &Tags| kinds::is_deck(tags) && kinds::of_area(tags).is_some();
    let mut decks = with_kinds(multipolygon::areas(documents, projection, is_deck, warnings));
    decks.extend(lines(documents, projection, AreaKind::Square, &Region::new([])));
    let deck_region = Region::new(decks.iter().flat_map(|deck| &deck.polygons));
    // Most inland extracts never need it.
    let land = LazyLock::new(|| Land::new(documents, projection, &deck_region));

    let sea = match coast::pieces(documents, projection) {
        pieces if pieces.is_empty() => Vec::new(),
        pieces => {
            let window = crop.and_then(|crop| cropped::frame_around(&crop.outline()));
            coast::sea(pieces, window, &land, projection, warnings)
        }
    };

    let is_ground = |tags: &Tags| kinds::of_area(tags).is_some() && !kinds::is_deck(tags);
    let mend = |tags: &Tags, outline: &Outline| {
        let polygons = match kinds::of_area(tags)? {
            AreaKind::Water => cut::water(outline, &land, &sea),
            _ => cut::dry_cover(outline, &land),
        };
        Some((polygons?, cut::CLOSED_AT_EDGE))
    };
    let ground = multipolygon::areas_or_mended(documents, projection, is_ground, mend, warnings);
    let (on_decks, mut ground): (Vec<_>, Vec<_>) =
        with_kinds(ground).into_par_iter().partition(|area| {
            let mut points = area.polygons.iter().flat_map(|polygon| &polygon.outer);
            points.all(|&point| deck_region.reaches(OVERHANG_M, point))
                && lies_on(area, &deck_region)
        });
    decks.extend(on_decks);
    ground.extend(others);

    let water = ground.iter().filter(|area| area.kind == AreaKind::Water);
    let water = Region::new(water.flat_map(|area| &area.polygons).chain(&sea));
    let mut areas = large_first(ground);
    areas.extend(lines(documents, projection, AreaKind::Water, &water));
    areas.extend((!sea.is_empty()).then_some(Area::new(AreaKind::Sea, sea)));
    areas.extend(large_first(decks));
    let mut cover = Cover { areas, trees: trees::from_osm(documents, projection, warnings) };
    if let Some(crop) = crop {
        cover.crop(crop);
    }
    cover
}

/// The ground that lines cover, if their tags make them a river or a pier.
pub(crate) fn along(lines: &[Vec<DVec2>], tags: &Tags) -> Option<Area> {
    let (kind, width_m) = kinds::of_line(tags)?;
    let polygons = shapes::widened(lines, width_m);
    (!polygons.is_empty()).then_some(Area::new(kind, polygons))
}

fn with_kinds(areas: Vec<OsmArea>) -> Vec<Area> {
    let with_kind = |OsmArea { tags, polygons, .. }| {
        Some(Area { kind: kinds::of_area(tags)?, polygons, foliage: kinds::foliage(tags) })
    };
    areas.into_iter().filter_map(with_kind).collect()
}

/// Tells a lawn on a pier from a basin between piers, by the middle of its largest triangle.
fn lies_on(area: &Area, decks: &Region) -> bool {
    area.polygons.iter().all(|polygon| {
        let points: Vec<_> = polygon.rings().flatten().collect();
        let triangles = polygon.triangulate().into_iter();
        let size = |[a, b, c]: &[DVec2; 3]| (b - a).perp_dot(c - a);
        let largest = triangles
            .map(|corners| corners.map(|index| *points[index as usize]))
            .max_by(|a, b| size(a).total_cmp(&size(b)));
        largest.is_some_and(|[a, b, c]| decks.contains((a + b + c) / 3.0))
    })
}

/// Holes count towards the size, so that an area always comes before those within its outline.
fn large_first(mut areas: Vec<Area>) -> Vec<Area> {
    areas.sort_by_cached_key(|area| {
        let outlines = area.polygons.iter().map(|polygon| signed_area_m2(&polygon.outer));
        let size_dm2 = (outlines.sum::<f64>() * 100.0) as u64;
        // On one outline, land use lies under what is on it, and water shows above all.
        let rank = match area.kind {
            AreaKind::Residential | AreaKind::Works => 0,
            AreaKind::Park | AreaKind::Farmland => 1,
            AreaKind::Water => 3,
            _ => 2,
        };
        (std::cmp::Reverse(size_dm2), rank)
    });
    areas
}

/// The lines of one kind, given their width, without the segments that `mapped` has as areas.
fn lines(
    documents: &[Document],
    projection: &Projection,
    kind: AreaKind,
    mapped: &Region,
) -> Vec<Area> {
    let widen = |document: &Document, way: &Way| {
        let (_, width_m) = kinds::of_line(&way.tags).filter(|line| line.0 == kind)?;
        let is_closed = way.node_ids.first() == way.node_ids.last();
        if is_closed && kinds::of_area(&way.tags).is_some() && way.tags.get("area") != Some("no") {
            return None;
        }
        let (lines, _) = stretches(document, projection, way);
        let is_new = |a: &DVec2, b: &DVec2| {
            [*a, a.midpoint(*b), *b].iter().any(|&point| !mapped.reaches(ON_EDGE_M, point))
        };
        let runs = lines.iter().flat_map(|line| line.chunk_by(is_new)).filter(|run| run.len() > 1);
        let polygons = shapes::widened(&Vec::from_iter(runs.map(<[_]>::to_vec)), width_m);
        (!polygons.is_empty()).then_some((way.id, Area::new(kind, polygons)))
    };
    let mut areas = Vec::new();
    for document in documents {
        areas.par_extend(document.ways.par_iter().filter_map(|way| widen(document, way)));
    }
    // Documents that could not be joined may still have ways in common.
    areas.sort_by_key(|(way_id, _)| *way_id);
    areas.dedup();
    areas.into_iter().map(|(_, area)| area).collect()
}

//! Triangles for a flat face that use every one of its vertices, so that no crack can open.

use glam::DVec2;

use crate::plane::distance_to_segment;

/// A triangle lower than this has no normal to speak of.
const FLAT_M: f64 = 1e-7;
/// One lower than this is avoided where there is a choice.
const SLIVER_M: f64 = 0.05;

/// Counter-clockwise triangles for an outline and its holes, all given as vertices.
pub(in crate::world) fn triangulate(
    rings: &[impl AsRef<[u32]>],
    point: impl Fn(u32) -> DVec2,
    mut emit: impl FnMut([u32; 3]),
) {
    let outline = rings[0].as_ref();
    let corner = |at: usize| point(outline[at % outline.len()]);
    let turns_left = |at| is_higher([corner(at), corner(at + 1), corner(at + 2)], SLIVER_M);
    if rings.len() == 1 && (outline.len() == 3 || (0..outline.len()).all(turns_left)) {
        return outline[1..].windows(2).for_each(|side| emit([outline[0], side[0], side[1]]));
    }

    let mut vertices = Vec::new();
    let mut ring_starts = Vec::new();
    for ring in rings {
        ring_starts.push(vertices.len() as u32);
        vertices.extend_from_slice(ring.as_ref());
    }
    let points: Vec<_> = vertices.iter().map(|&vertex| point(vertex).to_array()).collect();
    let mut indices = Vec::new();
    earcut::Earcut::new().earcut(points.iter().copied(), &ring_starts[1..], &mut indices);
    let mut triangles = indices.as_chunks().0.to_vec();
    let place = |index: u32| DVec2::from(points[index as usize]);
    triangles.retain(|triangle| is_higher(triangle.map(place), FLAT_M));
    let full_count = vertices.len() + 2 * rings.len() - 4;
    if triangles.len() != full_count {
        split_at_junctions(&mut triangles, full_count, points.len() as u32, place);
    }
    // A sliver along a ridge would tip over at the least error in its heights.
    if !triangles.iter().all(|triangle| is_higher(triangle.map(place), SLIVER_M)) {
        earcut::refine(triangles.as_flattened_mut(), &points);
    }
    triangles.iter().for_each(|triangle| emit(triangle.map(|index| vertices[index as usize])));
}

/// Whether a triangle is counter-clockwise, and higher than this over its longest side.
fn is_higher([a, b, c]: [DVec2; 3], height_m: f64) -> bool {
    let longest_m2 = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
    let area = (b - a).perp_dot(c - a);
    area > 0.0 && area * area > height_m * height_m * longest_m2
}

/// Ear clipping passes over vertices that lie on a line, and leaves them on a triangle's side.
fn split_at_junctions(
    triangles: &mut Vec<[u32; 3]>,
    full_count: usize,
    vertex_count: u32,
    point: impl Fn(u32) -> DVec2,
) {
    let sorted_sides = {
        let sides = triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
        let mut sides: Vec<_> = sides.collect();
        sides.sort_unstable();
        sides
    };
    let mut at = 0;
    while at < triangles.len() && triangles.len() < full_count {
        let [a, b, c] = triangles[at];
        let junction = [[a, b, c], [b, c, a], [c, a, b]].into_iter().find_map(|[a, b, c]| {
            if sorted_sides.binary_search(&(b, a)).is_ok() {
                return None;
            }
            let is_on_side = |&vertex: &u32| {
                ![a, b, c].contains(&vertex)
                    && distance_to_segment(point(vertex), [point(a), point(b)]) < 2.0 * FLAT_M
            };
            (0..vertex_count).find(is_on_side).map(|vertex| ([a, vertex, c], [vertex, b, c]))
        });
        match junction {
            Some((first, second)) => {
                triangles[at] = first;
                triangles.push(second);
            }
            None => at += 1,
        }
    }
}

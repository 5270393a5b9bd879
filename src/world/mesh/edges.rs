//! Finds the lines between a mesh's faces and ranks them.

use glam::DVec3;

use super::surface::Surface;
use super::{Edge, EdgeClass, FaceKind, Mesh};

/// Faces that turn by less than this, 28°, are facets of one curved surface.
pub(in crate::world) const COS_SMOOTH: f32 = 0.883;
/// Unit normals nearer than this, a tenth of a degree, belong to one plane.
const COPLANAR: f32 = 0.002;
/// Pieces are one line if their joint is this near to it, and their faces' normals this alike.
const COLLINEAR_M: f64 = 0.02;
const COS_ALIKE: f32 = 0.999;

/// `None` unless every side of a triangle has its opposite exactly once.
pub(super) fn classed(mesh: &Mesh, points: &[DVec3], surface: &Surface) -> Option<Vec<Edge>> {
    let mut sides = Vec::with_capacity(3 * mesh.triangles.len());
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.vertices;
        for (from, to) in [(a, b), (b, c), (c, a)] {
            // Sorted, a side and its opposite are neighbours.
            let key = u64::from(from.min(to)) << 32 | u64::from(from.max(to)) << 1;
            sides.push((key | u64::from(from > to), triangle.face));
        }
    }
    sides.sort_unstable_by_key(|side| side.0);
    let (pairs, []) = sides.as_chunks() else { return None };
    let mut edges = Vec::with_capacity(mesh.vertices.len() + mesh.faces.len());
    let mut last_key = u64::MAX;
    for &[(key, left), (opposite, right)] in pairs {
        if key & 1 != 0 || opposite != key + 1 || key == last_key {
            return None;
        }
        last_key = key;
        let vertices = [(key >> 32) as u32, key as u32 >> 1];
        let faces = [left, right];
        edges.extend(class(mesh, surface, faces).map(|class| Edge { vertices, faces, class }));
    }
    join_collinear(&mut edges, mesh, points);
    Some(edges)
}

fn class(mesh: &Mesh, surface: &Surface, faces: [u32; 2]) -> Option<EdgeClass> {
    let [a, b] = faces.map(|face| mesh.faces[face as usize]);
    if a.normal.distance_squared(b.normal) < COPLANAR * COPLANAR {
        return None;
    }
    // Slopes are compared by the way they fall, so a ridge is a ridge however low the pitch.
    let turns = || {
        let [a, b] = [a, b].map(|face| face.normal.truncate());
        a.dot(b) < COS_SMOOTH * a.length() * b.length()
    };
    Some(match (a.kind, b.kind) {
        (FaceKind::Underside, _) | (_, FaceKind::Underside) => EdgeClass::Outline,
        (FaceKind::Wall { .. }, FaceKind::Wall { .. }) if turns() => EdgeClass::Corner,
        (FaceKind::Wall { .. }, FaceKind::Wall { .. }) => EdgeClass::Facet,
        (FaceKind::Roof, FaceKind::Roof) => {
            let [a, b] = faces.map(|face| surface.facets[face as usize].band);
            let is_sharp = if a == b { turns() } else { !surface.is_curved };
            if is_sharp { EdgeClass::Ridge } else { EdgeClass::Facet }
        }
        _ => EdgeClass::Eave,
    })
}

/// Only ridges come in pieces, where a wing meets them: a plan has no straight corners.
fn join_collinear(edges: &mut Vec<Edge>, mesh: &Mesh, points: &[DVec3]) {
    let ridges = edges.iter().enumerate().filter(|(_, edge)| edge.class == EdgeClass::Ridge);
    let mut ends: Vec<_> =
        ridges.flat_map(|(index, edge)| edge.vertices.map(|vertex| (vertex, index))).collect();
    if ends.len() < 4 {
        return;
    }
    ends.sort_unstable();
    let mut joined_to: Vec<usize> = (0..edges.len()).collect();
    for meeting in ends.chunk_by(|a, b| a.0 == b.0) {
        for (at, &(joint, first)) in meeting.iter().enumerate() {
            for &(_, second) in &meeting[at + 1..] {
                let [first, second] = [first, second].map(|mut edge| {
                    while joined_to[edge] != edge {
                        edge = joined_to[edge];
                    }
                    edge
                });
                if let Some(edge) = joined(edges[first], edges[second], joint, mesh, points) {
                    edges[first] = edge;
                    joined_to[second] = first;
                }
            }
        }
    }
    let mut is_kept = joined_to.iter().enumerate().map(|(edge, &to)| edge == to);
    edges.retain(|_| is_kept.next() == Some(true));
}

fn joined(first: Edge, second: Edge, joint: u32, mesh: &Mesh, points: &[DVec3]) -> Option<Edge> {
    let with_joint_at = |end: usize, mut edge: Edge| {
        if edge.vertices[end] != joint {
            edge.vertices.reverse();
            edge.faces.reverse();
        }
        (edge.vertices[end] == joint).then_some(edge)
    };
    let (first, second) = (with_joint_at(1, first)?, with_joint_at(0, second)?);
    let vertices = [first.vertices[0], second.vertices[1]];
    let [from, to] = vertices.map(|vertex| points[vertex as usize] - points[joint as usize]);
    let is_straight =
        from.dot(to) < 0.0 && from.cross(to).length() < COLLINEAR_M * from.distance(to);
    let normal = |edge: Edge, side: usize| mesh.faces[edge.faces[side] as usize].normal;
    let is_alike = |side| normal(first, side).dot(normal(second, side)) > COS_ALIKE;
    (is_straight && is_alike(0) && is_alike(1)).then_some(Edge { vertices, ..first })
}

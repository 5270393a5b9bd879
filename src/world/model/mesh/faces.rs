//! Merges triangles into flat faces, and walls into facades.

use glam::Vec3;

use super::Welded;
use super::seams::Seams;
use crate::world::{EdgeClass, Face, FaceKind, Mesh};

/// Of 1°.
pub(super) const COS_COPLANAR: f64 = 0.999_85;
/// A sliver's normal is mostly rounding, so it joins a face whose plane it is this near, in grains.
const IN_PLANE: f64 = 4.0;
/// The height of a normal under which a face is a wall.
const UPRIGHT: f32 = 0.1;

/// A wall's facade is yet to be measured.
pub(super) fn kind(normal: Vec3, is_at_foot: bool) -> FaceKind {
    if normal.z.abs() < UPRIGHT {
        FaceKind::Wall { start: 0, along_m: 0.0, facade_m: 0.0 }
    } else if normal.z < 0.0 && is_at_foot {
        FaceKind::Underside
    } else {
        FaceKind::Roof
    }
}

/// The faces, and that of each triangle. Each grows from its largest triangle and is compared with
/// that alone, so that it cannot creep round a curve.
pub(super) fn merged(welded: &Welded, seams: &Seams) -> (Vec<Face>, Vec<u32>) {
    /// Bounds the work where thousands of triangles share a line.
    const MOST_AT_A_SEAM: usize = 8;
    let shards = &welded.shards;
    let mut neighbours = vec![Vec::new(); shards.len()];
    for seam in seams.all() {
        for side in seam {
            neighbours[side.triangle]
                .extend(seam.iter().take(MOST_AT_A_SEAM).map(|it| it.triangle));
        }
    }
    let mut seeds: Vec<_> = (0..shards.len()).collect();
    seeds.sort_by_cached_key(|&at| std::cmp::Reverse(shards[at].area_m2().to_bits()));
    let (mut faces, mut face_of) = (Vec::new(), vec![None; shards.len()]);
    for seed in seeds {
        if face_of[seed].is_some() {
            continue;
        }
        let (normal, origin) = (shards[seed].normal, shards[seed].points[0]);
        let is_in_plane = |at: usize| {
            let off_m = shards[at].points.map(|point| (point - origin).dot(normal).abs());
            let alike = shards[at].normal.dot(normal);
            alike > COS_COPLANAR
                || alike > 0.5 && off_m.iter().all(|&off_m| off_m < IN_PLANE * welded.scale.grain_m)
        };
        let (mut open, mut is_at_foot) = (vec![seed], true);
        face_of[seed] = Some(faces.len() as u32);
        while let Some(at) = open.pop() {
            is_at_foot &= welded.is_at_foot(&welded.corners[at]);
            for &other in &neighbours[at] {
                if face_of[other].is_none() && is_in_plane(other) {
                    face_of[other] = face_of[seed];
                    open.push(other);
                }
            }
        }
        faces.push(Face { normal: normal.as_vec3(), kind: kind(normal.as_vec3(), is_at_foot) });
    }
    (faces, face_of.into_iter().flatten().collect())
}

/// Walls that meet at a facet's edge are one facade.
pub(super) fn measure_facades(mesh: &mut Mesh) {
    let count = mesh.faces.len();
    let along_m = |face: usize, vertex: u32| {
        let right = mesh.faces[face].normal.truncate().perp().normalize_or_zero().as_dvec2();
        mesh.vertices[vertex as usize].point_m.dot(right)
    };
    // The leftmost vertex, and the least and greatest distance to the right.
    let mut spans = vec![(0, f64::MAX, f64::MIN); count];
    for triangle in &mesh.triangles {
        let (start, left_m, right_m) = &mut spans[triangle.face as usize];
        for vertex in triangle.vertices {
            let at_m = along_m(triangle.face as usize, vertex);
            if at_m < *left_m {
                (*start, *left_m) = (vertex, at_m);
            }
            *right_m = right_m.max(at_m);
        }
    }
    let is_wall = |face: usize| matches!(mesh.faces[face].kind, FaceKind::Wall { .. });
    let (mut next, mut follows) = (vec![None; count], vec![false; count]);
    for edge in mesh.edges.iter().filter(|edge| edge.class == EdgeClass::Facet) {
        let is_right_end = |face: usize| {
            let (_, left_m, right_m) = spans[face];
            edge.vertices.iter().all(|&it| along_m(face, it) > left_m.midpoint(right_m))
        };
        let [a, b] = edge.faces.map(|face| face as usize);
        let [left, right] = if is_right_end(a) { [a, b] } else { [b, a] };
        let are_in_a_row = is_wall(a) && is_wall(b) && is_right_end(a) != is_right_end(b);
        if are_in_a_row && next[left].is_none() && !follows[right] {
            (next[left], follows[right]) = (Some(right), true);
        }
    }
    // What is left after the rows with a first wall goes all round a tower.
    let walls = (0..count).filter(|&face| is_wall(face));
    let firsts: Vec<_> = walls.clone().filter(|&face| !follows[face]).chain(walls).collect();
    let mut is_done = vec![false; count];
    for first in firsts {
        let row = std::iter::successors(Some(first), |&face| next[face]);
        let row: Vec<_> =
            row.take_while(|&it| !std::mem::replace(&mut is_done[it], true)).collect();
        let width_m = |face: usize| (spans[face].2 - spans[face].1) as f32;
        let (mut along_m, facade_m) = (0.0, row.iter().map(|&face| width_m(face)).sum());
        for face in row {
            mesh.faces[face].kind = FaceKind::Wall { start: spans[face].0, along_m, facade_m };
            along_m += width_m(face);
        }
    }
}

//! The lines of a model that a draughtsman would draw.

use std::collections::HashMap;

use super::Welded;
use super::faces::COS_COPLANAR;
use super::seams::{Seams, Side};
use super::winding::Build;
use crate::world::mesh::COS_SMOOTH;
use crate::world::{Edge, EdgeClass, Face, FaceKind, Mesh};

/// Slopes that differ by less than this, 8°, have no ridge between them.
const COS_LOW_RIDGE: f32 = 0.99;

/// `backs` has the back of each face that has one.
pub(super) fn classed(
    welded: &Welded,
    seams: &Seams,
    mesh: &Mesh,
    builds: &[Build],
    backs: &[Option<u32>],
) -> Vec<Edge> {
    let mut edges = Vec::new();
    for seam in seams.all() {
        let Some((sides, class)) = line(seam, welded, mesh) else { continue };
        let mut sides = sides.map(|side| (mesh.triangles[side.triangle].face, side));
        sides.sort_unstable();
        let edge = Edge { vertices: sides[0].1.run(), faces: sides.map(|it| it.0), class };
        edges.push(edge);
        // A stroke is drawn only if one of its faces is turned to the eye.
        let shows_back = seam.len() == 1 || builds[sides[0].1.triangle] == Build::Sheet;
        if let [Some(a), Some(b)] = edge.faces.map(|face| backs[face as usize])
            && shows_back
        {
            edges.push(Edge { faces: [a, b], ..edge });
        }
    }
    joined(edges, welded)
}

/// The two sides that a seam's line is seen by, if it is a line. A border's are the same.
fn line(seam: &[Side], welded: &Welded, mesh: &Mesh) -> Option<([Side; 2], EdgeClass)> {
    let number = |side: &Side| mesh.triangles[side.triangle].face;
    let face = |side: &Side| mesh.faces[number(side) as usize];
    let is_wall = |side: &Side| matches!(face(side).kind, FaceKind::Wall { .. });
    let [from, to] = seam[0].ends.map(|end| welded.points[end as usize]);
    let at_foot = welded.is_at_foot(&seam[0].ends);
    let border = |side: &Side| {
        let is_steep = (to - from).z.abs() > (to - from).truncate().length();
        let class = if is_wall(side) && is_steep { EdgeClass::Corner } else { EdgeClass::Eave };
        Some(([*side; 2], if at_foot { EdgeClass::Outline } else { class }))
    };
    let outer: Vec<_> = seam
        .iter()
        .filter(|it| seam.len() <= 2 || !welded.is_paired[it.triangle])
        .take(8)
        .collect();
    let is_flush = |a: &Side, b: &Side| {
        number(a) == number(b) || f64::from(face(a).normal.dot(face(b).normal).abs()) > COS_COPLANAR
    };
    match outer[..] {
        [] => None,
        [side] => border(side),
        [a, b] if is_flush(a, b) => None,
        [a, b] if at_foot => Some(([*a, *b], EdgeClass::Outline)),
        [a, b] => Some(([*a, *b], class(face(a), face(b)))),
        // Something meets a surface that carries on, and ends there.
        _ => {
            let ends = |a: &Side| !outer.iter().any(|b| a != *b && is_flush(a, b));
            let mut ending = outer.iter().filter(|side| ends(side));
            match (ending.next()?, ending.next()) {
                (a, Some(b)) if !at_foot => Some(([**a, **b], class(face(a), face(b)))),
                (a, _) => border(a),
            }
        }
    }
}

fn class(a: Face, b: Face) -> EdgeClass {
    let alike = a.normal.dot(b.normal);
    match [a, b].map(|face| matches!(face.kind, FaceKind::Wall { .. })) {
        [true, true] if alike < COS_SMOOTH => EdgeClass::Corner,
        [true, false] | [false, true] if alike < COS_SMOOTH => EdgeClass::Eave,
        [false, false] => {
            // Slopes are compared by the way they fall, so a ridge is a ridge at a low pitch too.
            let [a, b] = [a, b].map(|face| face.normal.truncate().normalize_or_zero());
            let is_sharp = alike < COS_SMOOTH || alike < COS_LOW_RIDGE && a.dot(b) < 0.5;
            if is_sharp { EdgeClass::Ridge } else { EdgeClass::Facet }
        }
        _ => EdgeClass::Facet,
    }
}

/// Makes one edge of those that run straight on between the same faces.
fn joined(edges: Vec<Edge>, welded: &Welded) -> Vec<Edge> {
    /// Of 2°.
    const COS_STRAIGHT: f64 = 0.9994;
    let key = |edge: &Edge, end: usize| (edge.faces, edge.class as u8, edge.vertices[end]);
    let way = |edge: &Edge| {
        let [from, to] = edge.vertices.map(|vertex| welded.points[vertex as usize]);
        (to - from).normalize_or_zero()
    };
    let by_end: [HashMap<_, _>; 2] =
        [0, 1].map(|end| edges.iter().enumerate().map(|(at, it)| (key(it, end), at)).collect());
    let (mut is_taken, mut joined) = (vec![false; edges.len()], Vec::new());
    for (at, first) in edges.iter().enumerate() {
        if std::mem::replace(&mut is_taken[at], true) {
            continue;
        }
        let mut edge = *first;
        for end in [0, 1] {
            while let Some(&next) = by_end[1 - end].get(&key(&edge, end))
                && !is_taken[next]
                && way(first).dot(way(&edges[next])) > COS_STRAIGHT
            {
                is_taken[next] = true;
                edge.vertices[end] = edges[next].vertices[end];
            }
        }
        joined.push(edge);
    }
    joined
}

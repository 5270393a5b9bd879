//! A heap of triangles becomes a mesh with faces, facades and edges, as a mapped building has.

mod edges;
mod faces;
mod seams;
mod winding;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use glam::DVec3;

use self::seams::Seams;
use self::winding::Build;
use super::pieces;
use super::placement::Scale;
use super::shard::Shard;
use crate::world::mesh::Triangle;
use crate::world::{Face, Mesh, Vertex};

/// Shards that share their corners, none of them twice.
struct Welded {
    points: Vec<DVec3>,
    corners: Vec<[u32; 3]>,
    shards: Vec<Shard>,
    /// Whether the file has the triangle facing both ways.
    is_paired: Vec<bool>,
    /// Points up to this height are at the object's foot.
    foot_m: f64,
    scale: Scale,
}

/// The shards' heights are above the object's base.
pub(super) fn of(shards: &[Shard], scale: Scale) -> Mesh {
    let mut welded = Welded::of(shards, scale);
    let mut seams = Seams::of(&welded);
    let builds = winding::mend(&mut welded, &mut seams);
    let (faces, face_of) = faces::merged(&welded, &seams);
    let vertex =
        |point: &DVec3| Vertex { point_m: point.truncate(), wall_m: point.z as f32, roof_m: 0.0 };
    let triangle = |(&vertices, &face)| Triangle { vertices, face };
    let mut mesh = Mesh {
        vertices: welded.points.iter().map(vertex).collect(),
        triangles: welded.corners.iter().zip(&face_of).map(triangle).collect(),
        paints: welded.shards.iter().map(|shard| shard.paint).collect(),
        faces,
        ..Mesh::default()
    };
    let backs = add_backs(&mut mesh, &builds);
    mesh.edges = edges::classed(&welded, &seams, &mesh, &builds, &backs);
    faces::measure_facades(&mut mesh);
    mesh
}

/// Doubles what can be seen from behind, and gives the back of each face that has one. Backs have
/// vertices of their own, so that no side is shared by four triangles.
fn add_backs(mesh: &mut Mesh, builds: &[Build]) -> Vec<Option<u32>> {
    let (mut backs, mut copies) = (vec![None; mesh.faces.len()], vec![None; mesh.vertices.len()]);
    for at in (0..builds.len()).filter(|&at| builds[at] != Build::Closed) {
        let (Triangle { vertices: [a, b, c], face }, mut paint) =
            (mesh.triangles[at], mesh.paints[at]);
        let face = *backs[face as usize].get_or_insert_with(|| {
            let normal = -mesh.faces[face as usize].normal;
            mesh.faces.push(Face { normal, kind: faces::kind(normal, false) });
            mesh.faces.len() as u32 - 1
        });
        let vertices = [a, c, b].map(|vertex| {
            *copies[vertex as usize].get_or_insert_with(|| {
                mesh.vertices.push(mesh.vertices[vertex as usize]);
                mesh.vertices.len() as u32 - 1
            })
        });
        paint.uvs.swap(1, 2);
        mesh.triangles.push(Triangle { vertices, face });
        mesh.paints.push(paint);
    }
    backs
}

impl Welded {
    fn of(shards: &[Shard], scale: Scale) -> Self {
        const FOOT_M: f64 = 0.05;
        let (points, corners) = pieces::weld(shards, scale.grain_m);
        let lowest_m = points.iter().map(|point| point.z).fold(f64::MAX, f64::min);
        let mut welded = Self {
            points,
            corners: Vec::new(),
            shards: Vec::new(),
            is_paired: Vec::new(),
            foot_m: lowest_m + (FOOT_M * scale.metre_m).min(100.0 * scale.grain_m),
            scale,
        };
        let mut known = HashMap::<_, usize>::new();
        for (shard, corners) in shards.iter().zip(corners) {
            let mut sorted = corners;
            sorted.sort_unstable();
            match known.entry(sorted) {
                _ if sorted[0] == sorted[1] || sorted[1] == sorted[2] => {}
                Entry::Occupied(first) => {
                    let first = *first.get();
                    welded.is_paired[first] |= welded.shards[first].normal.dot(shard.normal) < 0.0;
                }
                Entry::Vacant(entry) => {
                    entry.insert(welded.shards.len());
                    welded.corners.push(corners);
                    welded.shards.push(*shard);
                    welded.is_paired.push(false);
                }
            }
        }
        welded
    }

    fn is_at_foot(&self, vertices: &[u32]) -> bool {
        vertices.iter().all(|&vertex| self.points[vertex as usize].z <= self.foot_m)
    }
}

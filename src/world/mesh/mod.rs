//! Solids as closed triangle meshes, with the edges that a draughtsman would draw.

mod edges;
mod hipped;
mod plan;
mod pointed;
mod profile;
mod ridged;
mod roof;
mod shell;
mod skeleton;
mod surface;
#[cfg(test)]
mod tests;
mod triangulate;
mod weld;

use glam::{DVec2, Vec2, Vec3};

pub(super) use self::edges::COS_SMOOTH;
use self::plan::Plan;
use self::shell::{Heights, MIN_HEIGHT_M};
use self::surface::Surface;
pub(super) use self::triangulate::triangulate;
use super::{RoofShape, Solid};

/// Closed, with triangles counter-clockwise from outside. z is up.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mesh {
    pub vertices: Vec<Vertex>,
    pub faces: Vec<Face>,
    pub triangles: Vec<Triangle>,
    pub edges: Vec<Edge>,
    /// Whether the roof could not be built on this plan, and is flat instead.
    pub is_fallback: bool,
    /// For each triangle of a city model's mesh, which need not be closed. Otherwise empty.
    pub paints: Vec<Paint>,
    /// The altitude that its heights count from, if a city model fixes it. Otherwise the mesh is
    /// stood on the ground.
    pub level_m: Option<f64>,
}

/// The look that a city model gives a triangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Paint {
    /// In sRGB. A texture is multiplied by it.
    pub color: Option<[u8; 3]>,
    /// An index into the city's textures.
    pub texture: Option<u32>,
    /// For each vertex, from the texture's top left corner. They repeat past 0 and 1.
    pub uvs: [Vec2; 3],
}

/// Its height is `wall_m + roof_m`. They are kept apart so that they can be scaled apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vertex {
    pub point_m: DVec2,
    /// The part of the height up to the eaves.
    pub wall_m: f32,
    /// The part above the eaves.
    pub roof_m: f32,
}

/// A flat piece of the surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Face {
    pub normal: Vec3,
    pub kind: FaceKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FaceKind {
    /// Upright, gables included. A facade is a run of walls from one corner to the next, or all
    /// round a tower. This wall starts at the vertex `start`, its left end as seen from outside,
    /// `along_m` into a facade that is `facade_m` long.
    Wall {
        start: u32,
        along_m: f32,
        facade_m: f32,
    },
    Roof,
    Underside,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Triangle {
    pub vertices: [u32; 3],
    pub face: u32,
}

/// A line between two faces that are not in one plane. Collinear pieces are one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub vertices: [u32; 2],
    pub faces: [u32; 2],
    pub class: EdgeClass,
}

/// By importance, highest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EdgeClass {
    /// Where a wall meets the ground or the underside.
    Outline,
    /// Between two walls.
    Corner,
    /// Between a wall and the roof.
    Eave,
    /// Between two slopes: a ridge, hip or valley.
    Ridge,
    /// Between facets of a curved surface. It is a line only where it is the silhouette.
    Facet,
}

impl Mesh {
    /// Empty for a solid without area or height.
    pub fn of(solid: &Solid) -> Self {
        let &Solid { base_m, top_m, roof, .. } = solid;
        let mut mesh = Self::default();
        if !((top_m as f32 - base_m as f32).is_finite() && top_m - base_m >= MIN_HEIGHT_M) {
            return mesh;
        }
        let is_pitched = roof.shape != RoofShape::Flat && roof.height_m >= MIN_HEIGHT_M;
        let flat = Heights { base_m, eaves_m: top_m, top_m };
        let has_walls = top_m - roof.height_m - base_m >= MIN_HEIGHT_M;
        let eaves_m = if has_walls { top_m - roof.height_m } else { base_m };
        for plan in Plan::pieces(&solid.plan) {
            let pitched =
                is_pitched.then(|| roof::pitched(&plan, &roof, Heights { eaves_m, ..flat }));
            mesh.is_fallback |= pitched == Some(None);
            let piece =
                pitched.flatten().or_else(|| shell::close(&plan, &Surface::flat(&plan), flat));
            mesh.append(piece.unwrap_or_default());
        }
        mesh
    }

    /// Either both have paints, or neither.
    pub(super) fn append(&mut self, piece: Self) {
        if self.vertices.is_empty() {
            *self = Self { is_fallback: self.is_fallback, ..piece };
            return;
        }
        let (first_vertex, first_face) = (self.vertices.len() as u32, self.faces.len() as u32);
        self.vertices.extend(piece.vertices);
        self.paints.extend(piece.paints);
        self.faces.extend(piece.faces.into_iter().map(|mut face| {
            if let FaceKind::Wall { start, .. } = &mut face.kind {
                *start += first_vertex;
            }
            face
        }));
        self.triangles.extend(piece.triangles.iter().map(|triangle| Triangle {
            vertices: triangle.vertices.map(|vertex| vertex + first_vertex),
            face: triangle.face + first_face,
        }));
        self.edges.extend(piece.edges.iter().map(|edge| Edge {
            vertices: edge.vertices.map(|vertex| vertex + first_vertex),
            faces: edge.faces.map(|face| face + first_face),
            class: edge.class,
        }));
    }
}

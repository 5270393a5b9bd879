//! Closes a roof's surface with walls and an underside.

use glam::{DVec2, DVec3, Vec3};

use super::edges::{self, COS_SMOOTH};
use super::plan::Plan;
use super::surface::{Surface, sides};
use super::triangulate::triangulate;
use super::{Face, FaceKind, Mesh, Triangle, Vertex};

/// A wall or a roof lower than this is none.
pub(super) const MIN_HEIGHT_M: f64 = 1e-3;
/// The cosine of the angle by which a triangle may lean from its face: 8°.
const COS_WARP: f64 = 0.99;

#[derive(Clone, Copy, Debug)]
pub(super) struct Heights {
    pub base_m: f64,
    pub eaves_m: f64,
    pub top_m: f64,
}

/// `None` if the surface is folded or warped, or the result is not closed.
pub(super) fn close(plan: &Plan, surface: &Surface, heights: Heights) -> Option<Mesh> {
    let mut shell = Shell::new(plan, surface, heights);
    shell.add_roof(surface)?;
    shell.add_walls(plan, surface)?;
    shell.add_underside(plan);
    let Shell { mut mesh, points, .. } = shell;
    mesh.edges = edges::classed(&mesh, &points, surface)?;
    Some(mesh)
}

struct Shell {
    mesh: Mesh,
    /// The vertices from the plan's origin, at full precision.
    points: Vec<DVec3>,
    /// The vertex at the base under each corner; the corner's own where the wall has no height.
    feet: Vec<u32>,
}

impl Shell {
    fn new(plan: &Plan, surface: &Surface, heights: Heights) -> Self {
        let Heights { base_m, eaves_m, top_m } = heights;
        // In this order the two parts add up to the top without rounding.
        let full_roof_m = top_m as f32 - eaves_m as f32;
        let wall_m = top_m as f32 - full_roof_m;
        let count = surface.points.len() + plan.corners.len();
        let mut mesh = Mesh {
            vertices: Vec::with_capacity(count),
            faces: Vec::with_capacity(surface.facets.len() + plan.corners.len() + 1),
            triangles: Vec::with_capacity(2 * count),
            ..Mesh::default()
        };
        let mut points = Vec::with_capacity(count);
        for point in &surface.points {
            let roof_m = full_roof_m * point.z as f32;
            mesh.vertices.push(Vertex {
                point_m: plan.origin_m + point.truncate(),
                wall_m,
                roof_m,
            });
            points.push(point.with_z(eaves_m + (top_m - eaves_m) * point.z));
        }
        let foot = |corner: usize| {
            if points[corner].z - base_m < MIN_HEIGHT_M / 2.0 {
                return corner as u32;
            }
            let wall_m = wall_m.min(base_m as f32);
            mesh.vertices.push(Vertex { wall_m, roof_m: 0.0, ..mesh.vertices[corner] });
            points.push(points[corner].with_z(base_m));
            points.len() as u32 - 1
        };
        let feet = (0..plan.corners.len()).map(foot).collect();
        Self { mesh, points, feet }
    }

    /// Facet `i` becomes face `i`.
    fn add_roof(&mut self, surface: &Surface) -> Option<()> {
        let Self { mesh, points, .. } = self;
        let point = |vertex: u32| points[vertex as usize];
        for facet in &surface.facets {
            let outline = &facet.rings[0];
            let origin = point(outline[0]);
            let fan = sides(outline).map(|(a, b)| (point(a) - origin).cross(point(b) - origin));
            let normal = fan.sum::<DVec3>().try_normalize()?;
            let face = mesh.faces.len() as u32;
            mesh.faces.push(Face { normal: normal.as_vec3(), kind: FaceKind::Roof });
            let mut is_sound = surface.may_overhang || normal.z > 0.0;
            let mut emit = |vertices: [u32; 3]| {
                let [a, b, c] = vertices.map(point);
                let own = (b - a).cross(c - a);
                is_sound &= own.dot(normal) > COS_WARP * own.length();
                mesh.triangles.push(Triangle { vertices, face });
            };
            if surface.may_overhang {
                outline[1..].windows(2).for_each(|side| emit([outline[0], side[0], side[1]]));
            } else {
                triangulate(&facet.rings, |vertex| point(vertex).truncate(), emit);
            }
            is_sound.then_some(())?;
        }
        Some(())
    }

    fn add_walls(&mut self, plan: &Plan, surface: &Surface) -> Option<()> {
        let Self { mesh, points, feet } = self;
        let rim = rim(plan, surface);
        let mut outline = Vec::new();
        for (corner, (along_m, facade_m)) in facades(plan).into_iter().enumerate() {
            let next = plan.next(corner);
            outline.clear();
            outline.extend([feet[corner], corner as u32]);
            while outline[outline.len() - 1] != next as u32 {
                outline.push(rim[outline[outline.len() - 1] as usize]?);
                (outline.len() <= points.len()).then_some(())?;
            }
            outline.push(feet[next]);
            outline.dedup();
            outline.reverse();
            if outline.len() < 3 {
                continue;
            }
            let right = plan.side(corner).normalize();
            let face = mesh.faces.len() as u32;
            mesh.faces.push(Face {
                normal: (-right.perp()).as_vec2().extend(0.0),
                kind: FaceKind::Wall { start: feet[corner], along_m, facade_m },
            });
            let on_wall = |vertex: u32| {
                let point = points[vertex as usize];
                DVec2::new(point.truncate().dot(right), point.z)
            };
            let emit = |vertices| mesh.triangles.push(Triangle { vertices, face });
            triangulate(&[&outline], on_wall, emit);
        }
        Some(())
    }

    fn add_underside(&mut self, plan: &Plan) {
        let Self { mesh, feet, .. } = self;
        let face = mesh.faces.len() as u32;
        mesh.faces.push(Face { normal: Vec3::NEG_Z, kind: FaceKind::Underside });
        let emit = |[a, b, c]: [u32; 3]| {
            let vertices = [a, c, b].map(|corner| feet[corner as usize]);
            mesh.triangles.push(Triangle { vertices, face });
        };
        triangulate(&plan.loops(), |corner| plan.corners[corner as usize], emit);
    }
}

/// For each point on the surface's boundary, the next one.
fn rim(plan: &Plan, surface: &Surface) -> Vec<Option<u32>> {
    if surface.points.len() == plan.corners.len() {
        return (0..plan.corners.len()).map(|corner| Some(plan.next(corner) as u32)).collect();
    }
    let rings = surface.facets.iter().flat_map(|facet| &facet.rings);
    let mut all: Vec<_> = rings.flat_map(|ring| sides(ring)).collect();
    let undirected = |&(a, b): &(u32, u32)| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    all.sort_unstable_by_key(undirected);
    let mut rim = vec![None; surface.points.len()];
    for shared in all.chunk_by(|a, b| undirected(a) == undirected(b)) {
        if let &[(from, to)] = shared {
            rim[from as usize] = Some(to);
        }
    }
    rim
}

/// For each side, how far into its facade it starts, and that facade's length.
fn facades(plan: &Plan) -> Vec<(f32, f32)> {
    let is_corner = |corner: usize| {
        let (before, after) = (plan.side(plan.previous(corner)), plan.side(corner));
        before.dot(after) < f64::from(COS_SMOOTH) * before.length() * after.length()
    };
    let mut facades = vec![(0.0, 0.0); plan.corners.len()];
    for ring in &plan.rings {
        let first = ring.clone().find(|&corner| is_corner(corner)).unwrap_or(ring.start);
        let (mut start, mut side, mut along_m) = (first, first, 0.0);
        for _ in ring.clone() {
            facades[side].0 = along_m;
            along_m += plan.side(side).length() as f32;
            side = plan.next(side);
            if side == first || is_corner(side) {
                loop {
                    facades[start].1 = along_m;
                    start = plan.next(start);
                    if start == side {
                        break;
                    }
                }
                along_m = 0.0;
            }
        }
    }
    facades
}

//! The city as shaders read it. Every record is one or more `uvec4`s, and points are fixed point.
//!
//! | Record | Words |
//! |---|---|
//! | Vertex | x, y, height of wall, height of roof |
//! | Triangle | Three vertices; its face, with its part's rank in the top 3 bits |
//! | Face | Normal, flags and building · the wall's start, metres along the facade, the facade's length · tagged colour, storey (for a roof, its pitched share), eaves, base |
//! | Edge | Two vertices; both faces' folded normals; its class, its part's height, and in the top half the size of its curve, or minus the width of a corner's narrower wall |
//! | Cluster | The centre of its part's box, half its sides, its heights · the point that its block goes by, its first item, its count, role and building |
//! | Tree | x, y, height and radius, whether it is a conifer |
//!
//! On a terrain there are two more, with true heights.
//!
//! | Record | Words |
//! |---|---|
//! | Footing, for each building | The least, mean and greatest height of the ground, and how much of the walls it may cover |
//! | Stance, for each vertex | Its building and [`Stance`], the height of the ground |

use glam::{DVec2, IVec2, UVec2, UVec4, Vec2, Vec3, Vec4};
use half::f16;

use super::footing::{self, Footing};
use crate::techniques::view::FixedPoint;
use crate::world::{City, Edge, EdgeClass, Face, FaceKind, Part, Terrain, Tree, Vertex};

// As in `city.glsl`, `faces.glsl`, `strokes.glsl` and `cull_clusters.comp`.
const CLUSTER_ITEMS: usize = 16;
const WALL: u32 = 1;
const LANDMARK: u32 = 2;
const PART_UNIT_M: f64 = 0.25;

#[derive(Clone, Copy)]
enum Role {
    Alone,
    InBlock,
    IsBlock,
}

/// As in `footing.glsl`.
#[derive(Clone, Copy)]
enum Stance {
    OnBase,
    InGround,
    OnGround,
}

#[derive(Default)]
pub(super) struct Records {
    pub vertices: Vec<UVec4>,
    pub triangles: Vec<UVec4>,
    pub faces: Vec<UVec4>,
    pub edges: Vec<UVec4>,
    pub triangle_clusters: Vec<UVec4>,
    pub edge_clusters: Vec<UVec4>,
    pub footings: Vec<Vec4>,
    pub stances: Vec<UVec2>,
    /// Buildings that are left out, as there is no terrain under them.
    pub off_terrain: usize,
}

/// What all parts of a building or a block share.
#[derive(Clone, Copy)]
struct Owner {
    number: u32,
    is_landmark: bool,
    role: Role,
    /// For a block, how much of what it stands for has pitched roofs, so that it keeps their colour.
    pitched_share: f32,
    block_point: IVec2,
    fixed_point: FixedPoint,
}

impl Records {
    pub fn of(city: &City, terrain: Option<&Terrain>, fixed_point: FixedPoint) -> Self {
        puffin::profile_function!();
        let middle_of = |parts: &[Part]| {
            let [low_m, high_m] = plan_bounds_m(parts);
            fixed_point.encode(low_m.midpoint(high_m))
        };
        let is_on_terrain = |parts: &[Part]| {
            terrain.is_none_or(|terrain| {
                plan_bounds_m(parts).iter().all(|&corner_m| footing::covers(terrain, corner_m))
            })
        };
        let suits_block = |parts: &[Part]| {
            let is_steep = |terrain| Footing::under(parts, terrain).is_too_steep_for_a_block();
            is_on_terrain(parts) && !terrain.is_some_and(is_steep)
        };
        let block_points: Vec<_> = (city.blocks.iter())
            .map(|block| suits_block(&block.parts).then(|| middle_of(&block.parts)))
            .collect();
        let mut records = Self::default();
        let mut owner = Owner {
            number: 0,
            is_landmark: false,
            role: Role::IsBlock,
            pitched_share: 0.0,
            block_point: IVec2::ZERO,
            fixed_point,
        };
        for ((block, &block_point), pitched_share) in
            city.blocks.iter().zip(&block_points).zip(pitched_shares(city))
        {
            let Some(block_point) = block_point else { continue };
            owner = Owner { block_point, pitched_share, ..owner };
            records.add(&block.parts, owner, terrain);
            owner.number += 1;
        }
        owner.pitched_share = 0.0;
        for building in &city.buildings {
            if !is_on_terrain(&building.parts) {
                records.off_terrain += 1;
                continue;
            }
            owner.is_landmark = building.is_landmark();
            let block_point = building.block.and_then(|block| block_points[block as usize]);
            (owner.role, owner.block_point) = match block_point {
                Some(point) => (Role::InBlock, point),
                None => (Role::Alone, IVec2::ZERO),
            };
            records.add(&building.parts, owner, terrain);
            owner.number += 1;
        }
        records
    }

    fn add(&mut self, parts: &[Part], owner: Owner, terrain: Option<&Terrain>) {
        self.footings.extend(terrain.map(|terrain| Footing::under(parts, terrain).record()));
        for (rank, part) in ranks(parts).into_iter().zip(parts) {
            let mesh = &part.mesh;
            let (first_vertex, first_face) =
                (self.vertices.len() as u32, self.faces.len() as u32 / 3);
            let (first_triangle, first_edge) = (self.triangles.len(), self.edges.len());
            self.vertices.extend(mesh.vertices.iter().map(|vertex| vertex_record(vertex, owner)));
            self.faces.extend(mesh.faces.iter().flat_map(|face| face_record(face, part, owner)));
            // The camera never gets under the ground.
            let is_buried = |face: u32| {
                mesh.faces[face as usize].kind == FaceKind::Underside && part.solid.base_m <= 0.0
            };
            self.triangles.extend(
                mesh.triangles.iter().filter(|triangle| !is_buried(triangle.face)).map(
                    |triangle| {
                        let [a, b, c] = triangle.vertices.map(|vertex| first_vertex + vertex);
                        UVec4::new(a, b, c, (first_face + triangle.face) | rank << 29)
                    },
                ),
            );
            let extent = extent_record(part, owner.fixed_point);
            let [low_m, high_m] = plan_bounds_m(std::slice::from_ref(part));
            let width_m = (high_m - low_m).max_element() as f32;
            self.edges.extend(
                mesh.edges.iter().map(|edge| edge_record(edge, part, first_vertex, width_m)),
            );
            if let Some(terrain) = terrain {
                self.stand(part, owner, terrain);
            }

            let clusters = |items: std::ops::Range<usize>| {
                items.clone().step_by(CLUSTER_ITEMS).flat_map(move |first| {
                    let (point, count) =
                        (owner.block_point.as_uvec2(), (items.end - first).min(CLUSTER_ITEMS));
                    [
                        extent,
                        UVec4::new(
                            point.x,
                            point.y,
                            first as u32,
                            count as u32 | (owner.role as u32) << 5 | owner.number << 7,
                        ),
                    ]
                })
            };
            self.triangle_clusters.extend(clusters(first_triangle..self.triangles.len()));
            self.edge_clusters.extend(clusters(first_edge..self.edges.len()));
        }
    }

    /// Sinks the feet of the part that was just added, and lays its strokes along the ground. These
    /// get vertices of their own, which rise no higher than the eaves.
    fn stand(&mut self, part: &Part, owner: Owner, terrain: &Terrain) {
        let stance = |kind: Stance, ground_m: f64| {
            UVec2::new(owner.number << 2 | kind as u32, (ground_m as f32).to_bits())
        };
        let feet_m = footing::feet_m(part, terrain);
        self.stances.extend(feet_m.iter().map(|foot_m| match *foot_m {
            Some(foot_m) => stance(Stance::InGround, foot_m),
            None => stance(Stance::OnBase, 0.0),
        }));
        let records = self.edges.split_off(self.edges.len() - part.mesh.edges.len());
        let mut on_ground = |point_m: DVec2| {
            let vertex = Vertex { point_m, wall_m: footing::eaves_m(part) as f32, roof_m: 0.0 };
            self.vertices.push(vertex_record(&vertex, owner));
            self.stances.push(stance(Stance::OnGround, terrain.height_at(point_m)));
            self.vertices.len() as u32 - 1
        };
        for (edge, mut record) in part.mesh.edges.iter().zip(records) {
            let ends = edge.vertices.map(|vertex| vertex as usize);
            let [a_m, b_m] = ends.map(|end| part.mesh.vertices[end].point_m);
            match ends.map(|end| feet_m[end].is_some()) {
                [true, true] => {
                    let bends = footing::bends(part, edge, terrain);
                    let bends: Vec<_> = bends.iter().map(|at| on_ground(at.point_m)).collect();
                    if bends.len() > 2 && record.w >> 16 == 0 {
                        record.w |= halves(Vec2::new(0.0, a_m.distance(b_m) as f32));
                    }
                    let pieces = bends.windows(2);
                    self.edges.extend(pieces.map(|ends| record.with_x(ends[0]).with_y(ends[1])));
                }
                [true, false] => self.edges.push(record.with_x(on_ground(a_m))),
                [false, true] => self.edges.push(record.with_y(on_ground(b_m))),
                [false, false] => self.edges.push(record),
            }
        }
    }
}

/// From 0 to 7. Parts whose boxes overlap get different ranks, and the higher wins where their
/// walls coincide. Parts that only touch share a rank, so that neither's buried wall shows.
fn ranks(parts: &[Part]) -> Vec<u32> {
    const TOUCHING_M: f64 = 0.05;
    /// Bounds the work for a building of thousands of parts.
    const MOST_COMPARED: usize = 256;
    let box_of = |part: &Part| {
        let [low_m, high_m] = plan_bounds_m(std::slice::from_ref(part));
        [low_m.extend(part.solid.base_m) + TOUCHING_M, high_m.extend(part.solid.top_m) - TOUCHING_M]
    };
    let boxes: Vec<_> = parts.iter().map(box_of).collect();
    let mut ranks: Vec<u32> = Vec::new();
    for [low, high] in &boxes {
        let earlier = boxes.iter().zip(&ranks).rev().take(MOST_COMPARED);
        let overlapping =
            earlier.filter(|(other, _)| low.cmplt(other[1]).all() && other[0].cmplt(*high).all());
        let taken = overlapping.fold(0u8, |taken, (_, rank)| taken | 1 << rank);
        ranks.push(if taken == u8::MAX { ranks.len() as u32 % 8 } else { taken.trailing_ones() });
    }
    ranks
}

fn pitched_shares(city: &City) -> impl Iterator<Item = f32> {
    let mut areas_m2 = vec![DVec2::ZERO; city.blocks.len()];
    for building in &city.buildings {
        let is_pitched = building.parts.iter().any(|part| part.solid.roof.height_m > 0.0);
        if let Some(block) = building.block {
            areas_m2[block as usize] += DVec2::new(is_pitched.into(), 1.0) * building.footprint_m2;
        }
    }
    areas_m2.into_iter().map(|areas_m2| (areas_m2.x / areas_m2.y.max(1e-9)) as f32)
}

fn plan_bounds_m(parts: &[Part]) -> [DVec2; 2] {
    let points = parts.iter().flat_map(|part| &part.mesh.vertices).map(|vertex| vertex.point_m);
    points.fold([DVec2::MAX, DVec2::MIN], |[low, high], point| [low.min(point), high.max(point)])
}

fn halves(values: Vec2) -> u32 {
    let [low, high] = values.to_array().map(|value| {
        u32::from(f16::from_f32(value.clamp(f16::MIN.into(), f16::MAX.into())).to_bits())
    });
    low | high << 16
}

fn vertex_record(vertex: &Vertex, owner: Owner) -> UVec4 {
    let point = owner.fixed_point.encode(vertex.point_m).as_uvec2();
    UVec4::new(point.x, point.y, vertex.wall_m.to_bits(), vertex.roof_m.to_bits())
}

fn extent_record(part: &Part, fixed_point: FixedPoint) -> UVec4 {
    // More than makes up for the rounding of 16-bit floats.
    const ROOM: f32 = 1.002;
    let [low_m, high_m] = plan_bounds_m(std::slice::from_ref(part));
    let center = fixed_point.encode(low_m.midpoint(high_m)).as_uvec2();
    let heights_m = part
        .mesh
        .vertices
        .iter()
        .map(|vertex| Vec2::new(vertex.wall_m, vertex.roof_m))
        .fold(Vec2::ZERO, Vec2::max);
    UVec4::new(
        center.x,
        center.y,
        halves((high_m - low_m).as_vec2() / 2.0 * ROOM),
        halves(heights_m * ROOM),
    )
}

fn face_record(face: &Face, part: &Part, owner: Owner) -> [UVec4; 3] {
    let solid = &part.solid;
    let (mut flags, mut facade, mut color) = (0, UVec4::ZERO, solid.roof_color);
    let mut storey_or_share = owner.pitched_share;
    if let FaceKind::Wall { start, along_m, facade_m } = face.kind {
        let start = owner.fixed_point.encode(part.mesh.vertices[start as usize].point_m).as_uvec2();
        (flags, color, storey_or_share) = (WALL, solid.wall_color, solid.storey_m.unwrap_or(0.0));
        facade = UVec4::new(start.x, start.y, along_m.to_bits(), facade_m.to_bits());
    }
    if owner.is_landmark {
        flags |= LANDMARK;
    }
    let color =
        color.map_or(0, |[red, green, blue]| u32::from_le_bytes([red, green, blue, u8::MAX]));
    let [x, y, z] = face.normal.to_array().map(f32::to_bits);
    let [storey, eaves, base] =
        [storey_or_share, footing::eaves_m(part) as f32, solid.base_m as f32].map(f32::to_bits);
    [UVec4::new(x, y, z, flags | owner.number << 2), facade, UVec4::new(color, storey, eaves, base)]
}

fn edge_record(edge: &Edge, part: &Part, first_vertex: u32, part_width_m: f32) -> UVec4 {
    let Part { mesh, solid } = part;
    let faces = edge.faces.map(|face| &mesh.faces[face as usize]);
    let [a, b] = edge.vertices.map(|vertex| mesh.vertices[vertex as usize].point_m);
    // A piece of a curve is as much worth drawing as the whole curve, however short it is.
    let facade_m = |face: &&Face| match face.kind {
        FaceKind::Wall { facade_m, .. } => facade_m,
        _ => 0.0,
    };
    let is_along_curve = |face: &&Face| f64::from(facade_m(face)) > 1.5 * a.distance(b);
    let is_level = mesh.vertices[edge.vertices[0] as usize].roof_m
        == mesh.vertices[edge.vertices[1] as usize].roof_m;
    let curve_m = match edge.class {
        EdgeClass::Facet => part_width_m,
        EdgeClass::Outline | EdgeClass::Eave if is_level && faces.iter().any(is_along_curve) => {
            part_width_m
        }
        EdgeClass::Corner => -faces.iter().map(facade_m).fold(f32::MAX, f32::min),
        _ => 0.0,
    };
    let normals = folded(faces[0].normal) | folded(faces[1].normal) << 16;
    let [a, b] = edge.vertices.map(|vertex| first_vertex + vertex);
    let height = u32::from(((solid.top_m - solid.base_m) / PART_UNIT_M).round() as u8);
    UVec4::new(a, b, normals, halves(Vec2::new(0.0, curve_m)) | height << 8 | edge.class as u32)
}

/// Two signed bytes: the normal on an octahedron, with the lower half folded outwards.
fn folded(normal: Vec3) -> u32 {
    let on_octahedron = normal / normal.abs().element_sum();
    let flat = on_octahedron.truncate();
    let place = if normal.z >= 0.0 {
        flat
    } else {
        (1.0 - Vec2::new(flat.y, flat.x).abs()) * flat.signum()
    };
    let [x, y] = (place * 127.0).round().to_array().map(|value| u32::from(value as i8 as u8));
    x | y << 8
}

pub(super) fn tree_record(tree: &Tree, fixed_point: FixedPoint) -> UVec4 {
    let point = fixed_point.encode(tree.point_m).as_uvec2();
    UVec4::new(
        point.x,
        point.y,
        halves(Vec2::new(tree.height_m, tree.crown_radius_m)),
        tree.is_conifer.into(),
    )
}

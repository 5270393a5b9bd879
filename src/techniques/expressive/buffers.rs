//! Laying the whole city out in the arrays that shaders read.

use glam::{DVec2, IVec2, UVec2, UVec4, Vec2, Vec4};

use super::feature::Feature;
use super::footing::{self, Footing};
use super::objects::Objects;
use super::ranks::{PRECEDENCE_SHIFT, RANK_SHIFT, Walls, ranks};
use super::records::{
    Owner, Role, creases, edge_record, extent_record, face_record, halves, paint_record,
    plan_bounds_m, vertex_record,
};
use crate::techniques::fixed_point::FixedPoint;
use crate::world::{Building, City, FaceKind, Part, StructureKind, Terrain, Vertex};

/// As in `city.glsl`.
const CLUSTER_ITEMS: usize = 16;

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
    pub paints: Vec<UVec4>,
    pub owners: Vec<u32>,
    pub creases: Vec<u32>,
    pub objects: Objects,
    walls: Walls,
    /// Buildings that are left out, as there is no terrain under them.
    pub off_terrain: usize,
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
            kind: StructureKind::Building,
            role: Role::StandIn,
            pitched_share: 0.0,
            block_point: IVec2::ZERO,
            fixed_point,
        };
        let mut block_numbers = Vec::new();
        for ((block, &block_point), pitched_share) in
            city.blocks.iter().zip(&block_points).zip(pitched_shares(city))
        {
            block_numbers.push(owner.number);
            let Some(block_point) = block_point else { continue };
            owner = Owner { block_point, pitched_share, ..owner };
            records.add_object(None, &block.parts, owner, owner.number, terrain);
            owner.number += 1;
        }
        owner.pitched_share = 0.0;
        for building in &city.buildings {
            if !is_on_terrain(&building.parts) {
                records.off_terrain += 1;
                records.objects.numbers.push(None);
                continue;
            }
            records.objects.numbers.push(Some(owner.number));
            (owner.is_landmark, owner.kind) = (building.is_landmark(), building.kind);
            let block_point = building.block.and_then(|block| block_points[block as usize]);
            (owner.role, owner.block_point) = match block_point {
                Some(point) => (Role::InGroup, point),
                None => (Role::Alone, IVec2::ZERO),
            };
            let block = building.block.filter(|_| block_point.is_some());
            let group = block.map_or(owner.number, |block| block_numbers[block as usize]);
            records.add_object(Some(building), &building.parts, owner, group, terrain);
            owner.number += 1;
        }
        records.objects.rank_landmarks();
        if !records.paints.is_empty() {
            records.paints.resize(records.faces.len(), UVec4::ZERO);
        }
        records
    }

    fn add_object(
        &mut self,
        building: Option<&Building>,
        parts: &[Part],
        owner: Owner,
        group: u32,
        terrain: Option<&Terrain>,
    ) {
        let footing = terrain.map(|terrain| Footing::under(parts, terrain).record());
        self.footings.extend(footing);
        let feature =
            Feature::new(building, parts, (owner.role, group), footing.unwrap_or_default());
        self.objects.add(building.map(|it| it.id), parts, feature);
        self.objects.first_faces.push(self.faces.len() as u32 / 3);
        let precedence = building.map_or(0, |_| self.walls.precedence(parts));
        self.add(parts, owner, precedence, terrain);
    }

    fn add(&mut self, parts: &[Part], owner: Owner, precedence: u32, terrain: Option<&Terrain>) {
        for (rank, part) in ranks(parts).into_iter().zip(parts) {
            let (mesh, order) = (&part.mesh, rank << RANK_SHIFT | precedence << PRECEDENCE_SHIFT);
            let (first_vertex, first_face) =
                (self.vertices.len() as u32, self.faces.len() as u32 / 3);
            let (first_triangle, first_edge) = (self.triangles.len(), self.edges.len());
            self.vertices.extend(mesh.vertices.iter().map(|vertex| vertex_record(vertex, owner)));
            if mesh.paints.is_empty() {
                self.faces.extend(
                    mesh.faces.iter().flat_map(|face| face_record(face, part, None, owner)),
                );
            }
            // Each painted triangle is a face by itself.
            for (triangle, paint) in mesh.triangles.iter().zip(&mesh.paints) {
                let corners = triangle.vertices.map(|vertex| &mesh.vertices[vertex as usize]);
                self.paints.resize(self.faces.len(), UVec4::ZERO);
                self.paints.extend(paint_record(paint, corners, owner));
                self.faces.extend(face_record(
                    &mesh.faces[triangle.face as usize],
                    part,
                    Some(paint),
                    owner,
                ));
            }
            // The camera never gets under the ground.
            let is_buried = |face: u32| {
                mesh.faces[face as usize].kind == FaceKind::Underside && part.solid.base_m <= 0.0
            };
            for ((triangle, creases), number) in mesh.triangles.iter().zip(creases(mesh)).zip(0..) {
                let face = if mesh.paints.is_empty() { triangle.face } else { number };
                if !is_buried(triangle.face) {
                    let [a, b, c] = triangle.vertices.map(|vertex| first_vertex + vertex);
                    self.triangles.push(UVec4::new(a, b, c, (first_face + face) | order));
                    self.creases.push(creases);
                }
            }
            let extent = extent_record(part, owner.fixed_point);
            let [low_m, high_m] = plan_bounds_m(std::slice::from_ref(part));
            let width_m = (high_m - low_m).max_element() as f32;
            self.edges.extend(
                mesh.edges.iter().map(|edge| edge_record(edge, part, first_vertex, width_m)),
            );
            if let Some(terrain) = terrain {
                self.stand(part, owner, terrain);
            }
            self.owners.resize(self.vertices.len(), owner.number);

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

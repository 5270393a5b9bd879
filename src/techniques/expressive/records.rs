//! The city as shaders read it. Every record is one or more `uvec4`s, and points are fixed point.
//!
//! | Record | Words |
//! |---|---|
//! | Vertex | x, y, height of wall, height of roof |
//! | Triangle | Three vertices; its face, under its building's precedence in 2 bits and its part's rank in the top 3 |
//! | Face | Normal; flags, building and in the top 3 bits its kind · the wall's start, metres along the facade, the facade's length · tagged colour, storey (for a roof, its pitched share), eaves, base |
//! | Edge | Two vertices; both faces' folded normals; its class, its part's height, and in the top half the size of its curve, or minus the width of a corner's narrower wall |
//! | Cluster | The centre of its part's box, half its sides, its heights · the point that its block goes by, its first item, its count, role and building |
//! | Paint, for each face if any has one | A point, its height, and its tile or a marker · how u grows along each axis, and its value there · the same for v |
//! | Tree | x, y, height and radius, whether it is a conifer, its role and its group |
//! | Feature, for each building | Its centre, its heights, and its type, role and group |
//! | Box, for each part | Its centre, half its sides, the way that its first side runs · its heights, its base, its building |
//!
//! A vertex also has a word for its building, and a triangle one with a bit for each side that is a
//! crease, the side opposite its first vertex lowest.
//!
//! On a terrain there are two more, with true heights.
//!
//! | Record | Words |
//! |---|---|
//! | Footing, for each building | The least, mean and greatest height of the ground, and how much of the walls it may cover |
//! | Stance, for each vertex | Its building and how it stands, the height of the ground |

use glam::{DVec2, IVec2, UVec4, Vec2, Vec3};
use half::f16;

use super::footing;
use super::objects::PartBox;
use crate::techniques::fixed_point::FixedPoint;
use crate::techniques::textures::FIRST_OWN_TILE;
use crate::world::{
    Edge, EdgeClass, Face, FaceKind, Mesh, Paint, Part, StructureKind, Tree, Vertex,
};

// As in `faces.glsl`, `textured.glsl` and `strokes.glsl`.
const WALL: u32 = 1;
const LANDMARK: u32 = 2;
const PAINTED: u32 = 1 << 31;
const REPEATS: u32 = 1 << 30;
const TEXTURED: u32 = 1 << 29;
const PART_UNIT_M: f64 = 0.25;

/// Its part in a group: a block of buildings, or a woodland. As in `city.glsl`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    InGroup,
    StandIn,
    Alone,
}

/// What all parts of a building or a block share.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub number: u32,
    pub is_landmark: bool,
    pub kind: StructureKind,
    pub role: Role,
    /// For a block, how much of what it stands for has pitched roofs, so that it keeps their colour.
    pub pitched_share: f32,
    pub block_point: IVec2,
    pub fixed_point: FixedPoint,
}

pub(super) fn plan_bounds_m(parts: &[Part]) -> [DVec2; 2] {
    let points = parts.iter().flat_map(|part| &part.mesh.vertices).map(|vertex| vertex.point_m);
    points.fold([DVec2::MAX, DVec2::MIN], |[low, high], point| [low.min(point), high.max(point)])
}

pub(super) fn halves(values: Vec2) -> u32 {
    let [low, high] = values.to_array().map(|value| {
        u32::from(f16::from_f32(value.clamp(f16::MIN.into(), f16::MAX.into())).to_bits())
    });
    low | high << 16
}

pub(super) fn vertex_record(vertex: &Vertex, owner: Owner) -> UVec4 {
    let point = owner.fixed_point.encode(vertex.point_m).as_uvec2();
    UVec4::new(point.x, point.y, vertex.wall_m.to_bits(), vertex.roof_m.to_bits())
}

pub(super) fn extent_record(part: &Part, fixed_point: FixedPoint) -> UVec4 {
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

pub(super) fn face_record(
    face: &Face,
    part: &Part,
    paint: Option<&Paint>,
    owner: Owner,
) -> [UVec4; 3] {
    let solid = &part.solid;
    let (mut flags, mut facade, mut color) = (0, UVec4::ZERO, solid.roof_color);
    let mut storey_or_share = owner.pitched_share;
    if let FaceKind::Wall { start, along_m, facade_m } = face.kind {
        let start = owner.fixed_point.encode(part.mesh.vertices[start as usize].point_m).as_uvec2();
        (flags, color, storey_or_share) = (WALL, solid.wall_color, solid.storey_m.unwrap_or(0.0));
        facade = UVec4::new(start.x, start.y, along_m.to_bits(), facade_m.to_bits());
    }
    if let Some(paint) = paint {
        color = paint.color;
    }
    if owner.is_landmark {
        flags |= LANDMARK;
    }
    let color =
        color.map_or(0, |[red, green, blue]| u32::from_le_bytes([red, green, blue, u8::MAX]));
    let [x, y, z] = face.normal.to_array().map(f32::to_bits);
    let [storey, eaves, base] =
        [storey_or_share, footing::eaves_m(part) as f32, solid.base_m as f32].map(f32::to_bits);
    [
        UVec4::new(x, y, z, flags | owner.number << 2 | (owner.kind as u32) << 29),
        facade,
        UVec4::new(color, storey, eaves, base),
    ]
}

/// A texture lies on a triangle by one linear map, so a pixel needs only its own point to find it.
pub(super) fn paint_record(paint: &Paint, corners: [&Vertex; 3], owner: Owner) -> [UVec4; 3] {
    let [a, b, c] = corners.map(|it| it.point_m.extend((it.wall_m + it.roof_m).into()));
    let normal = (b - a).cross(c - a);
    let [towards_b, towards_c] = [(c - a).cross(normal), normal.cross(b - a)]
        .map(|way| (way / normal.length_squared().max(1e-24)).as_vec3());
    let [at_a, at_b, at_c] = paint.uvs;
    let [u, v] = [0, 1].map(|axis| {
        let slope = towards_b * (at_b - at_a)[axis] + towards_c * (at_c - at_a)[axis];
        UVec4::from(slope.extend(at_a[axis]).to_array().map(f32::to_bits))
    });
    let repeats = paint.uvs.iter().any(|uv| (uv - 0.5).abs().max_element() > 0.51);
    let tile = paint.texture.map_or(0, |texture| TEXTURED | (FIRST_OWN_TILE + texture));
    let point = owner.fixed_point.encode(a.truncate()).as_uvec2();
    [
        UVec4::new(
            point.x,
            point.y,
            (a.z as f32).to_bits(),
            PAINTED | (u32::from(repeats) * REPEATS) | tile,
        ),
        u,
        v,
    ]
}

pub(super) fn edge_record(edge: &Edge, part: &Part, first_vertex: u32, part_width_m: f32) -> UVec4 {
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

pub(super) fn tree_record(tree: &Tree, role: Role, group: u32, fixed_point: FixedPoint) -> UVec4 {
    let point = fixed_point.encode(tree.point_m).as_uvec2();
    UVec4::new(
        point.x,
        point.y,
        halves(Vec2::new(tree.height_m, tree.crown_radius_m)),
        u32::from(tree.is_conifer) | (role as u32) << 1 | group << 3,
    )
}

pub(super) fn box_record(part: &PartBox, fixed_point: FixedPoint) -> [UVec4; 2] {
    let center = fixed_point.encode(part.center_m).as_uvec2();
    [
        UVec4::new(center.x, center.y, halves(part.half_m), halves(part.axis)),
        UVec4::new(halves(part.heights_m), part.base_m.to_bits(), part.object, 0),
    ]
}

/// For each triangle. A crease is what `shade.comp` would find to be one.
pub(super) fn creases(mesh: &Mesh) -> Vec<u32> {
    const CREASE: f32 = 0.88;
    let mut sides = Vec::with_capacity(3 * mesh.triangles.len());
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        let [a, b, c] = triangle.vertices;
        for (bit, [from, to]) in [[b, c], [c, a], [a, b]].into_iter().enumerate() {
            sides.push((u64::from(from.min(to)) << 32 | u64::from(from.max(to)), index, bit));
        }
    }
    sides.sort_unstable_by_key(|side| side.0);
    let normal = |index: usize| mesh.faces[mesh.triangles[index].face as usize].normal;
    let mut creases = vec![0b111; mesh.triangles.len()];
    for pair in sides.windows(2) {
        if pair[0].0 == pair[1].0 && normal(pair[0].1).dot(normal(pair[1].1)) >= CREASE {
            pair.iter().for_each(|&(_, index, bit)| creases[index] &= !(1 << bit));
        }
    }
    creases
}

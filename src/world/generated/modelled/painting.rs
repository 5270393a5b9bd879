//! Lays textures on the triangles of a building and of its details.

use glam::{DVec2, DVec3, Vec2, Vec3, dvec2, vec2};

use super::details::{Detail, Kind};
use super::images::{BARE_WALL, CELLS};
use super::skins::Material;
use super::walls::Wall;
use crate::world::mesh::{Triangle, triangulate};
use crate::world::{FaceKind, Mesh, Paint, Part, Vertex};

/// The side of a roof's texture.
const PITCHED_M: f64 = 8.0;
const FLAT_M: f64 = 20.0;

const SOOT: [u8; 3] = [0x58, 0x54, 0x52];
const BRICKWORK: [u8; 3] = [0xd0, 0xa0, 0x8c];
const SHADE: [u8; 3] = [0x98, 0x98, 0x9c];
const ZINC: [u8; 3] = [0xa4, 0xac, 0xb4];

/// `walls` are those of the part, and `texture` gives that of a face.
pub(super) fn part(
    part: &mut Part,
    walls: &[&Wall],
    texture: impl Fn(u32, Material) -> Option<u32>,
) {
    let Part { solid, mesh } = part;
    walls.iter().filter(|wall| wall.has_gable).for_each(|wall| split_at_eaves(mesh, wall));
    let material = Material::of_roof(solid);
    let paint = |&Triangle { vertices, face }: &Triangle| {
        let corners = vertices.map(|vertex| mesh.vertices[vertex as usize]);
        let Some(wall) = walls.iter().find(|wall| wall.face == face) else {
            let uvs = roof_uvs(corners, mesh.faces[face as usize].normal);
            let color = solid.roof_color.or((material == Material::Metal).then_some(ZINC));
            return Paint { color, texture: texture(face, material), uvs };
        };
        let is_gable = corners.iter().all(|&corner| is_at_top(corner, wall));
        let uv = |corner: Vertex| match wall.windows.filter(|_| !is_gable) {
            Some(windows) => {
                let bays = (windows.along_m + wall.along_m(corner.point_m)) / windows.bay_m;
                let storeys = (wall.eaves_m - point_m(corner).z) / windows.storey_m;
                dvec2(bays, storeys).as_vec2() / CELLS as f32
            }
            None => BARE_WALL,
        };
        Paint { color: None, texture: texture(face, Material::Facade), uvs: corners.map(uv) }
    };
    mesh.paints = mesh.triangles.iter().map(paint).collect();
}

/// A detail takes its wall's colour, tinted. A dormer also takes one of its windows.
pub(super) fn detail(
    mesh: &mut Mesh,
    detail: &Detail,
    wall: &Wall,
    texture: impl Fn(Material) -> Option<u32>,
) {
    let middle_m = mesh.vertices.iter().map(|it| wall.along_m(it.point_m)).sum::<f64>()
        / mesh.vertices.len() as f64;
    let in_window = |corner: Vertex| {
        let [sill_m, eaves_m] = detail.heights_m;
        let down = (eaves_m - point_m(corner).z) / (eaves_m - sill_m);
        let across = (wall.along_m(corner.point_m) - middle_m) / 1.5;
        (vec2(0.5, 0.2) + 0.6 * dvec2(across, down).as_vec2()) / CELLS as f32
    };
    let paint = |triangle: &Triangle| {
        let corners = triangle.vertices.map(|vertex| mesh.vertices[vertex as usize]);
        let normal = mesh.faces[triangle.face as usize].normal;
        let is_top = mesh.faces[triangle.face as usize].kind == FaceKind::Roof;
        let is_front = normal.truncate().as_dvec2().dot(wall.outwards()) > 0.9;
        let bare = |color| Paint { color, texture: texture(Material::Facade), uvs: [BARE_WALL; 3] };
        match (detail.kind, is_top) {
            (Kind::Dormer, true) => {
                let uvs = roof_uvs(corners, normal);
                Paint { color: None, texture: texture(Material::Tiles), uvs }
            }
            (Kind::Dormer, false) if is_front => {
                Paint { uvs: corners.map(in_window), ..bare(None) }
            }
            (Kind::Chimney, true) => bare(Some(SOOT)),
            (Kind::Chimney, false) => bare(Some(BRICKWORK)),
            (Kind::Balcony, true) => bare(Some(SHADE)),
            (Kind::Plant, _) => bare(Some(ZINC)),
            _ => bare(None),
        }
    };
    mesh.paints = mesh.triangles.iter().map(paint).collect();
}

fn point_m(vertex: Vertex) -> DVec3 {
    vertex.point_m.extend((vertex.wall_m + vertex.roof_m).into())
}

fn is_at_top(vertex: Vertex, wall: &Wall) -> bool {
    point_m(vertex).z > wall.eaves_m - 0.01
}

/// Rows of tiles lie level.
fn roof_uvs(corners: [Vertex; 3], normal: Vec3) -> [Vec2; 3] {
    let normal = normal.as_dvec3();
    let level = normal.truncate().perp().try_normalize();
    let side_m = if level.is_some() { PITCHED_M } else { FLAT_M };
    let along = level.unwrap_or(DVec2::X).extend(0.0);
    let uvs =
        corners.map(point_m).map(|it| dvec2(it.dot(along), it.dot(along.cross(normal))) / side_m);
    // Near zero, where 32 bits are fine enough.
    uvs.map(|uv| (uv - uvs[0].floor()).as_vec2())
}

/// Triangulates a wall anew, with as many triangles, so that its gable can be left without windows.
fn split_at_eaves(mesh: &mut Mesh, wall: &Wall) {
    let triangles = mesh.triangles.iter().filter(|triangle| triangle.face == wall.face);
    let mut vertices: Vec<_> = triangles.flat_map(|triangle| triangle.vertices).collect();
    vertices.sort_unstable();
    vertices.dedup();
    let place = |vertex: u32| {
        let point_m = point_m(mesh.vertices[vertex as usize]);
        dvec2(wall.along_m(point_m.truncate()), point_m.z)
    };
    // From right to left, which is counter-clockwise along the top.
    vertices.sort_by(|&a, &b| place(b).x.total_cmp(&place(a).x));
    let (top, feet): (Vec<_>, Vec<_>) =
        vertices.into_iter().partition(|&vertex| is_at_top(mesh.vertices[vertex as usize], wall));
    let ([right_foot, left_foot], [right, _, .., left]) = (&feet[..], &top[..]) else {
        return;
    };
    let mut split = vec![[*left_foot, *right_foot, *right], [*left_foot, *right, *left]];
    triangulate(&[&top], place, |corners| split.push(corners));
    let triangles = mesh.triangles.iter_mut().filter(|triangle| triangle.face == wall.face);
    let triangles: Vec<_> = triangles.collect();
    if triangles.len() == split.len() {
        triangles.into_iter().zip(split).for_each(|(triangle, it)| triangle.vertices = it);
    }
}

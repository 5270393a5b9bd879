use std::sync::Arc;

use glam::{DVec2, Vec2};
use image::RgbaImage;

use super::*;
use crate::formats::model::Material;
use crate::world::{EdgeClass, FaceKind, Part};

fn part(surfaces: Vec<Surface>) -> Part {
    world(model(vec![feature("a", "Building", surfaces)]), &[]).city.buildings[0].parts[0].clone()
}

/// Outlines, corners, eaves, ridges and facets.
fn edge_counts(mesh: &Mesh) -> [usize; 5] {
    use EdgeClass::*;
    [Outline, Corner, Eave, Ridge, Facet]
        .map(|class| mesh.edges.iter().filter(|edge| edge.class == class).count())
}

fn volume_m3(mesh: &Mesh) -> f64 {
    corners(mesh).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

fn facades_m(mesh: &Mesh) -> Vec<f32> {
    let length_m = |kind| match kind {
        FaceKind::Wall { facade_m, .. } => Some(facade_m),
        _ => None,
    };
    mesh.faces.iter().filter_map(|face| length_m(face.kind)).collect()
}

#[test]
fn a_cube_of_triangles_has_six_faces_and_twelve_edges_however_it_is_wound() {
    for flips in [0, 0xfff, 0b1010_0110_0001, 0b0111_1111_1101] {
        let halves = cube([0.0; 3], 10.0).into_iter().flat_map(|quad| {
            [[0, 1, 2], [0, 2, 3]].map(|half| surface(&half.map(|at| quad.rings[0][at].into())))
        });
        let mut halves: Vec<_> = halves.collect();
        (0..12).filter(|at| flips >> at & 1 == 1).for_each(|at| halves[at].rings[0].reverse());
        let mesh = part(halves).mesh;
        assert_eq!([mesh.vertices.len(), mesh.faces.len(), mesh.triangles.len()], [8, 6, 12]);
        assert_eq!(edge_counts(&mesh), [4, 4, 4, 0, 0]);
        assert_eq!(facades_m(&mesh), [10.0; 4]);
        assert!((volume_m3(&mesh) - 1000.0).abs() < 1e-6);
        for ([a, b, c], triangle) in corners(&mesh).zip(&mesh.triangles) {
            let normal = mesh.faces[triangle.face as usize].normal.as_dvec3();
            assert!((b - a).cross(c - a).normalize().dot(normal) > 0.999);
        }
    }
}

#[test]
fn concave_faces_and_holes_are_not_fanned() {
    let plan = [[9., 0.], [9., 9.], [6., 9.], [6., 3.], [3., 3.], [3., 9.], [0., 9.], [0., 0.]];
    let mut surfaces = prism(&plan, 0.0, 5.0);
    surfaces[1].rings.extend(level(1.0, 1.0, 1.0, 5.0).rings);
    let Part { mesh, solid } = part(surfaces);
    let roof = corners(&mesh).filter(|it| it.iter().all(|point| point.z == 5.0));
    let up_m2: f64 = roof.map(|[a, b, c]| (b - a).cross(c - a).z.max(0.0) / 2.0).sum();
    assert!((up_m2 - 62.0).abs() < 1e-9, "{up_m2}");
    assert!((solid.plan.area_m2() - 63.0).abs() < 1e-5);
}

#[test]
fn a_wall_in_two_pieces_is_one_face_with_no_line_across_it() {
    let mut surfaces = cube([0.0; 3], 10.0);
    surfaces[2] = surface(&[[0., 0., 0.], [4., 0., 0.], [4., 0., 10.], [0., 0., 10.]]);
    surfaces.push(surface(&[[4., 0., 0.], [10., 0., 0.], [10., 0., 10.], [4., 0., 10.]]));
    let mesh = part(surfaces).mesh;
    assert_eq!((mesh.faces.len(), edge_counts(&mesh)), (6, [4, 4, 4, 0, 0]));
}

#[test]
fn a_house_without_a_floor_is_closed_by_the_ground_and_has_a_ridge() {
    let (west, east) = ([0., 4., 9.], [12., 4., 9.]);
    let Part { mesh, solid } = part(vec![
        surface(&[[0., 0., 0.], [12., 0., 0.], [12., 0., 6.], [0., 0., 6.]]),
        surface(&[[12., 8., 0.], [0., 8., 0.], [0., 8., 6.], [12., 8., 6.]]),
        surface(&[[12., 0., 0.], [12., 8., 0.], [12., 8., 6.], east, [12., 0., 6.]]),
        surface(&[[0., 8., 0.], [0., 0., 0.], [0., 0., 6.], west, [0., 8., 6.]]),
        surface(&[[0., 0., 6.], [12., 0., 6.], east, west]),
        surface(&[[12., 8., 6.], [0., 8., 6.], west, east]),
    ]);
    assert_eq!((mesh.triangles.len(), edge_counts(&mesh)), (14, [4, 4, 6, 1, 0]));
    assert_eq!((solid.top_m, solid.roof.height_m, solid.storey_m), (9.0, 3.0, Some(3.0)));
}

#[test]
fn a_round_tower_has_facets_and_one_facade() {
    let corner = |at| (DVec2::from_angle(f64::from(at) * 15f64.to_radians()) * 5.0).to_array();
    let mesh = part(prism(&Vec::from_iter((0..24).map(corner)), 0.0, 20.0)).mesh;
    assert_eq!(edge_counts(&mesh), [24, 0, 24, 0, 24]);
    assert!(facades_m(&mesh).iter().all(|length_m| (length_m - 31.326).abs() < 0.01));
}

#[test]
fn a_sheet_is_seen_from_both_sides_with_its_texture_in_place() {
    let mut sheet = surface(&[[0., 0., 0.], [4., 0., 0.], [4., 0., 2.], [0., 0., 2.]]);
    sheet.uvs = [[0., 1.], [1., 1.], [1., 0.], [0., 0.]].map(Vec2::from).into();
    sheet.material = Some(0);
    let mut model = model(vec![feature("sign", "CityFurniture", vec![sheet])]);
    model.images = [1, 2].map(|side| Arc::new(RgbaImage::new(side, side))).into();
    model.materials = vec![Material { image: Some(1), ..Material::default() }];
    let city = world(model, &[]).city;
    let Part { mesh, solid } = &city.buildings[0].parts[0];
    assert_eq!((mesh.triangles.len(), edge_counts(mesh)), (4, [2, 4, 2, 0, 0]));
    assert_eq!(mesh.faces[0].normal, -mesh.faces[1].normal);
    assert_eq!(solid.storey_m, None);
    for (points, paint) in corners(mesh).zip(&mesh.paints) {
        assert_eq!(city.textures[paint.texture.unwrap() as usize].width(), 2);
        let expected = points.map(|it| DVec2::new(it.x / 4.0 + 0.5, 1.0 - it.z / 2.0).as_vec2());
        assert_eq!(paint.uvs, expected);
    }
}

#[test]
fn a_building_with_its_own_windows_gets_no_others() {
    let mut surfaces = cube([0.0; 3], 10.0);
    surfaces[3].kind = Some("Window".into());
    assert_eq!(part(surfaces).solid.storey_m, None);
}

#[test]
fn parts_are_one_building_with_one_footprint() {
    let parts =
        [cube([0.0, 0.0, 40.0], 10.0), cube([10.0, 0.0, 40.0], 10.0), cube([2.0, 2.0, 50.0], 4.0)];
    let bench = feature("b", "CityFurniture", cube([30.0, 0.0, 40.0], 20.0));
    let world = world(model(vec![feature("a", "Building", parts.concat()), bench]), &[]);
    let found = world.summary().buildings;
    assert_eq!((found.count, found.max_height_m, found.footprint_m2.round()), (1, 14.0, 200.0));
}

#[test]
fn broken_surfaces_are_skipped() {
    let mut surfaces = cube([0.0; 3], 10.0);
    surfaces.push(surface(&[[0., 0., 0.], [f64::NAN, 0., 0.], [1e300, 1., 1.]]));
    surfaces.extend([surface(&[]), surface(&[[1.; 3]; 4]), Surface::default()]);
    let world = world(model(vec![feature("a", "Building", surfaces)]), &[]);
    assert_eq!(kinds_of_warning(&world), ["bad-model-point"]);
    assert_eq!(world.city.buildings[0].parts[0].mesh.triangles.len(), 12);
}

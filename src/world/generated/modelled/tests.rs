use std::collections::HashSet;

use crate::error::Result;
use crate::world::plan;
use crate::world::{FaceKind, Mesh, World};
use crate::{ErrorKind, Scene};

fn generated(text: &str) -> Result<World> {
    World::load(&Scene::from_inputs(&[format!("generated:{text}")])?)
}

fn meshes(world: &World) -> impl Iterator<Item = &Mesh> {
    world.city.buildings.iter().flat_map(|building| &building.parts).map(|part| &part.mesh)
}

#[test]
fn the_counts_are_those_asked_for() {
    for (buildings, faces, textures) in [(458, 177_000, 1520), (1, 1000, 3), (40, 60_000, 1)] {
        let world = generated(&format!("{buildings}:textures={textures}:faces={faces}")).unwrap();
        let summary = world.summary().buildings;
        assert_eq!((summary.count, summary.textures), (buildings, textures));
        assert!(summary.triangles.abs_diff(faces) <= 8, "{summary:?}");
        assert!(meshes(&world).all(|mesh| mesh.paints.len() == mesh.triangles.len()));
        let paints = meshes(&world).flat_map(|mesh| &mesh.paints);
        let used: HashSet<_> = paints.filter_map(|paint| paint.texture).collect();
        assert_eq!(used, (0..textures as u32).collect());
        let images = &world.city.textures;
        assert!(images.iter().all(|image| image.dimensions() == (128, 128)));
        assert_eq!(images.iter().map(|it| it.as_raw()).collect::<HashSet<_>>().len(), textures);
    }
}

#[test]
fn all_else_is_the_plain_city_and_the_seed_decides() {
    let text = "60:faces=20000:seed=4:textures=90";
    let [plain, dressed, again] = ["60:seed=4", text, text].map(|text| generated(text).unwrap());
    assert!(dressed.city == again.city && dressed.city.blocks == plain.city.blocks);
    let [before, after] = [&plain, &dressed].map(World::summary);
    assert_eq!((before.roads, before.areas, before.trees), (after.roads, after.areas, after.trees));
    assert_eq!(before.buildings.landmarks, after.buildings.landmarks);
}

#[test]
fn each_setting_works_alone() {
    let [plain, textured, detailed] = ["30", "30:textures=50", "30:faces=9000"]
        .map(|it| generated(it).unwrap().summary().buildings);
    assert_eq!((textured.triangles, textured.textures), (plain.triangles, 50));
    assert_eq!((detailed.triangles.abs_diff(9000) <= 8, detailed.textures), (true, 0));
}

#[test]
fn details_stand_out_from_their_buildings_and_triangles_face_outwards() {
    let [plain, dressed] = ["300", "300:faces=150000:textures=9"].map(|it| generated(it).unwrap());
    let parts = |world: World| world.city.buildings.into_iter().flat_map(|it| it.parts);
    let (mut added, mut outside) = (0, 0);
    for (plain, dressed) in parts(plain).zip(parts(dressed)) {
        let (mesh, eaves_m) = (&dressed.mesh, plain.solid.top_m - plain.solid.roof.height_m);
        for (number, triangle) in mesh.triangles.iter().enumerate() {
            let corners @ [a, b, c] = triangle.vertices.map(|vertex| {
                let vertex = mesh.vertices[vertex as usize];
                vertex.point_m.extend((vertex.wall_m + vertex.roof_m).into())
            });
            let normal = mesh.faces[triangle.face as usize].normal.as_dvec3();
            assert!((b - a).cross(c - a).normalize().dot(normal) > 0.98);
            if number >= plain.mesh.triangles.len() {
                let is_out = |it: &glam::DVec3| {
                    it.z > eaves_m + 0.1 || !plan::contains(&plain.solid.plan, it.truncate())
                };
                added += 1;
                outside += usize::from(corners.iter().any(is_out));
            }
        }
    }
    // Of a box's six sides, one is against the wall.
    assert!(added > 100_000 && outside * 100 > added * 80, "{outside} of {added}");
}

#[test]
fn every_wall_has_a_row_of_windows_for_each_storey() {
    let world = generated("400:textures=1").unwrap();
    let parts = world.city.buildings.iter().flat_map(|building| &building.parts);
    let mut feet = 0;
    for part in parts.filter(|part| part.solid.storey_m == Some(3.2) && part.solid.base_m == 0.0) {
        let storeys = ((part.solid.top_m - part.solid.roof.height_m) / 3.2).round() as f32;
        for (triangle, paint) in part.mesh.triangles.iter().zip(&part.mesh.paints) {
            let kind = part.mesh.faces[triangle.face as usize].kind;
            for (vertex, uv) in triangle.vertices.into_iter().zip(paint.uvs) {
                let is_foot = part.mesh.vertices[vertex as usize].wall_m == 0.0;
                if is_foot && matches!(kind, FaceKind::Wall { facade_m: 3.0.., .. }) {
                    assert!((uv.y - storeys / 4.0).abs() < 1e-4, "{uv} for {storeys}");
                    feet += 1;
                }
            }
        }
    }
    assert!(feet > 4000);
}

#[test]
fn the_spelling_is_written_back_and_its_mistakes_are_explained() {
    let scene = Scene::from_inputs(&["generated:458:textures=1_520:seed=2:faces=177000"]).unwrap();
    assert_eq!(scene.get("data").unwrap()[0], "generated:458:seed=2:faces=177000:textures=1520");
    for (text, hint) in [
        ("9:faces=999", "faces from 1000 to 5000000"),
        ("9:textures=0", "textures from 1 to 20000"),
        ("9:faces=2000:faces=3000", "`faces` is set twice"),
        ("9:face=2000", "did you mean `faces`"),
        ("200:faces=1000", "without any detail"),
        ("1:faces=900000", "with every detail"),
        ("1:textures=5000", "walls and slopes"),
    ] {
        let error = generated(text).unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(hint), "{error}");
    }
    assert!(Scene::from_inputs(&["country:5000:faces=2000"]).is_err());
}

use std::path::PathBuf;

use super::*;

fn corpus(name: &str) -> World {
    let folder = PathBuf::from(std::env::var_os("VEDUTA_CORPUS").unwrap());
    World::from_files(&[folder.join("city").join(name)]).unwrap()
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn every_model_loads_with_its_buildings_and_sound_meshes() {
    for (name, count) in [
        ("cityjson/3dbag-multi-lod.city.json", 10..=10),
        ("cityjson/delft.city.json", 160..=160),
        ("cityjson/den-haag-subset.city.json", 4..=4),
        ("cityjson/rotterdam-subset/rotterdam_subset.city.json", 16..=16),
        ("cityjson/rotterdam-textured/two-buildings.city.json", 2..=2),
        ("citygml/lod2_buildings_v3.gml", 100..=100),
        ("citygml/lod3-textured/lod3_building_v2.gml", 1..=1),
        ("citygml/yokosuka/52397519_bldg_6697_op.gml", 13..=13),
        ("gltf/kaykit/building_H.gltf", 1..=1),
        ("obj/kaykit/building_H.obj", 1..=1),
        // It has no types, and its tunnels and bridges have walls and roofs too.
        ("gltf/railway-lod3.glb", 3..=20),
    ] {
        let world = corpus(name);
        let found = world.summary().buildings.count;
        assert!(count.contains(&found), "{name}: {found}");
        for part in world.city.buildings.iter().flat_map(|building| &building.parts) {
            let mesh = &part.mesh;
            assert_eq!(mesh.paints.len(), mesh.triangles.len());
            assert!(mesh.faces.iter().all(|face| face.normal.is_normalized()), "{name}");
            let mut textures = mesh.paints.iter().filter_map(|paint| paint.texture);
            assert!(textures.all(|texture| (texture as usize) < world.city.textures.len()));
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs VEDUTA_CORPUS")]
fn delft_is_level_and_has_the_classes_of_its_file() {
    let world = corpus("cityjson/delft.city.json");
    for count in [("bridge", 3), ("grass", 126), ("water", 3), ("generic", 54)] {
        assert!(counts(&world).contains(&count), "{count:?}");
    }
    assert!(world.terrain.is_none() && world.warnings().is_empty());
}

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::formats::damage::{damaged, seeded};

static SAMPLES: LazyLock<[Vec<u8>; 4]> = LazyLock::new(|| {
    [cityjson::textured().into(), citygml::textured().into(), gltf::glb(), obj::TEXTURED.into()]
});

/// What every reader promises, whatever it is given.
fn assert_sound(bytes: &[u8]) {
    let model = match try_model(bytes, Settings::default()) {
        Ok(model) => model,
        Err(error) => return assert!(error.to_string().starts_with("nowhere/town:"), "{error}"),
    };
    for surface in surfaces(&model) {
        let points = surface.rings.concat();
        assert!(!points.is_empty() && points.iter().all(|point| point.is_finite()));
        assert!(surface.rings.iter().all(|ring| ring.len() >= 3 && ring.first() != ring.last()));
        assert!(surface.uvs.is_empty() || surface.uvs.len() == points.len());
        assert!(surface.material.is_none_or(|index| (index as usize) < model.materials.len()));
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_damaged_pyramid_gives_a_sound_model_or_names_the_file(
        bytes in select(&["city.json", "gml", "gltf", "glb", "obj"][..]).prop_flat_map(|it| damaged(pyramid(it))),
    ) {
        assert_sound(&bytes);
    }

    #[test]
    fn a_damaged_material_library_costs_no_surface(library in damaged(pyramid("mtl"))) {
        let model = beside(pyramid("obj"), &[("pyramid.mtl", &library), ("brick.png", &png())]);
        prop_assert_eq!(surfaces(&model).len(), 5);
    }

    #[test]
    fn a_cut_file_is_refused_where_its_format_shows_the_cut(sample in 0..4_usize, end: Index) {
        let bytes = &SAMPLES[sample];
        let cut = &bytes[..end.index(bytes.len())];
        assert_sound(cut);
        let is_obj = sample == 3;
        prop_assert!(is_obj || try_model(cut, Settings::default()).is_err());
    }

    #[test]
    fn damage_gives_a_sound_model_or_names_the_file(
        sample in 0..4_usize,
        changes in prop::collection::vec(
            (any::<Index>(), prop_oneof![any::<u8>(), select(&b"0123456789 -e"[..])]),
            1..4,
        ),
    ) {
        let mut bytes = SAMPLES[sample].clone();
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        assert_sound(&bytes);
    }
}

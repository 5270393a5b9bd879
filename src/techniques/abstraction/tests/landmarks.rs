//! Section 3.2.2.

use super::*;
use crate::World;

const STANDING: &str = "landmarks.range = [0.2, 0.8]\ndefault.style = 'flat'";

fn towers(places: &[([f64; 2], f32)]) -> World {
    let solid =
        |&([x, y], _): &([f64; 2], f32)| cuboid([x - 12.0, x + 12.0], [y - 6.0, y + 6.0], 24.0);
    let mut world = city(&Vec::from_iter(Vec::from_iter(places.iter().map(solid)).iter()));
    world.city.buildings.iter_mut().zip(places).for_each(|(it, place)| it.interest = place.1);
    world
}

fn box_px(shot: &Shot) -> DVec2 {
    let inked = || shot.view.pixel_centers().filter(|&px| shot.at_px(px).w > 0.5);
    inked().fold(DVec2::MIN, DVec2::max) - inked().fold(DVec2::MAX, DVec2::min) + 1.0
}

#[test]
fn a_fully_transformed_landmark_is_flat_and_shows_the_same_face_to_every_camera() {
    let mut renderer = Renderer::new(&GPU, &towers(&[([0.0, 0.0], 1.0)])).unwrap();
    let mut first: Option<Shot> = None;
    for (bearing, pitch, is_perspective) in
        [(0.0, 60.0, false), (115.0, 0.0, false), (250.0, 35.0, true)]
    {
        let view = View { bearing, pitch, is_perspective, ..SIDE };
        let settings = [("saliency.value", "0"), ("landmarks.most_scale", "1")];
        let scene = with_scenario(&scene(&view, &settings), STANDING);
        let depths_m = renderer.sight(&scene, view.size_px).unwrap().depths_m;
        let seen = || depths_m.iter().copied().filter(|it| it.is_finite());
        let thickness_m = seen().fold(f32::MIN, f32::max) - seen().fold(f32::MAX, f32::min);
        assert!(seen().count() > 500 && thickness_m < 0.4, "{thickness_m} m thick from {view:?}");
        let shot = take(&mut renderer, &view, &scene, &[]);
        match &first {
            Some(first) => shot.assert_alike_but_for(8, first),
            None => first = Some(shot),
        }
    }
}

#[test]
fn it_grows_to_its_size_on_screen_and_is_itself_again_at_high_interest() {
    let world = towers(&[([0.0, 0.0], 1.0)]);
    let scene =
        with_scenario(&scene(&SIDE, &[("landmarks", "{ size = 0.45, elevation = 0 }")]), STANDING);
    let at = |settings: Settings<'_>| shoot(&world, &SIDE, &scene, settings);
    let height_px = box_px(&at(&[("saliency.value", "0")])).y;
    assert!((height_px - 45.0).abs() <= 1.0, "{height_px}");
    at(&[("saliency.value", "0.8")]).assert_alike_but_for(0, &draw(&world, &SIDE, &[]));
    at(&[("saliency.value", "0"), ("landmarks.steps", "[]")])
        .assert_alike_but_for(0, &draw(&world, &SIDE, &[]));
}

#[test]
fn of_two_that_would_overlap_the_one_of_less_interest_fades() {
    let scene = with_scenario(&scene(&SIDE, &[("saliency.value", "0")]), STANDING);
    let of = |places: &[([f64; 2], f32)]| shoot(&towers(places), &SIDE, &scene, &[]);
    let (chief, apart) = (([0.0, 0.0], 0.9), ([-55.0, 0.0], 0.6));
    of(&[([14.0, -14.0], 0.7), chief, apart]).assert_alike_but_for(0, &of(&[chief, apart]));
    assert!(of(&[chief, apart]).ink() > 1.8 * of(&[chief]).ink());
}

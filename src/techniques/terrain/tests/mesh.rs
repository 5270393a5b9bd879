//! The levels of detail, and the camera among the hills.

use glam::DVec2;

use super::{hills, shoot};
use crate::Renderer;
use crate::road_class::RoadClass::Primary;
use crate::techniques::roads::tests::reference::{ABOVE, TILTED, View};
use crate::techniques::roads::tests::stage::{GPU, ONE_STEP, Settings, road, scene, white};

const BARE: Settings<'_> = &[("show", "ground"), ("antialiasing.mode", "none"), ("haze", "0")];

/// A smooth plain with patches of rough ground, so that neighbouring chunks differ by many levels.
fn patchy(point_m: DVec2) -> f64 {
    let roughness = (4.0 * ((point_m.x / 310.0).sin() * (point_m.y / 270.0).cos() - 0.75)).max(0.0);
    40.0 * (point_m.x / 700.0).sin()
        + 25.0 * roughness * (point_m.x / 7.0).sin() * (point_m.y / 9.0).cos()
}

#[test]
fn levels_of_detail_meet_without_cracks() {
    // Neither side is a whole number of chunks.
    let world = hills(DVec2::ZERO, 517, 8.0, &[], patchy);
    for (bearing, tolerance_px) in [(0.0, "0.5"), (100.0, "3"), (200.0, "8"), (300.0, "20")] {
        let view = View { size_px: [400, 300], m_per_px: 4.5, bearing, pitch: 35.0, ..TILTED };
        let shot = shoot(
            &world,
            &view,
            &scene(
                &view,
                &white("1m"),
                &[BARE, &[("terrain.tolerance_px", tolerance_px)]].concat(),
            ),
        );
        assert_eq!(shot.ink(), 400.0 * 300.0, "at {tolerance_px} px");
    }
}

#[test]
fn a_coarser_mesh_keeps_the_skyline_within_its_tolerance() {
    let world = hills(DVec2::ZERO, 512, 8.0, &[], patchy);
    let view = View { size_px: [400, 120], m_per_px: 4.0, pitch: 87.0, ..TILTED };
    let mut renderer = Renderer::new(&GPU, &world).unwrap();
    let mut skyline = |tolerance_px| {
        let scene =
            scene(&view, &white("1m"), &[BARE, &[("terrain.tolerance_px", tolerance_px)]].concat());
        let image = renderer.render(&scene, view.size_px).unwrap().image;
        let top = |column: usize| {
            image.rgba[4 * column + 3..].iter().step_by(1600).position(|&alpha| alpha > 0)
        };
        (0..400).map(|column| top(column).unwrap()).collect::<Vec<_>>()
    };
    let (exact, coarse) = (skyline("0.1"), skyline("4"));
    let worst = exact.iter().zip(&coarse).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
    assert!((1..=4).contains(&worst), "{worst}");
}

#[test]
fn tiles_of_a_poster_meet_without_a_seam() {
    let roads = [road(Primary, &[[-900.0, -500.0], [0.0, 100.0], [800.0, -300.0]])];
    let world = hills(DVec2::ZERO, 256, 8.0, &roads, patchy);
    let view = View { size_px: [500, 300], m_per_px: 4.0, ..TILTED };
    let [whole, tiled] = ["4096", "256"].map(|tile_px| {
        let settings =
            [("show", "ground,roads"), ("antialiasing.mode", "none"), ("tile_px", tile_px)];
        shoot(&world, &view, &scene(&view, &white("9px"), &settings))
    });
    // Vertices snap to the pixel grid a little differently, which moves a few silhouettes' pixels.
    let differing = whole.differences(&tiled).iter().filter(|&&by| by > 2.0 * ONE_STEP).count();
    assert!(differing < 150, "{differing}");
}

#[test]
fn the_camera_stays_above_the_ground_and_says_so() {
    let bowl = |point_m: DVec2| point_m.y.abs();
    let view = View { pitch: 80.0, ..ABOVE };
    let mut renderer = Renderer::new(&GPU, &hills(DVec2::ZERO, 64, 16.0, &[], bowl)).unwrap();
    let scene = scene(&view, &white("1m"), BARE);
    let pitch = renderer.camera(&scene, view.size_px).unwrap().pitch;
    assert!((44.0..45.0).contains(&pitch), "{pitch}");
    let frame = renderer.render(&scene, view.size_px).unwrap();
    assert!(frame.warnings[0].contains("under the terrain"), "{:?}", frame.warnings);
}

#[test]
fn a_fitted_camera_shows_the_roads_however_high_they_lie() {
    let roads =
        [road(Primary, &[[-300.0, -200.0], [300.0, -200.0], [300.0, 200.0], [-300.0, 200.0]])];
    let world = hills(DVec2::ZERO, 128, 16.0, &roads, |point_m| 3000.0 + 0.4 * point_m.y);
    let fitted = ["camera.center", "camera.distance", "camera.pitch"].map(|key| (key, "auto"));
    for exaggeration in ["0", "1", "3"] {
        let settings =
            [&fitted[..], &[("terrain.exaggeration", exaggeration), ("antialiasing.mode", "none")]]
                .concat();
        let view = View { size_px: [300, 200], ..ABOVE };
        let shot = shoot(&world, &view, &scene(&view, &white("2px"), &settings));
        let inked = view.pixel_centers().zip(&shot.pixels).filter(|(_, pixel)| pixel.w > 0.0);
        let reach = inked
            .map(|(px, _)| (px / view.middle_px() - 1.0).abs().max_element())
            .fold(0.0, f64::max);
        assert!((0.93..0.99).contains(&reach), "{reach} at {exaggeration}");
    }
}

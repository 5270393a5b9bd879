//! Memory, missing features, and worlds and images of extreme sizes.

use glam::Vec4;

use super::reference::{ABOVE, TILTED, View, random};
use super::stage::*;
use crate::road_class::RoadClass::{self, Motorway, Path, Primary};
use crate::world::Road;
use crate::{ErrorKind, Feature, Gpu, Renderer, Timings};

fn bytes(timings: &Timings, name: &str) -> u64 {
    let part = timings.memory.iter().find(|(known, _)| known == name);
    part.unwrap_or_else(|| panic!("no {name} in {:?}", timings.memory)).1
}

#[test]
fn the_network_takes_at_most_32_bytes_a_segment() {
    let scene = scene(&ABOVE, &white("2px"), &[]);
    let timings = Renderer::new(&GPU, &HELSINKI).unwrap().time(&scene, ABOVE.size_px).unwrap();
    let total = bytes(&timings, "roads.nodes") + bytes(&timings, "roads.segments");
    assert!(total <= 32 * HELSINKI.network.segment_count() as u64, "{total}");
}

/// A short road in a cell of its own for each class and level.
fn grid(most_level: i8) -> Vec<Road> {
    let cell = |level: i8, class: RoadClass| {
        let (x_m, y_m) = (8.0 * f64::from(class as u8) - 44.0, 5.0 * f64::from(level) + 0.5);
        Road { level, ..road(class, &[[x_m, y_m], [x_m + 3.0, y_m]]) }
    };
    (-most_level..=most_level).flat_map(|at| RoadClass::ALL.map(|class| cell(at, class))).collect()
}

#[test]
fn the_faithful_targets_stay_within_the_papers_formula() {
    const PIXELS: u64 = 256 * 128;
    for (bits, texel_bytes) in [("8", 1), ("16", 2), ("32", 4)] {
        let settings = [("roads.variant", "faithful"), ("roads.precision", bits)];
        let scene = scene(&ABOVE, &white("2px"), &settings);
        // The difference between two sizes leaves out all that does not grow with the image.
        let [small, large] =
            [128, 256].map(|rows| renderer(&grid(2)).time(&scene, [256, rows]).unwrap());
        let total = |timings: &Timings| timings.memory.iter().map(|part| part.1).sum::<u64>();
        let targets = total(&large) - total(&small) - 4 * PIXELS;
        assert!(targets >= 3 * PIXELS * 9 * texel_bytes, "{:?}", large.memory);
        assert!(targets <= 3 * PIXELS * 10 * texel_bytes, "{:?}", large.memory);
    }
}

#[test]
fn masked_features_refuse_faithful_by_name_and_leave_tuned_alone() {
    let (roads, scene) = (grid(1), scene(&ABOVE, &white("3m"), &[]));
    let expected = renderer(&roads).render(&scene, ABOVE.size_px).unwrap().image;
    let faithful = with(&scene, &[("roads.variant", "faithful"), ("roads.precision", "32")]);
    for (masked, name) in
        [(Feature::ALL, "geometry-shader"), (&[Feature::Float32Blend], "float32-blend")]
    {
        let gpu = Gpu::for_tests(masked);
        let mut renderer = Renderer::new(&gpu, &world(&roads)).unwrap();
        let error = renderer.render(&faithful, ABOVE.size_px).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.to_string().contains(name), "{error}");
        assert!(renderer.render(&scene, ABOVE.size_px).unwrap().image == expected);
        drop(renderer);
        gpu.close().unwrap();
    }
}

#[test]
fn tile_lists_grow_when_a_frame_needs_it() {
    let view = View { size_px: [256, 256], ..ABOVE };
    let scene = scene(&view, &white("2m"), &[]);
    let [few, many] = [1, 120].map(|copies| {
        let line = |at: i32| {
            let y_m = f64::from(at / copies) * 6.1 - 120.0;
            road(Primary, &[[-200.0, y_m], [200.0, y_m + 3.0]])
        };
        let roads: Vec<_> = (0..40 * copies).map(line).collect();
        renderer(&roads).render(&scene, view.size_px).unwrap()
    });
    assert!(many.timings.gpu_bytes > few.timings.gpu_bytes + (1 << 20), "the lists never grew");
    assert!(few.image.rgba.contains(&255) && many.image == few.image);
}

#[test]
fn a_crowded_tile_loses_no_road_that_shows() {
    for (count, tolerance) in [(12_000, 0.02), (90_000, 0.15)] {
        let mut random = random(7);
        let scribble: Vec<_> = (0..count).map(|_| [2.0 + random(), 4.0 + 3.0 * random()]).collect();
        let roads = [
            road(Primary, &[[6.5, 1.0], [6.5, 2.0]]),
            road(Primary, &scribble),
            road(Primary, &[[6.5, 6.0], [6.5, 7.0]]),
        ];
        let [tuned, faithful] = draw(&roads, &ABOVE, &white("1px"), &[]);
        for point_m in [[6.5, 1.5], [2.5, 4.5], [6.5, 6.5]] {
            tuned.assert_at(point_m, Vec4::ONE);
        }
        tuned.assert_like(&faithful, tolerance);
    }
}

#[test]
fn every_class_is_drawn_on_every_level() {
    let style = "
        default = { width = '3m', color = '#00f' }
        path = { width = '3m', color = '#0f0' }
        route = { width = '3m', color = '#f00' }";
    // 45, 63 and 99 combinations, and the route.
    for most_level in [2, 3, 5] {
        let cells = grid(most_level);
        let others = [
            Road { level: 2, ..road(Path, &[[32.0, 0.5], [44.0, 0.5]]) },
            Road { level: 1, ..road(Motorway, &[[38.5, -9.0], [38.5, 9.0]]) },
            Road { way_id: 2, ..road(Path, &[[32.0, 6.5], [44.0, 6.5]]) },
        ];
        let roads = [&cells[..], &others].concat();
        for shot in draw(&roads, &ABOVE, style, &[("roads.highlight", "2")]) {
            for cell in &cells {
                let color = if cell.class == Path { GREEN } else { BLUE };
                shot.assert_at([cell.points[0].x + 1.5, cell.points[0].y], color);
            }
            shot.assert_at([38.5, 0.5], GREEN);
            shot.assert_at([38.5, 6.5], RED);
        }
    }
}

#[test]
fn an_empty_world_is_its_background() {
    let fitted = [("camera.center", "auto"), ("camera.distance", "auto"), ("background", "#0f0")];
    for view in [ABOVE, TILTED] {
        for shot in draw(&[], &view, &white("3m"), &fitted) {
            shot.assert_each(0.0, |_| Some(GREEN));
        }
    }
}

#[test]
fn an_image_can_be_one_pixel() {
    let roads = [road(Primary, &[[-9.0, 2.25], [9.0, 2.25]])];
    for shot in draw(&roads, &View { size_px: [1, 1], ..ABOVE }, &white("4m"), &[]) {
        shot.assert_at([0.0, 0.0], Vec4::splat(0.25));
    }
}

#[test]
fn a_crowded_frame_warns_and_so_does_one_far_from_the_data() {
    let mut random = random(3);
    let scribble: Vec<_> = (0..40_000).map(|_| [2.0 + random(), 4.0 + 3.0 * random()]).collect();
    let mut renderer = renderer(&[road(Primary, &scribble)]);
    let crowded = scene(&ABOVE, &white("1px"), &[]);
    assert!(renderer.render(&crowded, ABOVE.size_px).unwrap().warnings[0].contains("16,384"));
    let elsewhere = with(&crowded, &[("camera.center", "[0, 80]")]);
    let warnings = renderer.render(&elsewhere, ABOVE.size_px).unwrap().warnings;
    assert!(warnings.len() == 1 && warnings[0].contains("km from the data"), "{warnings:?}");
}

#[test]
fn an_image_large_enough_for_bigger_tiles_is_whole() {
    let size_px = [4104, 2056];
    let roads = [road(Primary, &[[-3000.0, 0.0], [3000.0, 0.0]])];
    let scene = scene(&View { size_px, ..ABOVE }, &white("40m"), &[]);
    let image = renderer(&roads).render(&scene, size_px).unwrap().image;
    let opaque = image.rgba.chunks(4).filter(|pixel| pixel[3] > 127).count();
    assert_eq!(opaque, 4104 * 40);
}

/// Timing puts a barrier before every pass, which would hide one that the graph has missed.
#[test]
fn the_graphs_own_barriers_are_enough() {
    let gpu = Gpu::for_tests(&[Feature::Timestamps]);
    let (roads, scene) = (grid(2), scene(&ABOVE, &white("3m"), &[]));
    for scene in [with(&scene, &[("roads.variant", "faithful")]), scene] {
        let untimed =
            Renderer::new(&gpu, &world(&roads)).unwrap().render(&scene, ABOVE.size_px).unwrap();
        assert!(untimed.image == renderer(&roads).render(&scene, ABOVE.size_px).unwrap().image);
    }
}

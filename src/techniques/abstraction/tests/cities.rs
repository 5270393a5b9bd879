//! Whole cities, with every part of the map.

use std::sync::LazyLock;

use super::*;
use crate::World;
use crate::techniques::roads::tests::stage::HELSINKI;

const VIEW: View = View { size_px: [240, 150], ..SIDE };

static TOWN: LazyLock<World> =
    LazyLock::new(|| World::load(&Scene::from_inputs(&["generated:250"]).unwrap()).unwrap());

fn over_helsinki(settings: Settings<'_>) -> Scene {
    let camera =
        ("camera", "{ center = [24.9485, 60.1680], distance = 330, bearing = -10, pitch = 62 }");
    with(&with(&Scene::default(), &[camera, ("antialiasing.mode", "none")]), settings)
}

fn mean(differences: Vec<f32>) -> f32 {
    differences.iter().sum::<f32>() / differences.len() as f32
}

#[test]
fn at_interest_0_and_1_the_picture_is_that_of_the_single_style() {
    let mut renderer = Renderer::new(&GPU, &HELSINKI).unwrap();
    let plain = over_helsinki(&[]);
    for (low, high) in [("abstract", "textured"), ("sketch", "blueprint")] {
        let text = format!(
            "default = [{{ style = '{low}', fade_out = 1 }}, {{ style = '{high}', fade_in = 1 }}]"
        );
        let scene = with_scenario(&plain, &text);
        // By distance, so that both styles' passes run.
        for (style, near_m) in [(low, "1"), (high, "1e6")] {
            let settings = [
                ("saliency.distance", "1"),
                ("saliency.near_m", near_m),
                ("labels.color", "#000"),
                ("labels.halo_color", "#fff"),
            ];
            let single =
                take(&mut renderer, &VIEW, &with(&plain, &settings), &[("buildings.style", style)]);
            take(&mut renderer, &VIEW, &scene, &settings).assert_alike_but_for(10, &single);
        }
    }
}

#[test]
fn the_variants_agree() {
    let mut renderer = Renderer::new(&GPU, &HELSINKI).unwrap();
    for scenario in ["distance", "blueprint"] {
        let scene = over_helsinki(&[("abstraction.scenario", scenario)]);
        let [tuned, faithful] = ["tuned", "faithful"]
            .map(|it| take(&mut renderer, &VIEW, &scene, &[("abstraction.variant", it)]));
        let differences = tuned.differences(&faithful);
        // Within a fade, the ink of edges is a shade apart.
        let beyond = |bound: f32| differences.iter().filter(|&&it| it > bound).count();
        assert!(beyond(0.05) < 400 && beyond(0.2) < 40, "{scenario}: {}", beyond(0.2));
        assert!(mean(differences) < 0.004, "{scenario}");
    }
}

/// The mean difference in each square of the image.
fn change_by_square(a: &Shot, b: &Shot) -> Vec<f32> {
    const SQUARE_PX: usize = 15;
    let (width, mut sums) = (VIEW.size_px[0] as usize, vec![0.0; 160]);
    for (at, difference) in a.differences(b).into_iter().enumerate() {
        sums[at / width / SQUARE_PX * 16 + at % width / SQUARE_PX] += difference / 225.0;
    }
    sums
}

/// A jump is a change that stays large however short the step is made. So where a step changes part of
/// the image much more than those before and after it, it is halved again and again.
#[track_caller]
fn assert_no_jump(mut frame_at: impl FnMut(f64) -> Shot) {
    const STEPS: usize = 40;
    const SMALL: f32 = 0.04;
    let time_of = |step: usize| step as f64 / STEPS as f64;
    let frames: Vec<_> = (0..=STEPS).map(|step| frame_at(time_of(step))).collect();
    assert!(mean(frames[0].differences(&frames[STEPS])) > 0.1);
    let changes: Vec<_> = frames.windows(2).map(|it| change_by_square(&it[0], &it[1])).collect();
    for (three, step) in changes.windows(3).zip(1..) {
        let excess = |at: usize| three[1][at] - 2.0 * three[0][at].max(three[2][at]);
        let square = (0..160).max_by(|&a, &b| excess(a).total_cmp(&excess(b))).unwrap();
        if excess(square) < SMALL {
            continue;
        }
        let mut ends = [step, step + 1].map(|it| (time_of(it), frame_at(time_of(it))));
        let is_smooth = (0..5).any(|_| {
            let time = ends[0].0.midpoint(ends[1].0);
            let middle = frame_at(time);
            let halves = ends.each_ref().map(|end| change_by_square(&end.1, &middle)[square]);
            ends[usize::from(halves[0] > halves[1])] = (time, middle);
            halves[0].max(halves[1]) < SMALL
        });
        assert!(is_smooth, "square {square} jumps at {} s", ends[0].0);
    }
}

#[test]
fn no_frame_jumps_along_a_slow_path_through_the_whole_transition() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("path.toml");
    let text = "
        show = ['ground', 'areas', 'roads', 'buildings', 'trees']
        abstraction.scenario = 'distance'
        camera = { center = [0, 0.001], distance = 520, pitch = 50 }
        path.interpolation = 'linear'
        keyframes = [
            { time = 0, camera.bearing = 0, saliency.near_m = 430 },
            { time = 1, camera.bearing = 6, saliency.near_m = 190 },
        ]";
    std::fs::write(&path, text).unwrap();
    let (scene, mut renderer) = (Scene::load(path).unwrap(), Renderer::new(&GPU, &TOWN).unwrap());
    assert_no_jump(|time_s| take(&mut renderer, &VIEW, &scene.at(time_s).unwrap(), &[]));
}

#[test]
fn streets_are_labelled_only_on_the_map_and_through_what_has_shrunk() {
    let mut renderer = Renderer::new(&GPU, &HELSINKI).unwrap();
    let view = View { size_px: [480, 300], ..SIDE };
    let inks = [("labels.color", "#f0f"), ("camera.distance", "400"), ("camera.pitch", "55")];
    let mut lettered = |settings: Settings<'_>| {
        let shot = take(&mut renderer, &view, &over_helsinki(&inks), settings);
        shot.pixels.iter().filter(|it| it.x > 0.8 && it.y < 0.3 && it.z > 0.8).count()
    };
    let among_buildings = lettered(&[("buildings.style", "abstract")]);
    assert_eq!(lettered(&[("abstraction.scenario", "map"), ("saliency.value", "1")]), 0);
    assert!(lettered(&[("abstraction.scenario", "map")]) > among_buildings + 100);
}

#[test]
fn the_scene_with_every_technique_changes_when_any_is_left_out() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/together.toml");
    let scene = with(&Scene::load(path).unwrap(), &[("antialiasing.mode", "none")]);
    let mut renderer = Renderer::new(&GPU, &World::load(&scene).unwrap()).unwrap();
    let view = View { size_px: [640, 400], ..SIDE };
    let whole = take(&mut renderer, &view, &scene, &[]);
    for setting in [
        ("terrain.exaggeration", "0"),
        ("roads.only", "motorway"),
        ("saliency.value", "1"),
        ("strokes.width_px", "0"),
        ("show", "ground,areas,roads,routes,buildings,trees,credit"),
        ("occlusion.technique", "none"),
    ] {
        let differences = take(&mut renderer, &view, &scene, &[setting]).differences(&whole);
        assert!(differences.iter().filter(|&&it| it > 0.1).count() > 100, "{setting:?}");
    }
}

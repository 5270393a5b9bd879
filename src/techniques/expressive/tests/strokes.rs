//! Which edges get strokes, and how those look.

use glam::{DVec2, Vec4, dvec2, dvec3};

use super::reference::*;
use super::stage::*;
use crate::World;
use crate::world::{Mesh, Solid};

const SOLID: [f32; 6] = [1.0; 6];
/// The start's two halves, the middle, and the end's two halves all differ.
const BANDED: [f32; 6] = [1.0, 0.8, 0.2, 0.2, 0.4, 0.6];
const MAGENTA: Vec4 = Vec4::new(1.0, 0.0, 1.0, 1.0);
const REACH_PX: f64 = 3.0;
/// The slab's long edges are rows here, from column 36 to column 156.
const FRONTAL: View = View { pitch: 45.0, ..PLAN };
const WIDE: (&str, &str) = ("strokes.width_px", "4");

fn slab() -> Solid {
    cuboid([-60.0, 60.0], [-20.0, 20.0], 30.0)
}

/// The rows of the far eave, the near eave and the foot of the wall.
fn slab_rows_px() -> [f64; 3] {
    [(20.0, 30.0), (-20.0, 30.0), (-20.0, 0.0)].map(|(y, z)| px(&FRONTAL, dvec3(0.0, y, z)).y)
}

/// How much of each pixel strokes cover, whatever lies under them.
fn coverage(world: &World, view: &View, bands: [f32; 6], settings: Settings<'_>) -> Shot {
    let scene = with_stroke_image(&scene(view, &[SKETCH, ("strokes.width_px", "2")]), bands);
    let drawn = shoot(world, view, &scene, settings);
    let bare = shoot(world, view, &with(&scene, settings), &[("strokes.width_px", "0")]);
    let share = |(&drawn, &bare): (&Vec4, &Vec4)| {
        Vec4::splat((drawn - bare).dot(MAGENTA - bare) / MAGENTA.distance_squared(bare))
    };
    Shot { pixels: drawn.pixels.iter().zip(&bare.pixels).map(share).collect(), ..drawn }
}

fn on_slab(bands: [f32; 6], settings: Settings<'_>) -> Shot {
    coverage(&city(&[&slab()]), &FRONTAL, bands, &[&[WIDE], settings].concat())
}

/// The ink in a column near a row, and the row of its middle.
fn cross_section(shot: &Shot, x_px: f64, row_px: f64) -> (f64, f64) {
    let rows = (-9..=9).map(|step| row_px.floor() + 0.5 + f64::from(step));
    let inks = rows.map(|y| dvec2(1.0, y) * f64::from(shot.at_px(dvec2(x_px, y)).w));
    let sum: DVec2 = inks.sum();
    (sum.x, sum.y / sum.x)
}

/// The far eave's ink in the halves of its start, in its middle and in the halves of its end.
fn parts(settings: Settings<'_>) -> [f32; 5] {
    let mesh = Mesh::of(&slab());
    let mut edges =
        mesh.edges.iter().map(|edge| edge.vertices.map(|at| mesh.vertices[at as usize]));
    let eave = edges.find(|ends| ends.iter().all(|end| end.point_m.y > 0.0 && end.wall_m > 0.0));
    let start_px = eave.unwrap()[0].point_m.x;
    let shot = on_slab(BANDED, settings);
    [6.0, 16.0, 60.0, 104.0, 114.0].map(|along_px| {
        shot.at_px(dvec2(96.0 + start_px - start_px.signum() * along_px, slab_rows_px()[0])).w
    })
}

#[track_caller]
fn assert_parts(settings: Settings<'_>, expected: [f32; 5]) {
    let found = parts(settings);
    let is_right = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.06);
    assert!(is_right, "{found:?}, not {expected:?}: {settings:?}");
}

#[test]
fn strokes_lie_on_the_visible_edges_and_not_on_diagonals_or_the_far_side() {
    let solid = cuboid([-31.3, 22.1], [-18.2, 9.4], 33.0);
    let (behind, low) = (View { bearing: 235.0, ..PARALLEL }, View { pitch: 72.0, ..PERSPECTIVE });
    for view in [PARALLEL, PERSPECTIVE, behind, low] {
        let edges = front_edges(&view, &solid);
        for width_px in ["1.3", "2"] {
            let shot = coverage(&city(&[&solid]), &view, SOLID, &[("strokes.width_px", width_px)]);
            shot.assert_lines(&edges, &edges, REACH_PX);
        }
    }
}

#[test]
fn a_round_tower_has_strokes_on_its_silhouette_and_none_on_its_facets() {
    let view = View { pitch: 60.0, ..PLAN };
    let shot = coverage(&city(&[&round_tower(30.0, 50.0)]), &view, SOLID, &[]);
    let is_on_wall = |px: DVec2| (px.x - 96.0).abs() < 26.0 && (40.0..60.0).contains(&px.y);
    shot.assert_each(ONE_STEP, |px| is_on_wall(px).then_some(CLEAR));
    for (x_px, y_px) in [66.0, 125.0].into_iter().flat_map(|x| (25..60).map(move |y| (x, y))) {
        assert!(shot.at_px(dvec2(x_px, y_px.into())).w > 0.5, "a gap at {x_px}, {y_px}");
    }
}

#[test]
fn a_nearer_building_hides_strokes() {
    let near = cuboid([-15.0, 15.0], [-16.0, -6.0], 50.0);
    let far = cuboid([-50.0, 50.0], [0.0, 15.0], 20.0);
    for view in [PARALLEL, PERSPECTIVE] {
        let (hull, own) = (silhouette(&view, &near), front_edges(&view, &near));
        let piece = |[a, b]: Line, at: i32| [at, at + 1].map(|at| a.lerp(b, f64::from(at) / 80.0));
        let pieces = |most_inset_px: f64| -> Vec<Line> {
            let all = front_edges(&view, &far).into_iter();
            let all = all.flat_map(|edge| (2..78).map(move |at| piece(edge, at)));
            all.filter(|piece| hull.inset(piece[0]) < most_inset_px).chain(own.clone()).collect()
        };
        let shot = coverage(&city(&[&near, &far]), &view, SOLID, &[]);
        shot.assert_lines(&pieces(-3.0), &pieces(0.0), REACH_PX + 2.0);
    }
}

#[test]
fn a_stroke_is_centred_on_its_edge_and_about_as_wide_as_is_asked_at_any_sampling() {
    for mode in ["none", "supersampled"] {
        let shares = [1.0, 3.0, 7.0].map(|width_px: f64| {
            let width = width_px.to_string();
            let shot = on_slab(SOLID, &[("strokes.width_px", &width), ("antialiasing.mode", mode)]);
            let (ink_px, middle_px) = cross_section(&shot, 96.0, slab_rows_px()[0]);
            assert!((middle_px - slab_rows_px()[0]).abs() < 0.2, "{middle_px}: {}", shot.label);
            ink_px / width_px
        });
        // A silhouette is drawn a little heavier than other edges.
        assert!(shares.iter().all(|share| (0.9..1.3).contains(share)), "{shares:?} with {mode}");
    }
}

#[test]
fn a_stroke_has_its_colour_and_opacity() {
    let scene = with_stroke_image(&scene(&FRONTAL, &[SKETCH, ("strokes.width_px", "8")]), SOLID);
    let just_off_the_roof = dvec2(96.0, slab_rows_px()[0] - 1.0);
    for (color, opacity, expected) in
        [("#0f0", "1", GREEN), ("#00f", "0.4", BLUE * 0.4), ("#ff000080", "0.5", RED * 0.25)]
    {
        let settings = [("strokes.color", color), ("strokes.opacity", opacity)];
        let found = shoot(&city(&[&slab()]), &FRONTAL, &scene, &settings).at_px(just_off_the_roof);
        assert!(found.abs_diff_eq(expected, ONE_STEP), "{found}, not {expected}");
    }
}

#[test]
fn a_stroke_overshoots_or_stops_short_at_both_ends() {
    for overshoot_px in [8.0, 20.0, -12.0] {
        let shot = on_slab(SOLID, &[("strokes.overshoot_px", &f64::to_string(&overshoot_px))]);
        for side in [-1.0, 1.0] {
            let [before, after] = [-1.0, 3.0].map(|off_px| {
                shot.at_px(dvec2(96.0 + side * (60.0 + overshoot_px + off_px), slab_rows_px()[0])).w
            });
            assert!(before > 0.9 && after < 0.05, "{before}, {after} at {overshoot_px} px");
        }
    }
}

#[test]
fn strokes_turn_from_their_edges_by_no_more_than_the_tilt() {
    let turns_deg = |tilt| {
        let shot = on_slab(SOLID, &[("strokes.tilt_deg", tilt)]);
        slab_rows_px().map(|row_px| {
            let [left, right] = [56.0, 136.0].map(|x_px| cross_section(&shot, x_px, row_px).1);
            ((right - left) / 80.0).atan().to_degrees()
        })
    };
    let (straight, tilted) = (turns_deg("0"), turns_deg("4"));
    assert!(straight.iter().all(|turn| turn.abs() < 0.05), "{straight:?}");
    assert!(tilted.iter().all(|turn| turn.abs() < 4.1), "{tilted:?}");
    assert!(tilted.iter().any(|turn| (turn - tilted[0]).abs() > 0.5), "{tilted:?}");
}

#[test]
fn only_uncertainty_makes_the_strokes_of_twins_differ() {
    let twins = [-70.3, 25.7].map(|west_m| cuboid([west_m, west_m + 44.0], [-20.0, 20.0], 30.0));
    let [sure, unsure] = ["0", "1"].map(|uncertainty| {
        let settings = [WIDE, ("strokes.overshoot_px", "6"), ("strokes.uncertainty", uncertainty)];
        let shot = coverage(&city(&twins.each_ref()), &FRONTAL, SOLID, &settings);
        let differs =
            |px: &DVec2| (shot.at_px(*px) - shot.at_px(*px + dvec2(96.0, 0.0))).w.abs() > 0.1;
        FRONTAL.pixel_centers().filter(|px| px.x < 96.0).filter(differs).count()
    });
    assert!(sure == 0 && unsure > 200, "{sure} and {unsure} pixels differ");
}

#[test]
fn a_stroke_image_gives_the_start_the_middle_and_the_end() {
    assert_parts(&[], [1.0, 0.8, 0.2, 0.4, 0.6]);
}

#[test]
fn a_short_stroke_is_its_middle_alone_and_a_shorter_one_is_not_drawn() {
    assert_parts(&[("strokes.three_parts_px", "125")], [0.2; 5]);
    assert_parts(&[("strokes.least_px", "300")], [0.0; 5]);
}

#[test]
fn a_distant_stroke_is_its_middle_alone_and_one_past_the_limit_is_not_drawn() {
    let depth_m = depth_m(&FRONTAL, dvec3(0.0, 20.0, 30.0));
    let [far, twice, just] = [4.0, 1.98, 0.99].map(|times| (times * depth_m).to_string());
    assert_parts(&[("strokes.far_m", &far)], [1.0, 0.8, 0.2, 0.4, 0.6]);
    assert_parts(&[("strokes.far_m", &twice)], [0.2; 5]);
    assert_parts(&[("strokes.far_m", &just)], [0.0; 5]);
}

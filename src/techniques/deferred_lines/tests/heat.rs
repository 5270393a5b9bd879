//! The heat maps, and what they say of the variants' work.

use glam::{DVec2, dvec2};

use super::super::heat::COLORS;
use super::{TECHNIQUE, draw};
use crate::ErrorKind;
use crate::road_class::RoadClass::Primary;
use crate::techniques::palette::linear;
use crate::techniques::roads::tests::reference::{ABOVE, View};
use crate::techniques::roads::tests::stage::{Shot, renderer, road, scene, white, with};

/// Large enough that the legend leaves the middle clear.
const VIEW: View = View { size_px: [192, 128], ..ABOVE };
const FAINT: &str = "default = { width = '2m', color = '#fff', opacity = 0.01 }";

fn bin_at(shot: &Shot, point_m: DVec2) -> usize {
    let found = shot.at(point_m);
    let distance = |&bin: &usize| (linear(COLORS[bin]).distance(found / found.w) * 1e4) as u32;
    (0..COLORS.len()).min_by_key(distance).unwrap()
}

#[test]
fn the_stored_map_counts_segments_of_all_levels_of_detail() {
    // Ten segments, and nine more that stand in for them.
    let points: Vec<_> = (0..=10)
        .map(|step| [0.2 * f64::from(step) + 20.0, 20.0 + 0.1 * f64::from(step % 2)])
        .collect();
    for shot in draw(&[road(Primary, &points)], &VIEW, FAINT, &[("roads.heat_map", "stored")]) {
        assert_eq!(
            [dvec2(21.0, 20.0), dvec2(-80.0, -50.0)].map(|point_m| bin_at(&shot, point_m)),
            [3, 0]
        );
    }
}

#[test]
fn coarser_lines_cost_the_tuned_variant_less_and_the_faithful_one_the_same() {
    let points: Vec<_> = (0..=100)
        .map(|step| [0.02 * f64::from(step) + 3.0, 4.0 + 0.1 * f64::from(step % 2)])
        .collect();
    let bins = |tolerance_m| {
        let settings = [("roads.heat_map", "tested"), ("roads.tolerance_m", tolerance_m)];
        draw(&[road(Primary, &points)], &VIEW, FAINT, &settings)
            .map(|shot| bin_at(&shot, dvec2(4.0, 4.0)))
    };
    // 100 segments and 199 attributed ones are from 64 to 255; a single one is from 1 to 3.
    assert_eq!([bins("0"), bins("5")], [[4, 4], [1, 4]]);
}

#[test]
fn faithful_distance_fields_refuse_what_needs_the_hierarchy() {
    let faithful = scene(&ABOVE, &white("2m"), &[("roads.variant", "faithful")]);
    for setting in
        [("roads.heat_map", "tested"), ("roads.tolerance_m", "1"), ("roads.lens.tolerance_px", "1")]
    {
        let error = renderer(&[]).render(&with(&faithful, &[setting]), ABOVE.size_px).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Usage && error.to_string().contains("deferred-lines"),
            "{error}"
        );
    }
}

#[test]
fn a_pixel_with_too_much_to_search_is_reported() {
    let points: Vec<_> =
        (0..20_000).map(|step| (DVec2::from_angle(f64::from(step)) * 0.4).into()).collect();
    let view = View { size_px: [8, 8], m_per_px: 4.0, ..ABOVE };
    let scene = scene(&view, &white("1m"), &[TECHNIQUE, ("roads.variant", "faithful")]);
    let frame = renderer(&[road(Primary, &points)]).render(&scene, view.size_px).unwrap();
    assert!(frame.warnings[0].contains("more segments to search"), "{:?}", frame.warnings);
}

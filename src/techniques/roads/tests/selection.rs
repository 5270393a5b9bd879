//! Filtering, highlighting, and changing them on a live renderer.

use glam::Vec4;

use super::reference::ABOVE;
use super::stage::*;
use crate::road_class::RoadClass::{self, Path, Primary, Service};
use crate::world::Road;

const STYLE: &str = "
default = { width = '2m', color = '#00f' }
route = { width = '2m', color = '#f00' }";
/// More than one word of selection bits.
const WAYS: i64 = 40;

fn class_of(way: i64) -> RoadClass {
    [Primary, Path, Service][way as usize % 3]
}

/// Side by side, with different numbers of segments. Every fifth is called Elm Street.
fn streets() -> Vec<Road> {
    let street = |way_id: i64| {
        let x_m = 2.0 * (way_id - WAYS / 2) as f64 + 1.0;
        let points: Vec<_> = (0..2 + way_id % 4).map(|at| [x_m, 12.0 * at as f64 - 6.0]).collect();
        let name = (way_id % 5 == 0).then(|| "Elm Street".into());
        Road { way_id, name, ..road(class_of(way_id), &points) }
    };
    (1..=WAYS).map(street).collect()
}

#[track_caller]
fn assert_colors(settings: Settings<'_>, color_of: impl Fn(i64) -> Vec4) {
    for shot in draw(&streets(), &ABOVE, STYLE, settings) {
        for street in streets() {
            shot.assert_at([street.points[0].x + 0.5, 0.5], color_of(street.way_id));
        }
    }
}

#[test]
fn roads_are_chosen_by_class_way_and_name() {
    type IsMatch = fn(i64) -> bool;
    let selectors: [(&str, IsMatch); 4] = [
        ("path", |way| class_of(way) == Path),
        ("17,40", |way| way == 17 || way == 40),
        ("name:Elm Street", |way| way % 5 == 0),
        ("service,1", |way| class_of(way) == Service || way == 1),
    ];
    for (selector, is_match) in selectors {
        for (key, matched, others) in [
            ("roads.only", BLUE, CLEAR),
            ("roads.hide", CLEAR, BLUE),
            ("roads.highlight", RED, BLUE),
        ] {
            assert_colors(&[(key, selector)], |way| if is_match(way) { matched } else { others });
        }
    }
}

#[test]
fn hiding_wins_over_only_and_highlight() {
    let settings = [("roads.only", "1,2,3,4"), ("roads.hide", "2,3"), ("roads.highlight", "3,4")];
    assert_colors(&settings, |way| match way {
        1 => BLUE,
        4 => RED,
        _ => CLEAR,
    });
}

#[test]
fn a_highlighted_tunnel_lies_above_a_bridge() {
    let roads = [
        bridge(road(Primary, &[[-20.0, 0.0], [20.0, 0.0]])),
        Road { level: -1, buried: true, ..road(Path, &[[0.0, -20.0], [0.0, 20.0]]) },
    ];
    for shot in draw(&roads, &ABOVE, STYLE, &[("roads.highlight", "path")]) {
        shot.assert_at([0.5, 0.5], RED);
    }
}

#[test]
fn a_used_renderer_draws_what_a_fresh_one_does() {
    let steps: [(&str, Settings<'_>); 6] = [
        (STYLE, &[]),
        (STYLE, &[("roads.hide", "path")]),
        (STYLE, &[("roads.only", "path")]),
        (&white("1m"), &[("roads.only", "path")]),
        (STYLE, &[("roads.highlight", "7")]),
        (STYLE, &[]),
    ];
    for variant in VARIANTS {
        let (mut used, mut last) = (renderer(&streets()), None);
        for (style, settings) in steps {
            let scene = with(&scene(&ABOVE, style, settings), &[("roads.variant", variant)]);
            let image = used.render(&scene, ABOVE.size_px).unwrap().image;
            let fresh = renderer(&streets()).render(&scene, ABOVE.size_px).unwrap().image;
            assert!(image == fresh, "{variant} {settings:?}");
            assert!(last.replace(image) != Some(fresh), "{variant} {settings:?} changed nothing");
        }
    }
}

#[test]
fn a_selector_that_matches_nothing_warns_on_every_frame() {
    let mut renderer = renderer(&streets());
    let mut warnings = |settings: Settings<'_>| {
        renderer.render(&scene(&ABOVE, STYLE, settings), ABOVE.size_px).unwrap().warnings
    };
    for _ in 0..2 {
        let found = warnings(&[("roads.hide", "3,999"), ("roads.highlight", "name:Oak Street")]);
        assert_eq!(found.len(), 2, "{found:?}");
        assert!(found[0].contains("roads.hide") && found[0].contains("999"));
        assert!(found[1].contains("roads.highlight") && found[1].contains("Oak Street"));
    }
    assert!(warnings(&[("roads.hide", "3,path,name:Elm Street")]).is_empty());
}

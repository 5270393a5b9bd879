//! The tuned variant against the faithful one, and against itself unsimplified.

use glam::Vec4;

use super::reference::{ABOVE, TILTED, View, distance, random};
use super::stage::*;
use crate::Renderer;
use crate::road_class::RoadClass::Primary;

const EVERYTHING: &str = "
primary = [
  { width = '14m', color = '#fc4', border = 0.3, texture = 'chevrons', period = '30m' },
  { lod = 1, width = '4px', color = '#e33' },
]
rail = { width = '3px', color = '#222', dash = ['8px', '8px'], gap_color = '#fff' }
path = { width = '2px', color = '#a64', dash = ['12m', '8m'], wobble = '1px' }
default = [
  { width = '7m + 1px', color = '#fffc', border = 0.3, border_color = '#246', wobble = '1.5px' },
  { lod = 0.8, width = '2px', opacity = 0.5 },
]";

/// Where two segments are equally near, either may give the dashes their phase, and the fewer the
/// bits the more often they are. So a small share of the pixels may differ outright.
fn assert_agreement_on_helsinki(view: &View) {
    let view = View { size_px: [317, 203], m_per_px: 1.5, ..*view };
    let settings = [("roads.lod.fine_m_per_px", "1"), ("roads.lod.coarse_m_per_px", "6")];
    let scene = scene(&view, EVERYTHING, &settings);
    let scene = with(&scene, &[("camera.center", "[24.944, 60.171]")]);
    let mut renderer = Renderer::new(&GPU, &HELSINKI).unwrap();
    let mut shoot = |settings: Settings<'_>| {
        let frame = renderer.render(&with(&scene, settings), view.size_px).unwrap();
        Shot::new(format!("{settings:?}"), &view, &frame.image)
    };
    let tuned = shoot(&[]);
    let inked = tuned.pixels.iter().filter(|pixel| pixel.w > 0.0).count() as f32;
    assert!(inked > 10_000.0);
    let limits = [("32", 0.004, 0.003), ("16", 0.006, 0.01), ("8", 0.04, 0.12)];
    let results = limits.map(|(bits, most_mean, most_outliers)| {
        let faithful = shoot(&[("roads.variant", "faithful"), ("roads.precision", bits)]);
        let differences = tuned.differences(&faithful);
        let mean = differences.iter().sum::<f32>() / inked;
        let outliers = differences.iter().filter(|&&by| by > 0.1).count() as f32 / inked;
        (bits, mean, outliers, mean < most_mean && outliers < most_outliers)
    });
    assert!(results.iter().all(|result| result.3), "bits, mean, outliers: {results:?}");
}

#[test]
fn the_variants_agree_on_helsinki_from_above() {
    assert_agreement_on_helsinki(&ABOVE);
}

#[test]
fn the_variants_agree_on_helsinki_tilted() {
    assert_agreement_on_helsinki(&TILTED);
}

#[test]
fn the_variants_agree_up_to_the_horizon() {
    let view = View { size_px: [160, 120], pitch: 84.0, ..TILTED };
    let roads = [
        road(Primary, &[[-40.0, -300.0], [900.0, 9000.0]]),
        road(Primary, &[[-900.0, 500.0], [900.0, 100.0]]),
    ];
    let [tuned, faithful] = draw(&roads, &view, &white("8m + 2px"), &[]);
    assert!(tuned.ink() > 500.0);
    // Eight pixels share one pen in the tuned variant, and here they span 2° of the view.
    tuned.assert_like(&faithful, 0.12);
}

#[test]
fn simplification_stays_within_its_tolerance() {
    let mut random = random(5);
    let point = |x: f64| [x, 18.0 * (x / 11.0).sin() + 0.8 * random()];
    let points: Vec<_> = (-50..50).map(f64::from).map(point).collect();
    let roads = [road(Primary, &points)];
    for view in [ABOVE, TILTED] {
        let on_screen = view.on_screen(&roads);
        let [exact, _] = draw(&roads, &view, &white("8px"), &[]);
        for tolerance_px in [0.25, 1.5] {
            let settings = [("roads.tolerance_px", &*tolerance_px.to_string())];
            let [tuned, _] = draw(&roads, &view, &white("8px"), &settings);
            assert!(tuned.differences(&exact).iter().any(|&by| by > 0.02), "nothing was left out");
            // Coverage gives the distance back, so its error is how far the line has moved.
            tuned.assert_like(&exact, tolerance_px as f32 + ONE_STEP);
            tuned.assert_each(0.05, |px| {
                let outside_px = distance(&on_screen, px) - 4.0;
                let color = if outside_px < 0.0 { Vec4::ONE } else { CLEAR };
                (outside_px.abs() > tolerance_px + 0.5).then_some(color)
            });
        }
    }
}

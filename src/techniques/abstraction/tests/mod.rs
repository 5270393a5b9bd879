mod blending;
mod cities;
mod interest;
mod landmarks;

use glam::{DVec2, Vec4};

pub use crate::techniques::expressive::tests::stage::*;
pub use crate::techniques::roads::tests::reference::{ABOVE, View};
use crate::{Renderer, Scene};

/// Styles in which every face and the ground have one colour, from red at interest 0 to blue at 1.
const RED_AND_BLUE: &str = "
    [styles.red]
    buildings.cube_colors = ['#f00', '#f00', '#f00', '#f00', '#f00', '#f00']
    ground.color = '#f00'
    [styles.blue]
    buildings.cube_colors = ['#00f', '#00f', '#00f', '#00f', '#00f', '#00f']
    ground.color = '#00f'
    [[default]]
    style = 'red'
    fade_out = 1
    blend = 'linear'
    [[default]]
    style = 'blue'
    fade_in = 1
    blend = 'linear'
";

const SIDE: View = View { size_px: [160, 100], pitch: 60.0, ..ABOVE };

fn mixed(interest: f64) -> Vec4 {
    RED.lerp(BLUE, interest as f32)
}

fn with_scenario(scene: &Scene, text: &str) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scenario.toml");
    std::fs::write(&path, text).unwrap();
    with(scene, &[("abstraction.scenario", &format!("'{}'", path.display()))])
}

fn take(renderer: &mut Renderer, view: &View, scene: &Scene, settings: Settings<'_>) -> Shot {
    let frame = renderer.render(&with(scene, settings), view.size_px).unwrap();
    Shot::new(format!("{settings:?}"), view, &frame.image)
}

fn eye_m(view: &View) -> glam::DVec3 {
    view.center_m.extend(0.0) - view.axes()[2] * view.distance_m()
}

fn circle(center_m: DVec2, radius_m: f64) -> String {
    format!("{{ center = {}, radius_m = {radius_m} }}", lon_lat(center_m))
}

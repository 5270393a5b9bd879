//! The terrain's colours and light in one frame.

use glam::{DVec2, Vec2, Vec3, Vec4};

use super::Landscape;
use crate::gpu::shader_struct;
use crate::scene::{BuildingStyle, Part, Scene};
use crate::techniques::Canvas;
use crate::techniques::palette::{Colors, linear};
use crate::world::AreaKind;

/// Unless the scene says otherwise, the light comes from this far clockwise of the view's bearing.
/// From above it must come from the top left, or hills look like hollows; from the side it comes
/// over the viewer's shoulder, as it does for buildings.
const SUN_OFF_BEARING_DEG: [f64; 2] = [-45.0, -100.0];
const SIDE_PITCH_DEG: f64 = 60.0;
/// Only a terrain with this much between its valleys and summits has all the tints.
const FULL_RELIEF_M: f32 = 1600.0;
/// A bare terrain with less has the lower half of them, over no less than this.
const LEAST_BARE_RELIEF_M: f32 = 160.0;
/// The share of the light that the darkest slope keeps, in the hue of the palette's shadows.
const DARKEST: f32 = 0.34;
/// Gentle hills are shaded as if their steep slopes were this steep, or this many times their own.
const TELLING_SLOPE: f32 = 0.7;
const MOST_GAIN: f32 = 2.5;
/// What other styles keep of a city model's ground textures, which may be all that shows its tracks.
const TEXTURE_TRACE: f32 = 0.25;
const RELIEF_UNDER_IMAGERY: f32 = 0.35;

shader_struct! {
    /// See `paint.glsl`.
    pub(super) struct Paints {
        tints: [Vec4; 4],
        background: Vec4,
        sun: Vec4,
        shade: Vec4,
        light: Vec4,
        water: Vec4,
        imagery_from_ground: Vec4,
        tint_from_height: Vec2,
        steepness: f32,
        relief: f32,
        imagery_opacity: f32,
        _padding: [f32; 3],
    }
}

impl Paints {
    pub fn new(canvas: &Canvas<'_>, scene: &Scene, landscape: &Landscape) -> Self {
        let (camera, options, colors) =
            (&canvas.camera, &scene.terrain, Colors::of(&scene.buildings));
        let shown = f32::from(u8::from(scene.shows(Part::Ground)));
        let [above_deg, side_deg] = SUN_OFF_BEARING_DEG;
        let usual_deg =
            above_deg + (side_deg - above_deg) * (camera.pitch_deg / SIDE_PITCH_DEG).min(1.0);
        let off_bearing_deg =
            scene.sun.azimuth.map_or(usual_deg, |azimuth| azimuth - camera.bearing_deg);
        let towards_sun =
            DVec2::from_angle(-off_bearing_deg.to_radians()).rotate(camera.heading).as_vec2();
        let (sine, cosine) = (scene.sun.elevation.to_radians() as f32).sin_cos();

        let [low_m, high_m] = landscape.quadtree.range_m();
        let relief_m = high_m - low_m;
        // A plain is left in the ground's own colour, unless it is all there is.
        let full_m = match landscape.is_bare {
            true => (2.0 * relief_m).clamp(LEAST_BARE_RELIEF_M, FULL_RELIEF_M),
            false => FULL_RELIEF_M,
        };
        let tints_per_m = 3.0 / relief_m.max(full_m);
        let hilliness = (3.0 * relief_m / full_m - 0.3).clamp(0.0, 1.0);
        // A flattened terrain's shader looks its heights up, as its points have none.
        let (exaggeration, center_m) = match options.exaggeration as f32 {
            0.0 => (1.0, 0.0),
            factor => (factor, camera.center_height_m as f32 / factor),
        };
        let gain =
            (TELLING_SLOPE / landscape.steep_slope).clamp(1.0, MOST_GAIN * FULL_RELIEF_M / full_m);
        let is_trace =
            landscape.is_imagery_texture && scene.buildings.style != BuildingStyle::Textured;
        let strength = if is_trace { TEXTURE_TRACE } else { 1.0 };
        let imagery_opacity =
            landscape.imagery.as_ref().map_or(0.0, |_| shown * strength * options.imagery);
        let shadow = linear(colors.shadow).truncate();
        let usual_relief = 1.0 + (RELIEF_UNDER_IMAGERY - 1.0) * imagery_opacity;
        Self {
            tints: colors.height_tints(canvas.setting.ground, shown * options.tints * hilliness),
            background: canvas.setting.background,
            sun: Vec3::from((towards_sun * cosine, sine)).extend(0.0),
            shade: (shadow / shadow.max_element()).lerp(Vec3::ONE, 0.08).extend(0.0) * DARKEST,
            light: (linear(colors.walls[0]).lerp(linear(colors.flat_roof), 0.7).truncate()
                * colors.strength_on(canvas.setting.ground).sqrt())
            .extend(1.0),
            water: Colors::area_tints(scene, canvas.setting.ground)[AreaKind::Sea as usize],
            imagery_from_ground: landscape.imagery.as_ref().map_or(
                Vec4::ZERO,
                |&(_, [low_m, high_m])| {
                    let scale = DVec2::new(1.0, -1.0) / (high_m - low_m);
                    let shift = (camera.center_m - low_m.with_y(high_m.y)) * scale;
                    Vec4::from((scale.as_vec2(), shift.as_vec2()))
                },
            ),
            tint_from_height: tints_per_m * Vec2::new(1.0 / exaggeration, center_m - low_m),
            steepness: exaggeration.max(1.0 + (gain - 1.0) * hilliness),
            relief: shown * options.relief.unwrap_or(usual_relief),
            imagery_opacity,
            _padding: [0.0; 3],
        }
    }
}

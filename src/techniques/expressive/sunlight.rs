//! The shadows that buildings cast on each other in the textured style; see `sunlight.glsl`.

use glam::Vec2;

use super::culling::{Cull, Purpose};
use super::{Passes, shadows};
use crate::gpu::{Format, ImageDesc, Load, shader_struct};
use crate::graph::Bindings;
use crate::scene::{BuildingStyle, ShadowStyle};
use crate::techniques::Canvas;

/// How many images wide the map is at the least, from above and at the horizon.
const WIDTHS: [f64; 2] = [1.5, 3.0];

shader_struct! {
    pub(super) struct Sunlight {
        corner_m: Vec2,
        texel_m: f32,
        side: f32,
        tallest_m: f32,
    }
}

impl Sunlight {
    pub fn new(canvas: &Canvas<'_>) -> Self {
        let side = if canvas.window.samples > 1 { 4096 } else { 2048 };
        let tilt = canvas.camera.tilt_rad().sin().powi(2);
        let (corner_m, texel_m) =
            canvas.plan_square(WIDTHS[0] + (WIDTHS[1] - WIDTHS[0]) * tilt, side);
        Self {
            corner_m: corner_m.as_vec2(),
            texel_m: texel_m as f32,
            side: side as f32,
            tallest_m: canvas.setting.tallest_m as f32,
        }
    }
}

impl Passes<'_> {
    /// The map, as bindings for `sunlight.glsl`, if the style has one.
    pub fn draw_sunlight(&mut self) -> Option<Bindings> {
        let is_sunlit = self.scene.buildings.style == BuildingStyle::Textured
            && shadows::style(self.scene) != ShadowStyle::None;
        if !is_sunlit || !self.shows_buildings {
            return None;
        }
        let sunlight = self.sunlight;
        let map = self
            .graph
            .image("sunlight", ImageDesc::new([sunlight.side as u32; 2], Format::Depth32Float));
        let square = Bindings::default().uniform("sunlight", &sunlight);
        self.bindings = std::mem::take(&mut self.bindings).and(&square);
        let drawn = self.cull_buildings(&Cull {
            name: "sunlight",
            purpose: Purpose::Sun,
            hiders: None,
            margin_px: 0.0,
        });
        let pass = self.graph.raster("sunlight", self.macros.with(&["expressive/sunlight.vert"]));
        pass.bind(&self.bindings.clone().fetch("drawn", drawn))
            .depth(map, Load::Clear([0.0; 4]))
            .draw_indirect(drawn);
        Some(square.fetch("sun_map", map))
    }

    pub fn light_by(&mut self, sunlight: Option<&Bindings>) {
        if let Some(sunlight) = sunlight {
            self.bindings = sunlight.clone().and(&self.bindings);
            self.macros = self.macros.clone().define("SUNLIT", true);
        }
    }
}

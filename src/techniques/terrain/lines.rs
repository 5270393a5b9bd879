//! Relief in lines: contours, and the strokes of Buchin et al., "Illustrating Terrains using Direction
//! of Slope and Lighting".

use glam::Vec4;

use super::Landscape;
use super::paints::Paints;
use crate::gpu::{Sampler, shader_struct};
use crate::graph::{Bindings, Target};
use crate::scene::{Scene, SlopeStroke};
use crate::techniques::Canvas;
use crate::techniques::palette::Colors;
use crate::techniques::scatter::Scatter;

/// Unless the scene says otherwise, contours are at least this far apart on the terrain's steep slopes.
const CONTOURS_PX: f32 = 4.0;

shader_struct! {
    /// See `lines.glsl`.
    struct Lines {
        ink: Vec4,
        sun: Vec4,
        steep_slope: f32,
        contour_m: f32,
        length_px: f32,
        _padding: f32,
    }
}

/// Its spacing and length in pixels, and its number of segments.
fn measures(stroke: SlopeStroke) -> (f32, f32, u32) {
    match stroke {
        SlopeStroke::SlopeLines => (11.0, 44.0, 6),
        SlopeStroke::Hachures => (4.6, 13.0, 2),
        SlopeStroke::LooseLines => (20.0, 80.0, 10),
    }
}

impl Landscape {
    /// How far from where it starts a stroke may be drawn.
    pub fn reach_px(scene: &Scene) -> u32 {
        scene.terrain.strokes.iter().map(|&stroke| measures(stroke).1 as u32).fold(0, u32::max)
    }

    pub(super) fn draw_lines(&self, canvas: &mut Canvas<'_>, scene: &Scene) {
        let options = &scene.terrain;
        let has_silhouettes = options.strokes.contains(&SlopeStroke::LooseLines);
        let steep_slope = self.steep_slope.max(0.05);
        let least_m = CONTOURS_PX * canvas.camera.center_m_per_px() as f32 * steep_slope;
        let lines = Lines {
            ink: Colors::of(&scene.buildings).ground_inks()[2],
            sun: Paints::new(canvas, scene, self).sun,
            steep_slope,
            contour_m: options.contour_m.unwrap_or(round_up(least_m)),
            length_px: 0.0,
            _padding: 0.0,
        };
        for &stroke in SlopeStroke::ALL.iter().filter(|it| options.strokes.contains(it)) {
            self.draw_strokes(canvas, stroke, lines);
        }
        if options.contours || has_silhouettes {
            let program = (canvas.program(&["fullscreen.vert", "terrain/contours.frag"]))
                .define("CONTOURS", options.contours)
                .define("SILHOUETTES", has_silhouettes);
            let bindings = canvas.ground_bindings().uniform("lines", &lines);
            let pass = canvas.graph.raster("terrain.contours", program).bind(&bindings);
            pass.target(Target::over(canvas.color)).draw_fullscreen();
        }
    }

    fn draw_strokes(&self, canvas: &mut Canvas<'_>, stroke: SlopeStroke, lines: Lines) {
        let (spacing_px, length_px, segments) = measures(stroke);
        let lines = Lines { length_px: length_px * canvas.window.samples as f32, ..lines };
        let bindings = Bindings::default().uniform("lines", &lines).sample(
            "slopes",
            &self.slopes,
            Sampler::Trilinear,
        );
        let macros =
            canvas.program(&[]).define("STROKE", stroke as u32).define("SEGMENTS", segments);
        let name = stroke.name();
        let scatter = Scatter {
            name,
            spacing_px,
            reach_px: length_px,
            texels: segments + 1,
            vertices: 6 * segments,
        };
        let (drawn, items) =
            scatter.place(canvas, macros.with(&["terrain/strokes.comp"]), &bindings);
        let bindings = canvas.ground_bindings().and(&bindings).fetch("items", items);
        let pass = canvas
            .graph
            .raster(name, macros.with(&["terrain/strokes.vert", "terrain/strokes.frag"]));
        pass.bind(&bindings).target(Target::over(canvas.color)).draw_indirect(drawn);
    }
}

/// To 1, 2 or 5 times a power of ten.
fn round_up(value: f32) -> f32 {
    let power = 10_f32.powf(value.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&it| it >= value)
        .unwrap_or(10.0 * power)
}

//! Colouring each pixel once: tones (section 6) or the cube map, windows, shadows and edges.

use glam::{DVec2, Vec4};

use super::surfaces::Surfaces;
use super::{Passes, shadows};
use crate::gpu::{Program, Sampler, shader_struct};
use crate::graph::ImageHandle;
use crate::scene::{BuildingStyle, Scene, ShadowStyle};
use crate::techniques::canvas::each_pixel;
use crate::techniques::palette::{Colors, linear};
use crate::techniques::{Canvas, queue};

/// As in `layers.glsl`.
const BLOCK_PX: u32 = 8;
/// What one thread shades of plain `flat` buildings, most of whose cost is the search for edges.
const FLAT_PATCH_PX: [u32; 2] = [4, 2];
const WINDOW_OPACITY: f32 = 0.5;
/// The direction across the hatching, as in `shade.comp`, and a length that all its spacings divide.
const HATCH_ACROSS: DVec2 = DVec2::new(0.96, 0.28);
const HATCH_PERIOD_M: f64 = 1024.0;

shader_struct! {
    /// See `inks.glsl`.
    pub(super) struct Inks {
        walls: [Vec4; 3],
        flat_roof: Vec4,
        roofs: [Vec4; 3],
        landmark_roofs: [Vec4; 3],
        crowns: [Vec4; 3],
        cube: [Vec4; 6],
        structures: [Vec4; 5],
        line: Vec4,
        window: Vec4,
        shadow: Vec4,
        background: Vec4,
        hatch_origin_m: f32,
        tagged_share: f32,
        outlines: f32,
        coarseness: f32,
        silhouette_m: f32,
        _padding: [f32; 3],
    }
}

impl Inks {
    pub fn new(canvas: &Canvas<'_>, scene: &Scene) -> Self {
        let (options, colors) = (&scene.buildings, Colors::of(&scene.buildings));
        let [light, middle, dark] = colors.walls.map(linear);
        let mut cube = [
            middle,
            light,
            middle.lerp(dark, 0.6),
            light.lerp(middle, 0.55),
            linear(colors.flat_roof),
            dark,
        ];
        for (face, color) in cube.iter_mut().zip(&options.cube_colors) {
            *face = color.linear_premultiplied();
        }
        Self {
            walls: [light, middle, dark],
            flat_roof: linear(colors.flat_roof),
            roofs: colors.roofs.map(linear),
            landmark_roofs: colors.landmark_roofs.map(linear),
            crowns: colors.crowns.map(linear),
            cube,
            structures: colors.structures.map(linear),
            line: linear(colors.line),
            window: linear(colors.window) * WINDOW_OPACITY,
            shadow: linear(colors.shadow) * scene.shadow_opacity(),
            background: canvas.setting.background,
            hatch_origin_m: canvas.camera.center_m.dot(HATCH_ACROSS).rem_euclid(HATCH_PERIOD_M)
                as f32,
            tagged_share: if options.style == BuildingStyle::Sketch {
                options.tagged_colors
            } else {
                0.0
            },
            outlines: scene.textures.outlines,
            coarseness: scene.textures.coarseness,
            silhouette_m: scene.trees.silhouette_m,
            _padding: [0.0; 3],
        }
    }
}

impl Passes<'_> {
    pub fn shading_macros(&self) -> Program {
        let options = &self.scene.buildings;
        let finds_edges = matches!(options.style, BuildingStyle::Flat | BuildingStyle::Abstract);
        (self.macros.clone())
            .define("STYLE", options.style as u32)
            .define("SAMPLES", self.samples)
            .define("RANKS", options.style != BuildingStyle::Flat || self.city.staging.is_some())
            .define("TONES", options.tones)
            .define("WINDOWS", options.style.has_strokes() && options.windows)
            .define("EDGES", finds_edges && options.edges)
            .define("PAINTS", self.city.paints.len > 0)
            .define("TREE_STYLE", self.scene.tree_style() as u32)
    }

    /// Colours the surfaces, and lays shadows on the ground between them.
    pub fn shade(&mut self, surfaces: &Surfaces, shadow_mask: Option<ImageHandle>) {
        if !self.shows_buildings && !self.shows_trees {
            return;
        }
        let shadows = shadow_mask.map_or(ShadowStyle::None, |_| shadows::style(self.scene));
        let is_plain = self.scene.buildings.style == BuildingStyle::Flat && !self.is_veiled;
        let [width_px, height_px] = if is_plain { FLAT_PATCH_PX } else { [1, 1] };
        let macros = (self.shading_macros().define("SHADOW_STYLE", shadows as u32))
            .define("PATCH_WIDTH_PX", width_px)
            .define("PATCH_HEIGHT_PX", height_px);
        let mut bindings = surfaces.bindings().and(&self.bindings);
        if let Some(mask) = shadow_mask {
            bindings = bindings.sample("shadow_mask", mask, Sampler::Linear);
        }
        let program = |path| macros.with(&[path]);
        let size_blocks = self.size_px.map(|side| side.div_ceil(BLOCK_PX));
        let [blocks] = queue::empty(
            self.graph,
            "buildings.survey",
            [("blocks", size_blocks[0] * size_blocks[1])],
        );
        let survey = self.graph.compute("buildings.survey", program("expressive/survey.comp"));
        survey.bind(&bindings.clone().write("blocks", blocks)).dispatch(each_pixel(size_blocks));
        let shade = self.graph.compute("buildings.shade", program("expressive/shade.comp"));
        shade
            .bind(&bindings.fetch("blocks", blocks).write("color", self.color))
            .dispatch(queue::items(blocks));
    }
}

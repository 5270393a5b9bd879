//! Which layers a frame has, and in what order they are composited.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use bytemuck::Zeroable;
use glam::{UVec2, UVec4, Vec2};

use super::looks::{Look, Looks, ROUTE};
use super::network::{Category, Stratum};
use crate::gpu::{Program, shader_struct};
use crate::graph::Bindings;
use crate::scene::Cap;

// As in `frame.glsl`.
const MOST_LAYERS: usize = 64;
const NO_LAYER: u32 = 255;

const GROUND: Stratum = Stratum { level: 0, is_open: true };
const ABOVE_ALL: Stratum = Stratum { level: i8::MAX, is_open: true };

shader_struct! {
    /// See `frame.glsl`.
    pub(crate) struct Layer {
        class_index: u32,
        stratum: u32,
        opacity: f32,
        reach_m: f32,
        reach_px: f32,
        wobble_px: f32,
        _padding: UVec2,
    }
}

pub(crate) struct Layers {
    /// From the bottom up. A class that nothing of would show has none.
    pub stack: Vec<Layer>,
    /// For each layer, a range that holds all its segments.
    pub segments: Vec<Range<u32>>,
    pub route_layer: u32,
    layer_of_category: [u32; MOST_LAYERS],
    /// The looks of the frame that have some parameter at an extreme.
    extremes: Vec<Look>,
}

impl Layers {
    pub fn new(
        categories: &[Category],
        highlighted: Option<Range<u32>>,
        has_levels: bool,
        tunnel_opacity: f32,
        looks: &Looks,
        lods: &RangeInclusive<f32>,
    ) -> Self {
        let place = |category: &Category| {
            (if has_levels { category.stratum } else { GROUND }, Reverse(category.class as usize))
        };
        let members =
            categories.iter().map(|category| (place(category), category.segments.clone()));
        let mut places = BTreeMap::new();
        for (place, segments) in
            members.chain(highlighted.map(|segments| ((ABOVE_ALL, Reverse(ROUTE)), segments)))
        {
            places.entry(place).or_insert(segments.clone()).end = segments.end;
        }
        let mut layers = Self {
            stack: Vec::new(),
            segments: Vec::new(),
            route_layer: NO_LAYER,
            layer_of_category: [NO_LAYER; MOST_LAYERS],
            extremes: Vec::new(),
        };
        for (&(stratum, Reverse(class)), segments) in &places {
            let extremes = looks.extremes(class, lods);
            let most = |of: fn(&Look) -> f32| extremes.iter().map(of).fold(0.0, f32::max);
            let layer = Layer {
                class_index: class as u32,
                // Any number will do that the stratum's layers share and no other has.
                stratum: places.range(..(stratum, Reverse(usize::MAX))).count() as u32,
                opacity: if stratum.is_open { 1.0 } else { tunnel_opacity },
                reach_m: most(|look| look.half_width_m),
                reach_px: most(|look| look.half_width_px),
                wobble_px: most(|look| look.wobble_px),
                _padding: UVec2::ZERO,
            };
            if layer.opacity * most(|look| look.opacity) * (layer.reach_m + layer.reach_px) == 0.0 {
                continue;
            }
            let index = layers.stack.len() as u32;
            for (slot, category) in layers.layer_of_category.iter_mut().zip(categories) {
                if place(category) == (stratum, Reverse(class)) {
                    *slot = index;
                }
            }
            if class == ROUTE {
                layers.route_layer = index;
            }
            layers.stack.push(layer);
            layers.segments.push(segments.clone());
            layers.extremes.extend(extremes);
        }
        layers
    }

    /// The most that `reach_of` in `reach.glsl` gives for any layer.
    pub fn widest_reach(&self, cap: Cap) -> Vec2 {
        let reach = |layer: &Layer| {
            Vec2::new(layer.reach_m, layer.reach_px.max(0.5) + 0.5 + layer.wobble_px)
        };
        self.stack.iter().map(reach).fold(Vec2::ZERO, Vec2::max)
            * if cap == Cap::Square { 1.42 } else { 1.0 }
    }

    pub fn bind(&self, bindings: Bindings) -> Bindings {
        let mut stack = self.stack.clone();
        stack.resize(MOST_LAYERS, Layer::zeroed());
        let categories: Vec<_> = self.layer_of_category.chunks(4).map(UVec4::from_slice).collect();
        bindings.uniform_array("layers", &stack).uniform_array("categories", &categories)
    }

    /// Compiles in only the parts of the style model that the frame uses.
    pub fn define(&self, program: Program) -> Program {
        let any = |test: fn(&Look) -> bool| self.extremes.iter().any(test);
        program
            .define("PATTERNS", any(|look| look.dash_share < 1.0 || look.texture_strength > 0.0))
            .define("TEXTURES", any(|look| look.texture_strength > 0.0))
            .define("WOBBLES", any(|look| look.wobble_px > 0.0))
    }
}

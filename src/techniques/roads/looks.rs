//! A style as shaders read it (section 4.3).

use std::ops::RangeInclusive;
use std::sync::Arc;

use bytemuck::Zeroable;
use glam::Vec4;

use super::textures;
use crate::error::Result;
use crate::gpu::{Gpu, Image, TypedBuffer, shader_struct};
use crate::scene::{ClassStyle, MAX_STOPS, Stop, Style};

/// The route's place after the nine classes.
pub(crate) const ROUTE: usize = 9;
/// As in `look_table.glsl`.
const LOD_STEPS: u32 = 512;

shader_struct! {
    /// See `look.glsl`.
    pub(crate) struct Look {
        color: Vec4,
        border_color: Vec4,
        half_width_m: f32,
        half_width_px: f32,
        border: f32,
        opacity: f32,
        gap_color: Vec4,
        dash_share: f32,
        texture_strength: f32,
        wobble_px: f32,
        lod: f32,
        period_m: f32,
        period_px: f32,
        texture_layer: f32,
        stops: f32,
    }
}

impl Look {
    fn new(class: &ClassStyle, stop: &Stop, texture_layer: Option<usize>, samples: f32) -> Self {
        Self {
            color: stop.color.linear_premultiplied(),
            border_color: stop.border_color.linear_premultiplied(),
            half_width_m: stop.width.metres / 2.0,
            half_width_px: stop.width.pixels * samples / 2.0,
            border: stop.border,
            opacity: stop.opacity,
            gap_color: stop.gap_color.linear_premultiplied(),
            dash_share: stop.dash_share,
            texture_strength: texture_layer.map_or(0.0, |_| stop.texture_strength),
            wobble_px: stop.wobble_px * samples,
            lod: stop.lod,
            period_m: class.period.metres,
            period_px: class.period.pixels * samples,
            texture_layer: texture_layer.unwrap_or(0) as f32,
            stops: class.stops.len() as f32,
        }
    }

    pub fn texels(self) -> [Vec4; 6] {
        bytemuck::cast(self)
    }
}

pub(crate) struct Looks {
    /// The stops of each class, and then of the route.
    classes: Vec<Vec<Look>>,
    pub textures: Arc<Image>,
    /// See `look_table.glsl`.
    pub table: TypedBuffer<Vec4>,
}

impl Looks {
    /// The style's pixels are the image's, and each is `samples` of the target's wide.
    pub fn new(gpu: &Gpu, style: &Style, samples: f32) -> Result<Self> {
        let mut images = Vec::new();
        let stops_of = |class: &ClassStyle| {
            let layer = class.texture.as_ref().map(|texture| {
                images.push(Arc::clone(texture));
                images.len() - 1
            });
            class.stops.iter().map(|stop| Look::new(class, stop, layer, samples)).collect()
        };
        let classes: Vec<Vec<Look>> =
            style.classes.iter().chain([&style.route]).map(stops_of).collect();
        let rows = classes.iter().flat_map(|stops| {
            (0..=LOD_STEPS).flat_map(|step| between(stops, step as f32 / LOD_STEPS as f32).texels())
        });
        let table = gpu.upload_buffer("roads.look-table", &rows.collect::<Vec<_>>())?;
        Ok(Self { classes, textures: textures::upload_patterns(gpu, &images)?, table })
    }

    /// Whether the level of detail changes anything.
    pub fn has_several_stops(&self) -> bool {
        self.classes.iter().any(|stops| stops.len() > 1)
    }

    pub fn at(&self, class: usize, lod: f32) -> Look {
        between(&self.classes[class], lod)
    }

    /// The looks at which any parameter has its extremes over a range of levels.
    pub fn extremes(&self, class: usize, lods: &RangeInclusive<f32>) -> Vec<Look> {
        let within = self.classes[class].iter().copied().filter(|stop| lods.contains(&stop.lod));
        within.chain([*lods.start(), *lods.end()].map(|lod| self.at(class, lod))).collect()
    }

    /// Every class's stops, padded to one length.
    pub fn padded_stops(&self) -> Vec<Look> {
        let padded = |stops: &Vec<Look>| {
            stops.clone().into_iter().chain([Look::zeroed(); MAX_STOPS]).take(MAX_STOPS)
        };
        self.classes.iter().flat_map(padded).collect()
    }
}

fn between(stops: &[Look], lod: f32) -> Look {
    let below = stops.partition_point(|stop| stop.lod <= lod).saturating_sub(1);
    let (a, b) = (stops[below], stops[(below + 1).min(stops.len() - 1)]);
    let share = if b.lod > a.lod { ((lod - a.lod) / (b.lod - a.lod)).max(0.0) } else { 0.0 };
    let (a, b) = (a.texels(), b.texels());
    bytemuck::cast(std::array::from_fn::<_, 6, _>(|at| a[at] + (b[at] - a[at]) * share))
}

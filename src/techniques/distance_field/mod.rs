//! Roads by distance fields: Trapp, Semmo and Döllner, "Interactive Rendering and Stylization of
//! Transportation Networks using Distance Fields". `docs/distance-fields.md` says where we depart
//! from it.
//!
//! This is the technique as the paper builds it: a geometry shader draws distance fields into
//! layered targets, and a deferred pass styles them. The tuned variant is `roads::tiled`.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec2;

use super::roads::layers::Layer;
use super::roads::{Setup, sight};
use crate::error::Result;
use crate::gpu::{
    Blend, Feature, Format, Gpu, Image, ImageDesc, Load, Sampler, Topology, shader_struct,
};
use crate::graph::{Bindings, Graph, ImageHandle, Target};
use crate::scene::Precision;
use crate::techniques::Canvas;
use crate::techniques::cached::Cached;

/// The nine classes and the route. A frame with more layers than this, as one with bridges and
/// tunnels has, is drawn in several batches through the same memory.
const MOST_LAYERS: usize = 10;
const DISTANCE_TEXTURE_PX: u32 = 512;
/// As in `pen.glsl`.
const FIELD_REACH: f32 = 2.0;

shader_struct! {
    /// See `targets.glsl`.
    struct Batch {
        first_layer: u32,
        layer_count: u32,
    }
}

#[derive(Default)]
pub(crate) struct DistanceField {
    distance_textures: Cached<(), Arc<Image>>,
}

impl DistanceField {
    pub fn draw(&mut self, canvas: &mut Canvas<'_>, setup: &Setup<'_>) -> Result<()> {
        let (format, bits) = target_format(canvas.gpu, setup.options.precision)?;
        let distance_textures =
            self.distance_textures.get(&(), || upload_distance_textures(canvas.gpu))?;
        let bindings = (sight::survey(canvas).and(&setup.bindings))
            .uniform_array("stops", &setup.looks.padded_stops())
            .sample("distance_textures", distance_textures, Sampler::Linear);
        for (index, layers) in batches(&setup.layers.stack).into_iter().enumerate() {
            let batch =
                Batch { first_layer: layers.start as u32, layer_count: layers.len() as u32 };
            let desc = ImageDesc::new(canvas.window.target_px(), format).layered(batch.layer_count);
            let passes =
                Passes { setup, index, bits, bindings: bindings.clone().uniform("batch", &batch) };
            let fields =
                passes.draw_fields(&mut canvas.graph, desc, &setup.layers.segments[layers]);
            passes.style(&mut canvas.graph, fields, canvas.color);
        }
        Ok(())
    }
}

/// The two passes of one batch.
struct Passes<'a> {
    setup: &'a Setup<'a>,
    index: usize,
    bits: u32,
    bindings: Bindings,
}

impl Passes<'_> {
    /// One draw of points, MIN-blended into the width, length and depth targets (section 5.1).
    fn draw_fields(
        &self,
        graph: &mut Graph,
        desc: ImageDesc,
        segments: &[Range<u32>],
    ) -> [ImageHandle; 3] {
        let fields = ["width", "length", "depth"]
            .map(|field| graph.image(format!("roads.{field}.{}", self.index), desc));
        let program = self.setup.program(&[
            "distance_field/fields.vert",
            "distance_field/fields.geom",
            "distance_field/fields.frag",
        ]);
        let mut pass =
            graph.raster(format!("roads.fields.{}", self.index), program.define("BITS", self.bits));
        for image in fields {
            pass = pass.target(Target { image, load: Load::Clear([1.0; 4]), blend: Blend::Min });
        }
        let points = segments.iter().cloned().reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        pass.bind(&self.bindings).draw(Topology::Points, points.unwrap_or_default());
        fields
    }

    fn style(
        &self,
        graph: &mut Graph,
        [widths, lengths, depths]: [ImageHandle; 3],
        color: ImageHandle,
    ) {
        let program = self.setup.program(&["fullscreen.vert", "distance_field/style.frag"]);
        let fields = Bindings::default()
            .fetch("widths", widths)
            .fetch("lengths", lengths)
            .fetch("depths", depths);
        let pass =
            graph.raster(format!("roads.style.{}", self.index), program.define("BITS", self.bits));
        pass.bind(&self.bindings).bind(&fields).target(Target::over(color)).draw_fullscreen();
    }
}

fn target_format(gpu: &Gpu, precision: Precision) -> Result<(Format, u32)> {
    for feature in [Feature::GeometryShader, Feature::Unorm16] {
        gpu.require(feature, "roads.variant = faithful", "roads.variant = tuned")?;
    }
    match precision {
        Precision::Bits8 => Ok((Format::R8Unorm, 8)),
        Precision::Bits16 => Ok((Format::R16Unorm, 16)),
        Precision::Bits32 => {
            for feature in [Feature::Float32Blend, Feature::Float32Filter] {
                gpu.require(feature, "roads.precision = 32", "roads.precision = 16")?;
            }
            Ok((Format::R32Float, 32))
        }
    }
}

/// Runs of whole strata, since a stratum's classes must be composited together.
fn batches(stack: &[Layer]) -> Vec<Range<usize>> {
    let mut batches: Vec<Range<usize>> = Vec::new();
    for stratum in stack.chunk_by(|a, b| a.stratum == b.stratum) {
        let start = batches.last().map_or(0, |last| last.end);
        match batches.last_mut() {
            Some(last) if last.len() + stratum.len() <= MOST_LAYERS => last.end += stratum.len(),
            _ => batches.push(start..start + stratum.len()),
        }
    }
    batches
}

/// A layer for each of the round, square and butt cap, laid out as `fields.frag` says.
fn upload_distance_textures(gpu: &Gpu) -> Result<Arc<Image>> {
    let caps: [fn(f32, f32) -> f32; 3] = [
        |across, past| across.hypot(past.max(0.0)),
        |across, past| across.max(past),
        |across, past| across.max(past + 1.0),
    ];
    let side = DISTANCE_TEXTURE_PX;
    let places = || {
        (0..side * side)
            .map(|at| Vec2::new((at % side) as f32, (at / side) as f32) / (side - 1) as f32)
    };
    let texel = |cap: fn(f32, f32) -> f32, place: Vec2| {
        let distance = cap(place.y * FIELD_REACH, (2.0 * place.x - 1.0) * FIELD_REACH);
        (distance / FIELD_REACH * f32::from(u16::MAX)).round() as u16
    };
    let texels: Vec<_> =
        caps.into_iter().flat_map(|cap| places().map(move |place| texel(cap, place))).collect();
    let desc = ImageDesc::new([side; 2], Format::R16Unorm).layered(caps.len() as u32);
    gpu.upload_image("roads.distance-textures", desc, bytemuck::cast_slice(&texels))
}

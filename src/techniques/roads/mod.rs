//! What the road techniques share: the network on the GPU, styles, layers and selections. Section
//! numbers here and in the shaders are those of the paper on distance fields, unless they say so.

pub(super) mod layers;
mod lod;
pub(super) mod looks;
pub(super) mod network;
mod region;
mod selection;
#[cfg(test)]
pub(super) mod tests;
mod textures;
pub(crate) mod tiled;

use glam::{DVec2, IVec2, UVec4, Vec2};

use super::Canvas;
use super::cached::Cached;
use crate::camera::Camera;
use crate::error::Result;
use crate::gpu::{Gpu, Program, Sampler, Shader, TypedBuffer, shader_struct};
use crate::graph::Bindings;
use crate::scene::{RoadOptions, RoadSelector, RoadStyle};
use crate::world::{Projection, World};
use layers::Layers;
use lod::LevelOfDetail;
use looks::Looks;
use selection::Selection;

/// About how long the wobble's waves are on screen.
const WOBBLE_CELL_PX: f64 = 20.0;
/// The wobble's lattice repeats after this many cells, as in `pen.glsl`.
const WOBBLE_PERIOD: f64 = 4096.0;

shader_struct! {
    /// See `frame.glsl`.
    struct Frame {
        wobble_origin: Vec2,
        wobble_cell_m: f32,
        tolerance_m: f32,
        segment_count: u32,
        layer_count: u32,
        route_layer: u32,
    }
}

/// A network on the GPU, and what has been made for the styles and selections last drawn.
pub(crate) struct Roads {
    nodes: TypedBuffer<IVec2>,
    segments: TypedBuffer<UVec4>,
    index: network::Index,
    projection: Projection,
    looks: Cached<(RoadStyle, u32), Looks>,
    selection: Cached<[Vec<RoadSelector>; 3], Selection>,
    region: lod::RegionCache,
}

/// What every technique and variant starts a frame from.
pub(crate) struct Setup<'a> {
    pub(super) options: &'a RoadOptions,
    pub(super) style: &'a RoadStyle,
    pub(super) looks: &'a Looks,
    pub(super) layers: Layers,
    pub(super) segment_count: u32,
    pub(super) bindings: Bindings,
    /// Has the frame's macros, and no shaders.
    macros: Program,
}

impl Setup<'_> {
    pub(super) fn program(&self, paths: &[&'static str]) -> Program {
        Program {
            shaders: paths.iter().copied().map(Shader::Library).collect(),
            ..self.macros.clone()
        }
    }
}

impl Roads {
    pub fn new(gpu: &Gpu, world: &World) -> Result<Self> {
        let packed = network::pack(&world.network);
        Ok(Self {
            nodes: gpu.upload_buffer("roads.nodes", &packed.nodes)?,
            segments: gpu.upload_buffer("roads.segments", &packed.segments)?,
            index: packed.index,
            projection: world.projection,
            looks: Cached::default(),
            selection: Cached::default(),
            region: Cached::default(),
        })
    }

    pub fn set_up<'a>(
        &'a mut self,
        canvas: &mut Canvas<'_>,
        options: &'a RoadOptions,
        style: &'a RoadStyle,
    ) -> Result<Setup<'a>> {
        puffin::profile_function!();
        let (gpu, samples) = (canvas.gpu, canvas.window.samples);
        let looks =
            self.looks.get(&(style.clone(), samples), || Looks::new(gpu, style, samples as f32))?;
        let selectors = [options.only.clone(), options.hide.clone(), options.highlight.clone()];
        let selection =
            self.selection.get(&selectors, || Selection::new(gpu, &self.index, &selectors))?;
        canvas.warnings.extend_from_slice(&selection.warnings);
        let mut detail =
            LevelOfDetail::new(canvas, &options.lod, &self.projection, &mut self.region)?;
        if !looks.has_several_stops() {
            detail.ignore_sources();
        }
        let layers = Layers::new(
            &self.index.categories,
            selection.highlighted.clone(),
            options.levels,
            style.tunnel_opacity,
            looks,
            &detail.range,
        );

        let macros = (layers.define(detail.define(canvas.program(&[]))))
            .define("SELECTS", selection.changes_any)
            .define("MERGES_BORDERS", options.merge_borders.unwrap_or(style.merge_borders))
            .define("LEVELS", options.levels)
            .define("TRIMS", options.trim_caps)
            .define("CAP", style.cap as u32);
        let bindings = (layers.bind(detail.bindings))
            .and(&canvas.ground_bindings())
            .uniform("roads", &Frame::new(&canvas.camera, &self.index, &layers, options))
            .uniform("anchor", &self.index.fixed_point.anchor(canvas.camera.center_m))
            .fetch("nodes", &self.nodes)
            .fetch("segments", &self.segments)
            .fetch("selection", &selection.states)
            .sample("textures", &looks.textures, Sampler::Strip);
        let segment_count = self.index.segment_count();
        Ok(Setup { options, style, looks, layers, segment_count, bindings, macros })
    }
}

impl Frame {
    fn new(
        camera: &Camera,
        index: &network::Index,
        layers: &Layers,
        options: &RoadOptions,
    ) -> Self {
        // A power of two, so that the wobble stays put while the camera zooms a little.
        let wobble_cell_m = (WOBBLE_CELL_PX * camera.center_m_per_px()).log2().round().exp2();
        // Perspective stretches what lies towards the image's corners.
        let corner_m = camera.size().length() / 2.0 * camera.center_m_per_px();
        let stretch = if camera.is_perspective() {
            (corner_m / camera.distance_m * camera.tilt_rad().sin()).hypot(1.0)
        } else {
            1.0
        };
        Self {
            wobble_origin: (camera.center_m / wobble_cell_m)
                .rem_euclid(DVec2::splat(WOBBLE_PERIOD))
                .as_vec2(),
            wobble_cell_m: wobble_cell_m as f32,
            tolerance_m: options.tolerance_px * (camera.center_m_per_px() / stretch) as f32,
            segment_count: index.segment_count(),
            layer_count: layers.stack.len() as u32,
            route_layer: layers.route_layer,
        }
    }
}

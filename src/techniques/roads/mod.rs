//! What the road techniques share: the network on the GPU, styles, layers and selections. Section
//! numbers here and in the shaders are those of the paper on distance fields, unless they say so.

pub(super) mod layers;
mod lod;
pub(super) mod looks;
pub(crate) mod network;
mod region;
mod selection;
pub(super) mod sight;
#[cfg(test)]
pub(super) mod tests;
mod textures;
mod threshold;
pub(crate) mod tiled;

use std::sync::Arc;

use glam::{DVec2, IVec2, UVec4, Vec2};

use super::Canvas;
use super::cached::{Cached, CachedByStyle};
use crate::camera::Camera;
use crate::error::Result;
use crate::gpu::{
    Format, Gpu, Image, ImageDesc, Program, Sampler, Shader, TypedBuffer, shader_struct,
};
use crate::graph::{Bindings, ImageHandle};
use crate::scene::{HeatMap, RoadOptions, RoadSelector, RoadStyle, RoadTechnique};
use crate::world::{Network, Projection};
use layers::Layers;
use lod::LevelOfDetail;
use looks::Looks;
use selection::Selection;
use threshold::{Lens, Threshold};

/// About how long the wobble's waves are on screen.
const WOBBLE_CELL_PX: f64 = 20.0;
/// The wobble's lattice repeats after this many cells, as in `pen.glsl`.
const WOBBLE_PERIOD: f64 = 4096.0;

shader_struct! {
    /// See `frame.glsl`.
    struct Frame {
        wobble_origin: Vec2,
        wobble_cell_m: f32,
        segment_count: u32,
        layer_count: u32,
        route_layer: u32,
    }
}

/// A network on the GPU, and what has been made for the styles and selections last drawn.
pub(crate) struct Roads {
    name: &'static str,
    nodes: TypedBuffer<IVec2>,
    segments: TypedBuffer<UVec4>,
    links: TypedBuffer<u32>,
    clusters: TypedBuffer<UVec4>,
    /// Kept for the deferred lines' index, which is built only if a frame needs it.
    network: network::Packed,
    style_texture: Cached<(), Arc<Image>>,
    projection: Projection,
    looks: CachedByStyle<(RoadStyle, u32), Looks>,
    selection: CachedByStyle<[Vec<RoadSelector>; 3], Selection>,
    region: lod::RegionCache,
}

/// What every technique and variant starts a frame from.
pub(crate) struct Setup<'a> {
    name: &'static str,
    pub(super) options: &'a RoadOptions,
    pub(super) style: &'a RoadStyle,
    pub(super) looks: &'a Looks,
    pub(super) layers: Layers,
    pub(super) network: &'a network::Packed,
    pub(super) segment_count: u32,
    /// For the count of segments that each pixel tests, if that is shown.
    pub(super) tested: Option<ImageHandle>,
    lens: Option<Lens>,
    pub(super) bindings: Bindings,
    /// Has the frame's macros, and no shaders.
    macros: Program,
}

impl Setup<'_> {
    pub fn draw_lens(&self, canvas: &mut Canvas<'_>) {
        if let Some(lens) = self.lens.filter(|_| self.options.lens.rim) {
            lens.draw_rim(canvas, self.looks.at(looks::ROUTE, 0.0).color);
        }
    }

    /// The images that a compute pass draws roads into.
    pub(super) fn outputs(&self, color: ImageHandle) -> Bindings {
        let outputs = Bindings::default().write("color", color);
        self.tested.into_iter().fold(outputs, |outputs, tested| outputs.write("tested", tested))
    }

    pub(super) fn program(&self, paths: &[&'static str]) -> Program {
        Program {
            shaders: paths.iter().copied().map(Shader::Library).collect(),
            ..self.macros.clone()
        }
    }
}

impl Roads {
    /// `name` starts the names of its buffers and of the tuned variant's passes.
    pub fn new(
        gpu: &Gpu,
        name: &'static str,
        network: &Network,
        projection: Projection,
    ) -> Result<Self> {
        let packed = network::prepare(network, gpu.cache());
        Ok(Self {
            nodes: gpu.upload_buffer(&format!("{name}.nodes"), &packed.nodes)?,
            segments: gpu.upload_buffer(&format!("{name}.segments"), &packed.segments)?,
            links: gpu.upload_buffer(&format!("{name}.links"), &packed.links)?,
            clusters: gpu.upload_buffer(&format!("{name}.clusters"), &packed.clusters)?,
            network: packed,
            style_texture: Cached::default(),
            projection,
            name,
            looks: Cached::default(),
            selection: Cached::default(),
            region: Cached::default(),
        })
    }

    pub fn network(&self) -> &network::Packed {
        &self.network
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
        let selection = self
            .selection
            .get(&selectors, || Selection::new(gpu, &self.network.index, &selectors))?;
        canvas.warnings.extend_from_slice(&selection.warnings);
        let mut detail =
            LevelOfDetail::new(canvas, &options.lod, &self.projection, &mut self.region)?;
        if !looks.has_several_stops() {
            detail.ignore_sources();
        }
        let layers = Layers::new(
            &self.network.index.categories,
            selection.highlighted.clone(),
            options.levels,
            style.tunnel_opacity,
            looks,
            &detail.range,
        );

        let lens = Lens::of(canvas, options);
        let tested = (options.heat_map == HeatMap::Tested).then(|| {
            let desc = ImageDesc::new(canvas.window.target_px(), Format::R32Uint);
            let tested = canvas.graph.image("roads.tested", desc);
            canvas.graph.clear("roads.clear-tested", tested, [0.0; 4]);
            tested
        });
        let style_texture = self.style_texture.get(&(), || textures::upload_profiles(gpu))?;

        let macros = (layers.define(detail.define(canvas.program(&[]))))
            .define("SELECTS", selection.changes_any)
            .define("MERGES_BORDERS", options.merge_borders.unwrap_or(style.merge_borders))
            .define("STYLE_TEXTURE", options.technique == RoadTechnique::DeferredLines)
            .define("LENS", lens.is_some())
            .define("COUNTS", tested.is_some())
            .define("LEVELS", options.levels)
            .define("TRIMS", options.trim_caps)
            .define("CAP", style.cap as u32);
        let bindings = (layers.bind(detail.bindings))
            .and(&canvas.ground_bindings())
            .uniform("roads", &Frame::new(&canvas.camera, &self.network.index, &layers))
            .uniform("threshold", &Threshold::new(canvas, options, lens))
            .uniform("anchor", &self.network.index.fixed_point.anchor(canvas.camera.center_m))
            .fetch("nodes", &self.nodes)
            .fetch("segments", &self.segments)
            .fetch("links", &self.links)
            .fetch("clusters", &self.clusters)
            .fetch("look_table", &looks.table)
            .sample("style_texture", style_texture, Sampler::Trilinear)
            .fetch("selection", &selection.states)
            .sample("textures", &looks.textures, Sampler::Strip);
        let segment_count = self.network.index.segment_count();
        Ok(Setup {
            name: self.name,
            options,
            style,
            looks,
            layers,
            network: &self.network,
            segment_count,
            tested,
            lens,
            bindings,
            macros,
        })
    }
}

impl Frame {
    fn new(camera: &Camera, index: &network::Index, layers: &Layers) -> Self {
        // A power of two, so that the wobble stays put while the camera zooms a little.
        let wobble_cell_m = (WOBBLE_CELL_PX * camera.center_m_per_px()).log2().round().exp2();
        Self {
            wobble_origin: (camera.center_m / wobble_cell_m)
                .rem_euclid(DVec2::splat(WOBBLE_PERIOD))
                .as_vec2(),
            wobble_cell_m: wobble_cell_m as f32,
            segment_count: index.segment_count(),
            layer_count: layers.stack.len() as u32,
            route_layer: layers.route_layer,
        }
    }
}

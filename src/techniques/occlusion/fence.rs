//! Fences on the routes (section 3.5), which both hints are made from.

use std::sync::Arc;

use glam::UVec4;

use super::Drawing;
use super::profile::{self, Skyline};
use crate::error::Result;
use crate::gpu::{Feature, Topology, TypedBuffer, shader_struct};
use crate::graph::Vertices;
use crate::scene::{Color, Variant};
use crate::techniques::cached::Cached;
use crate::techniques::routes::{Piece, Pieces};
use crate::techniques::transparency::Translucent;

/// A fence of no stated height is at least this high on screen at the camera's centre, so that it
/// also shows in a view of whole mountains.
const LEAST_HEIGHT_PX: f64 = 48.0;

shader_struct! {
    /// See `fence.glsl`.
    struct Fence {
        least_height_m: f32,
        top_m: f32,
        opacity: f32,
    }
}

/// What the panels' records depend on.
#[derive(Clone, PartialEq)]
struct Key {
    pieces: Same,
    colors: Vec<Color>,
    heights_m: Vec<f32>,
    height_scale: f32,
    turn_deg: f32,
}

/// Compared by address, since routes that are laid again get new pieces.
#[derive(Clone)]
struct Same(Arc<Pieces>);

impl PartialEq for Same {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Default)]
pub(super) struct Fences {
    /// Built when a fence first needs it.
    skyline: Option<Skyline>,
    panels: Cached<Key, TypedBuffer<UVec4>>,
}

impl Drawing<'_, '_> {
    pub(super) fn fence(&mut self) -> Result<Translucent> {
        self.raise_fences("fence", "occlusion/fence.frag", false)
    }

    /// A draw of the fences, with a fragment shader to be given `Panel`.
    pub(super) fn raise_fences(
        &mut self,
        name: &'static str,
        fragment_path: &'static str,
        is_full_height: bool,
    ) -> Result<Translucent> {
        let (options, count) = (&self.scene.occlusion, self.pieces.count());
        let (program, topology, vertices) = if options.variant == Variant::Faithful {
            self.canvas.gpu.require(
                Feature::GeometryShader,
                "occlusion.variant = faithful",
                "occlusion.variant = tuned",
            )?;
            let paths = ["occlusion/piece.vert", "occlusion/fence.geom", fragment_path];
            (self.canvas.program(&paths), Topology::Points, count)
        } else {
            (
                self.canvas.program(&["occlusion/fence.vert", fragment_path]),
                Topology::Triangles,
                6 * count,
            )
        };
        let least_px = if options.fence_heights_m.is_empty() { LEAST_HEIGHT_PX } else { 0.0 };
        let fence = Fence {
            least_height_m: (least_px * self.canvas.camera.center_m_per_px()) as f32,
            top_m: self.canvas.setting.tallest_m as f32,
            opacity: options.fence_opacity,
        };
        let bindings = self.pieces.bindings(self.canvas).uniform("fence", &fence);
        Ok(Translucent {
            name,
            program: program.define("FULL_HEIGHT", is_full_height),
            bindings: bindings.fetch("panels", self.panels()?),
            topology,
            vertices: Vertices::Range(0..vertices, 1),
        })
    }

    fn panels(&mut self) -> Result<&TypedBuffer<UVec4>> {
        let (scene, Fences { skyline, panels }) = (self.scene, &mut *self.fences);
        let key = Key {
            pieces: Same(Arc::clone(self.pieces)),
            colors: scene.road_style(self.canvas.has_terrain()).route_colors(&scene.routes),
            heights_m: scene.occlusion.fence_heights_m.clone(),
            height_scale: scene.buildings.wall_scale,
            turn_deg: scene.occlusion.turn_deg,
        };
        let records = |route: &[Piece]| {
            let heights_m = if key.heights_m.is_empty() {
                let skyline =
                    skyline.get_or_insert_with(|| Skyline::new(self.city.objects().tops_m()));
                skyline.heights_m(route, key.height_scale)
            } else {
                profile::stated_heights_m(route, &key.heights_m)
            };
            let color = u32::from_le_bytes(key.colors[route[0].route].0);
            let panels = heights_m.into_iter().zip(profile::after_odd_turns(route, key.turn_deg));
            let route = route[0].route as u32;
            panels.map(move |([start_m, end_m], is_dim)| {
                UVec4::new(
                    start_m.to_bits(),
                    end_m.to_bits(),
                    color,
                    route << 1 | u32::from(is_dim),
                )
            })
        };
        panels.get(&key, || {
            let routes = self.pieces.all.chunk_by(|a, b| a.route == b.route);
            self.canvas
                .gpu
                .upload_buffer("occlusion.panels", &Vec::from_iter(routes.flat_map(records)))
        })
    }
}

//! What lies under the map: a flat ground with its cover, and the background beyond it.

use glam::{IVec2, UVec4, Vec4};
use rayon::prelude::*;

use super::Canvas;
use super::palette::{AREA_KINDS, Colors};
use super::view::FixedPoint;
use crate::error::Result;
use crate::gpu::{Blend, Gpu, Topology, TypedBuffer, shader_struct};
use crate::graph::{Bindings, Target};
use crate::world::{Area, Polygon};

shader_struct! {
    struct Backdrop {
        ground: Vec4,
        background: Vec4,
    }
}

fn bindings(canvas: &Canvas<'_>) -> Bindings {
    let backdrop =
        Backdrop { ground: canvas.setting.ground, background: canvas.setting.background };
    canvas.bindings().uniform("backdrop", &backdrop)
}

/// Writes every pixel, so it is the first pass of a frame.
pub(crate) fn draw(canvas: &mut Canvas<'_>) {
    if canvas.setting.ground == canvas.setting.background || !canvas.is_hazy() {
        return canvas.graph.clear("ground", canvas.color, canvas.setting.ground.to_array());
    }
    let (program, bindings) =
        (canvas.program(&["fullscreen.vert", "ground.frag"]), bindings(canvas));
    canvas
        .graph
        .raster("ground", program)
        .bind(&bindings)
        .target(Target::replace(canvas.color))
        .draw_fullscreen();
}

/// Ground cover on the GPU.
pub(crate) struct Areas {
    points: TypedBuffer<IVec2>,
    triangles: TypedBuffer<UVec4>,
    triangle_count: u32,
    fixed_point: FixedPoint,
}

impl Areas {
    pub fn new(gpu: &Gpu, areas: &[Area]) -> Result<Self> {
        puffin::profile_function!();
        let polygons: Vec<(&Polygon, u32)> = areas
            .iter()
            .flat_map(|area| area.polygons.iter().map(|polygon| (polygon, area.kind as u32)))
            .collect();
        let triangulations: Vec<_> =
            polygons.par_iter().map(|(polygon, _)| polygon.triangulate()).collect();
        let fixed_point = FixedPoint::covering(
            polygons.iter().flat_map(|(polygon, _)| polygon.outer.iter().copied()),
        );
        let (mut points, mut triangles) = (Vec::new(), Vec::new());
        for ((polygon, kind), triangulation) in polygons.iter().zip(triangulations) {
            let first = points.len() as u32;
            points.extend(polygon.rings().flatten().map(|&point| fixed_point.encode(point)));
            triangles.extend(
                triangulation
                    .iter()
                    .map(|&[a, b, c]| UVec4::new(first + a, first + b, first + c, *kind)),
            );
        }
        Ok(Self {
            points: gpu.upload_buffer("areas.points", &points)?,
            triangles: gpu.upload_buffer("areas.triangles", &triangles)?,
            triangle_count: triangles.len() as u32,
            fixed_point,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.triangle_count == 0
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, colors: &Colors) {
        let program = (canvas.program(&["areas.vert", "areas.frag"]))
            .define("AREA_KINDS", AREA_KINDS as u32)
            .define("HAZY", canvas.is_hazy());
        let bindings = bindings(canvas)
            .uniform("anchor", &self.fixed_point.anchor(canvas.camera.center_m))
            .uniform_array("tints", &colors.area_tints(canvas.setting.ground))
            .fetch("points", &self.points)
            .fetch("triangles", &self.triangles);
        let target = Target { blend: Blend::Replace, ..Target::over(canvas.color) };
        let pass = canvas.graph.raster("areas", program).bind(&bindings).target(target);
        pass.draw(Topology::Triangles, 0..3 * self.triangle_count);
    }
}

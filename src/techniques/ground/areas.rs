//! Ground cover as triangles.

use glam::{DVec2, IVec2, UVec4};
use rayon::prelude::*;

use super::{bindings, detail};
use crate::error::Result;
use crate::gpu::{Blend, Gpu, Topology, TypedBuffer};
use crate::graph::{Bindings, RasterPass, Target};
use crate::scene::Scene;
use crate::techniques::Canvas;
use crate::techniques::fixed_point::FixedPoint;
use crate::techniques::palette::{AREA_KINDS, Colors};
use crate::world::{Area, AreaKind, Polygon};

/// Ground cover on the GPU.
pub(crate) struct Areas {
    points: TypedBuffer<IVec2>,
    triangles: TypedBuffer<UVec4>,
    triangle_count: u32,
    fixed_point: FixedPoint,
    /// A box round each body of water.
    pub(super) water_m: Vec<[DVec2; 2]>,
    pub(super) has_green: bool,
    pub(super) has_streets: bool,
    /// The box round the sea, if there is one.
    pub(super) sea_m: Option<[DVec2; 2]>,
}

impl Areas {
    pub fn new(gpu: &Gpu, areas: &[Area]) -> Result<Self> {
        puffin::profile_function!();
        let polygons: Vec<(&Polygon, u32)> = areas
            .iter()
            .flat_map(|area| {
                area.polygons
                    .iter()
                    .map(|polygon| (polygon, area.kind as u32 | (area.foliage as u32) << 4))
            })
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
        let has = |kinds: [AreaKind; 2]| areas.iter().any(|area| kinds.contains(&area.kind));
        let sea =
            areas.iter().filter(|area| area.kind == AreaKind::Sea).flat_map(|area| &area.polygons);
        let water =
            areas.iter().filter(|area| matches!(area.kind, AreaKind::Sea | AreaKind::Water));
        let join = |a: [DVec2; 2], b: [DVec2; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let box_of = |polygon: &Polygon| polygon.outer.iter().map(|&it| [it; 2]).reduce(join);
        Ok(Self {
            water_m: water.flat_map(|area| &area.polygons).filter_map(box_of).collect(),
            has_green: has([AreaKind::Wood, AreaKind::Park]),
            has_streets: has([AreaKind::Street; 2]),
            sea_m: sea.filter_map(box_of).reduce(join),
            points: gpu.upload_buffer("areas.points", &points)?,
            triangles: gpu.upload_buffer("areas.triangles", &triangles)?,
            triangle_count: triangles.len() as u32,
            fixed_point,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.triangle_count == 0
    }

    /// On flat ground. A terrain paints its own cover.
    pub fn draw(&self, canvas: &mut Canvas<'_>, scene: &Scene) {
        let program = detail::define(canvas.program(&["areas.vert", "areas.frag"]), scene)
            .define("AREA_KINDS", AREA_KINDS as u32)
            .define("HAZY", canvas.is_hazy());
        let bindings =
            (bindings(canvas).and(&self.bindings(canvas)).and(&detail::bindings(canvas, scene)))
                .uniform_array("tints", &Colors::area_tints(scene, canvas.setting.ground));
        let target = Target { blend: Blend::Replace, ..Target::over(canvas.color) };
        self.draw_in(canvas.graph.raster("areas", program).bind(&bindings).target(target));
    }

    pub(super) fn bindings(&self, canvas: &Canvas<'_>) -> Bindings {
        (Bindings::default().fetch("points", &self.points).fetch("triangles", &self.triangles))
            .uniform("anchor", &self.fixed_point.anchor(canvas.camera.center_m))
    }

    pub(super) fn draw_in(&self, pass: RasterPass<'_>) {
        pass.draw(Topology::Triangles, 0..3 * self.triangle_count);
    }
}

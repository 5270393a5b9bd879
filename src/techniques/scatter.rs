//! Points that are fixed to the ground and evenly spread on screen, for symbols and strokes.
//!
//! As in Glanville's "Texture Bombing", each cell of a grid has one random point. Here grids of all
//! powers of two are nested, and a cell has the point of one of its quarters. So zooming out only ever
//! takes points away, and they fade as it does; see `scatter.glsl`.

use glam::{DVec2, DVec3, IVec2, Vec4};

use super::canvas::each_pixel;
use super::fixed_point::FixedPoint;
use super::{Canvas, queue};
use crate::gpu::{Program, shader_struct};
use crate::graph::{Bindings, BufferHandle};

/// The side of the finest cells. With it, 31 bits reach round the earth.
const UNIT_M: f64 = 1.0 / 32.0;
/// The ground beyond this many doublings of the centre's depth is left bare, and so is that nearer than
/// as many halvings.
const MOST_DOUBLINGS: i32 = 4;
const MOST_CELLS: i32 = 2048;
/// Points per square of their spacing that there is room for. Slopes seen edge-on have the most.
const CROWDING: f32 = 8.0;

shader_struct! {
    struct Level {
        first_cell: IVec2,
        level: i32,
        spacing_px: f32,
        reach_px: f32,
    }
}

pub(super) struct Scatter {
    pub name: &'static str,
    /// Both in the image's pixels.
    pub spacing_px: f32,
    /// How far from its point an item may be drawn.
    pub reach_px: f32,
    /// Of one item.
    pub texels: u32,
    pub vertices: u32,
}

impl Scatter {
    /// Runs a shader that includes `scatter.glsl` on each point in view. Returns the counts of a draw,
    /// and the items.
    pub fn place(
        &self,
        canvas: &mut Canvas<'_>,
        program: Program,
        bindings: &Bindings,
    ) -> (BufferHandle<u32>, BufferHandle<Vec4>) {
        let (camera, name) = (canvas.camera, self.name);
        let squares = ((canvas.window.size_px.as_vec2() + 2.0 * self.reach_px) / self.spacing_px)
            .element_product();
        let capacity = ((CROWDING * squares) as u64 * u64::from(self.texels))
            .min(canvas.gpu.limits().storage_buffer_bytes / 16);
        let [drawn] = queue::empty(&mut canvas.graph, name, [("drawn", 0)]);
        let items = canvas.graph.buffer(format!("{name}.items"), capacity);
        let bindings =
            (canvas.ground_bindings().and(bindings).write("drawn", drawn).write("items", items))
                .uniform("anchor", &FixedPoint { unit_m: UNIT_M }.anchor(camera.center_m));
        let program =
            program.define("ITEM_TEXELS", self.texels).define("ITEM_VERTICES", self.vertices);

        let center_level = (f64::from(self.spacing_px) * camera.center_m_per_px() / UNIT_M).log2();
        let doublings = if camera.is_perspective() { MOST_DOUBLINGS } else { 0 };
        let [near_m, far_m] = canvas.view.depth_range_m.as_dvec2().to_array();
        let spare_m = 2.0
            * f64::from(self.reach_px)
            * camera.center_m_per_px()
            * camera.tilt_rad().tan().max(1.0);
        let mut is_written = false;
        for level in (-doublings..=doublings).map(|more| center_level.floor() as i32 + more) {
            let depth_of =
                |level: i32| camera.distance_m * (f64::from(level) - center_level).exp2();
            let [from_m, to_m] = if doublings > 0 {
                [depth_of(level), depth_of(level + 1)]
            } else {
                [f64::MIN, f64::MAX]
            };
            let depths_m = [from_m.max(near_m - spare_m), to_m.min(far_m + spare_m)];
            if depths_m[0] > depths_m[1] && (is_written || level < center_level.floor() as i32) {
                continue;
            }
            let cell_m = UNIT_M * f64::from(level.max(0)).exp2();
            let [low, high] =
                self.bounds_m(canvas, depths_m).map(|it| (it / cell_m).floor().as_ivec2());
            let cells = (high - low + 1).clamp(IVec2::ONE, IVec2::splat(MOST_CELLS));
            let samples = canvas.window.samples as f32;
            let uniform = Level {
                first_cell: low,
                level,
                spacing_px: self.spacing_px * samples,
                reach_px: self.reach_px * samples,
            };
            let pass = canvas.graph.compute(format!("{name}.scatter"), program.clone());
            pass.bind(&bindings.clone().uniform("scatter", &uniform))
                .dispatch(each_pixel(cells.as_uvec2().into()));
            is_written = true;
        }
        (drawn, items)
    }

    /// The box on the map round the window's view between two depths.
    fn bounds_m(&self, canvas: &Canvas<'_>, depths_m: [f64; 2]) -> [DVec2; 2] {
        let (window, reach_px) = (canvas.window, f64::from(self.reach_px));
        let sides_px = [
            window.origin_px.as_dvec2() - reach_px,
            (window.origin_px + window.size_px).as_dvec2() + reach_px,
        ];
        let [origins, directions] = canvas.camera.rays();
        let corner_m = |corner: usize| {
            let px = DVec3::new(sides_px[corner & 1].x, sides_px[corner >> 1 & 1].y, 1.0);
            (origins * px + depths_m[corner >> 2] * (directions * px)).truncate()
                + canvas.camera.center_m
        };
        (0..8)
            .map(corner_m)
            .fold([DVec2::MAX, DVec2::MIN], |[low, high], it| [low.min(it), high.max(it)])
    }
}

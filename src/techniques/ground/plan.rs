//! The ground cover from straight above, in squares round the view; see `ground/plan.glsl`.

use glam::{DVec2, Vec4};

use super::Areas;
use crate::gpu::{Blend, Format, ImageDesc, Load};
use crate::graph::{Bindings, ImageHandle, Target};
use crate::techniques::Canvas;

pub(super) const SIDE: u32 = 2560;
/// How many images wide the squares are at the least.
const WIDTHS: [f64; 2] = [1.6, 6.4];

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub kinds: ImageHandle,
    /// Its corner, the size of a texel, and its side in texels.
    pub square: Vec4,
}

/// The near one and the far one, which are the same if the near one holds the view.
pub(super) struct Plans(pub [Plan; 2]);

pub(super) fn draw(canvas: &mut Canvas<'_>, areas: &Areas) -> Plans {
    let near = Plan::draw(canvas, areas, "areas.near-plan", WIDTHS[0]);
    let sees_far =
        canvas.camera.is_tilted() || (canvas.has_terrain() && canvas.camera.is_perspective());
    Plans([
        near,
        if sees_far { Plan::draw(canvas, areas, "areas.far-plan", WIDTHS[1]) } else { near },
    ])
}

impl Plan {
    /// Whether all of a box is where `inside` in `plan.glsl` is 1.
    pub fn holds(&self, box_m: [DVec2; 2]) -> bool {
        let (corner_m, side_m) = (self.square.truncate().truncate(), self.square.z * self.square.w);
        box_m.iter().all(|it| ((it.as_vec2() - corner_m) / side_m - 0.5).abs().max_element() < 0.44)
    }

    fn draw(canvas: &mut Canvas<'_>, areas: &Areas, name: &str, widths: f64) -> Self {
        let (corner_m, texel_m) = canvas.plan_square(widths, SIDE);
        let square = corner_m.extend(texel_m).extend(SIDE.into()).as_vec4();
        let bindings = areas.bindings(canvas).uniform_array("squares", &[square; 2]);
        let program = canvas.program(&["ground/plan.vert", "ground/plan.frag"]);
        let kinds = canvas.graph.image(name, ImageDesc::new([SIDE; 2], Format::R8Unorm));
        let target = Target { image: kinds, load: Load::Clear([1.0; 4]), blend: Blend::Replace };
        areas.draw_in(canvas.graph.raster(name, program).bind(&bindings).target(target));
        Self { kinds, square }
    }
}

impl Plans {
    pub fn bindings(&self) -> Bindings {
        let [near, far] = self.0;
        (Bindings::default().uniform_array("squares", &[near.square, far.square]))
            .fetch("near_kinds", near.kinds)
            .fetch("far_kinds", far.kinds)
    }
}

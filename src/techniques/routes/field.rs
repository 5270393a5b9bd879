//! The routes' distance field on screen, by jump flooding.

use glam::{UVec2, Vec2};

use super::Pieces;
use crate::gpu::{Blend, Format, ImageDesc, Load, Program, Topology, shader_struct};
use crate::graph::{Bindings, Target};
use crate::techniques::{Canvas, jump_flood};

/// In the image's pixels. Seeds are exact points of a route, so distances are much finer than this.
const TEXEL_PX: u32 = 2;

shader_struct! {
    /// See `field.glsl`.
    struct Field {
        size: Vec2,
        texel_px: f32,
        border: f32,
    }
}

/// Bindings for `routes/field.glsl`, which then knows the routes within `reach_px` of a pixel. The
/// field has a border, since routes just outside the image count too.
pub(crate) fn draw(canvas: &mut Canvas<'_>, pieces: &Pieces, reach_px: f32) -> Bindings {
    let border = (reach_px.ceil() as u32).div_ceil(TEXEL_PX);
    let size = canvas.window.size_px.to_array().map(|side| side.div_ceil(TEXEL_PX) + 2 * border);
    let field = Field {
        size: UVec2::from(size).as_vec2(),
        texel_px: (TEXEL_PX * canvas.window.samples) as f32,
        border: border as f32,
    };
    let bindings = pieces.bindings(canvas).uniform("field", &field);
    let program = canvas.program(&["routes/seeds.vert", "routes/seeds.frag"]);

    let graph = &mut canvas.graph;
    let seeds = graph.image("routes.seeds", ImageDesc::new(size, Format::Rgba32Float));
    let ranges = graph.image("routes.ranges", ImageDesc::new(size, Format::Depth32Float));
    let load = Load::Clear([0.0; 4]);
    (graph.raster("routes.seeds", program).bind(&bindings))
        .target(Target { image: seeds, load, blend: Blend::Replace })
        .depth(ranges, load)
        .draw(Topology::Triangles, 0..6 * pieces.count());
    let nearest = jump_flood::flood(graph, "routes.field", seeds, border);
    let bindings = Bindings::default().uniform("field", &field).fetch("route_field", nearest);

    // Nothing reads this picture of the field, so it is drawn only when it is dumped.
    let picture =
        graph.image("routes.distances", ImageDesc::new(canvas.window.target_px(), Format::R8Unorm));
    let pass = graph
        .raster("routes.distances", Program::new(&["fullscreen.vert", "routes/distances.frag"]));
    pass.bind(&bindings).target(Target::replace(picture)).draw_fullscreen();
    bindings
}

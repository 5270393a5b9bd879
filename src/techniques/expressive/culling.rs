//! Compute passes that leave a queue of just the triangles, edges or trees that can show. One
//! indirect draw then serves a city of any size.

use super::{Array, Passes};
use crate::gpu::{Format, ImageDesc, Program, shader_struct};
use crate::graph::{Bindings, BufferHandle, ImageHandle, Target};
use crate::scene::TreeStyle;
use crate::techniques::queue;

/// The side of the squares in which the depth of the largest buildings is summed up.
pub(super) const HIDER_PX: u32 = 16;

/// As in `cull_clusters.comp`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Large,
    Rest,
    Shadows,
    Strokes,
    /// Large and small together.
    Whole,
    /// What can cast a shadow into the sun's map.
    Sun,
}

shader_struct! {
    struct Culling {
        count: u32,
        margin_px: f32,
    }
}

/// One culling of the city.
pub(super) struct Cull<'a> {
    pub name: &'a str,
    pub purpose: Purpose,
    /// If there are any, what lies behind them is dropped.
    pub hiders: Option<ImageHandle>,
    /// How far outside its box the drawing of a thing may reach.
    pub margin_px: f32,
}

impl Passes<'_> {
    /// The farthest depth in each square, against which boxes can be tested in a few fetches.
    pub fn find_hiders(&mut self, depths: ImageHandle) -> ImageHandle {
        let size_px = self.size_px.map(|side| side.div_ceil(HIDER_PX));
        let hiders =
            self.graph.image("buildings.hiders", ImageDesc::new(size_px, Format::R32Float));
        let program = self.program(&["fullscreen.vert", "expressive/hiders.frag"]);
        let pass = self
            .graph
            .raster("buildings.hiders", program)
            .bind(&Bindings::default().fetch("depths", depths));
        pass.target(Target::replace(hiders)).draw_fullscreen();
        hiders
    }

    /// Culls clusters by their parts' boxes, and then the triangles or edges in those that are left.
    pub(super) fn cull_buildings(&mut self, cull: &Cull<'_>) -> BufferHandle<u32> {
        let (name, city) = (cull.name, self.city);
        let (clusters, items, path) = match cull.purpose {
            Purpose::Strokes => (&city.edge_clusters, &city.edges, "expressive/cull_strokes.comp"),
            _ => (&city.triangle_clusters, &city.triangles, "expressive/cull_triangles.comp"),
        };
        let [kept, drawn] =
            queue::empty(self.graph, name, [("clusters", clusters.len), ("drawn", items.len)]);
        let bindings = self.culling_bindings(cull, clusters).fetch("clusters", &clusters.buffer);
        let program = self
            .culling_program(cull, "expressive/cull_clusters.comp")
            .define("PURPOSE", cull.purpose as u32);
        let pass = self.graph.compute(format!("{name}.cull-clusters"), program);
        pass.bind(&bindings.clone().write("kept", kept)).dispatch(queue::threads(clusters.len));
        let program = self.culling_program(cull, path);
        let pass = self.graph.compute(format!("{name}.cull"), program);
        pass.bind(&bindings.fetch("kept", kept).write("drawn", drawn)).dispatch(queue::items(kept));
        drawn
    }

    /// Without a shape, a tree is one card, whatever it is drawn as.
    pub(super) fn cull_trees(
        &mut self,
        cull: &Cull<'_>,
        shape: Option<TreeStyle>,
    ) -> BufferHandle<u32> {
        let trees = &self.city.trees;
        let has_sprites = shape.is_some_and(|shape| shape != TreeStyle::Drawn);
        // Only trees that are large on screen have more than two, and few of those fit on it.
        let capacity = if has_sprites {
            trees.len.saturating_mul(32).min(2 * trees.len + (1 << 22))
        } else {
            trees.len
        };
        let [drawn] = queue::empty(self.graph, cull.name, [("drawn", capacity)]);
        let bindings = self.culling_bindings(cull, trees).write("drawn", drawn);
        let program = (self.culling_program(cull, "expressive/cull_trees.comp"))
            .define("SPRITES", has_sprites)
            .define("TREE_SHAPE", shape.map_or(0, |_| 1 + u32::from(has_sprites)));
        self.graph
            .compute(format!("{}.cull", cull.name), program)
            .bind(&bindings)
            .dispatch(queue::threads(trees.len));
        drawn
    }

    fn culling_program(&self, cull: &Cull<'_>, path: &'static str) -> Program {
        self.program(&[path])
            .define("OCCLUDES", cull.hiders.is_some())
            .define("SHADOWS", cull.purpose == Purpose::Shadows)
            .define("FOR_SUN", cull.purpose == Purpose::Sun)
    }

    fn culling_bindings(&self, cull: &Cull<'_>, boxes: &Array) -> Bindings {
        let bindings = self
            .bindings
            .clone()
            .uniform("culling", &Culling { count: boxes.len, margin_px: cull.margin_px });
        cull.hiders.into_iter().fold(bindings, |bindings, hiders| bindings.fetch("hiders", hiders))
    }
}

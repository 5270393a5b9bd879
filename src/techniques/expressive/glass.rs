//! Translucent buildings and trees, as draws for the transparency interface.

use super::Passes;
use super::culling::{Cull, Purpose};
use crate::gpu::Topology;
use crate::graph::{ImageHandle, Vertices};
use crate::scene::BuildingStyle;
use crate::techniques::transparency::Translucent;

const BUILDINGS: [&str; 2] = ["expressive/glass.vert", "expressive/glass.frag"];
const TREES: [&str; 2] = ["expressive/trees.vert", "expressive/trees.frag"];

impl Passes<'_> {
    /// Without what lies behind the hiders.
    pub fn glass(&mut self, hiders: Option<ImageHandle>, has_trees: bool) -> Vec<Translucent> {
        let cull = |name| Cull { name, purpose: Purpose::Whole, hiders, margin_px: 1.0 };
        let buildings =
            self.shows_buildings.then(|| ("glass", BUILDINGS, self.cull_buildings(&cull("glass"))));
        let trees = (self.shows_trees && has_trees)
            .then(|| ("glass.trees", TREES, self.cull_trees(&cull("glass.trees"))));
        let options = &self.scene.buildings;
        let has_edges = options.edges && options.style != BuildingStyle::Textured;
        let draw = |(name, paths, drawn): (_, [&'static str; 2], _)| Translucent {
            name,
            program: self.shading_macros().with(&paths).define("EDGES", has_edges),
            bindings: self.bindings.clone().fetch("drawn", drawn),
            topology: Topology::Triangles,
            vertices: Vertices::Indirect(drawn),
        };
        buildings.into_iter().chain(trees).map(draw).collect()
    }
}

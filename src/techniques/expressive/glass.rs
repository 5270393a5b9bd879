//! Translucent buildings and trees, as draws for the transparency interface.

use super::culling::{Cull, Purpose};
use super::{Passes, Surfaces};
use crate::gpu::Topology;
use crate::graph::{ImageHandle, Vertices};
use crate::scene::BuildingStyle;
use crate::techniques::transparency::Translucent;

const BUILDINGS: [&str; 2] = ["expressive/glass.vert", "expressive/glass.frag"];
const TREES: [&str; 2] = ["expressive/trees.vert", "expressive/trees.frag"];

impl Passes<'_> {
    /// Without what lies behind the solid surfaces.
    pub fn glass(&mut self, solid: &Surfaces) -> Vec<Translucent> {
        let options = &self.scene.buildings;
        let has_edges = options.edges && options.style != BuildingStyle::Textured;
        self.draws(solid.hiders, self.gives_way, has_edges)
    }

    /// The buildings of this share, hidden or not, and without lines.
    pub fn every_face(&mut self) -> Vec<Translucent> {
        self.draws(None, false, false)
    }

    fn draws(
        &mut self,
        hiders: Option<ImageHandle>,
        has_trees: bool,
        has_edges: bool,
    ) -> Vec<Translucent> {
        let cull = |name| Cull { name, purpose: Purpose::Whole, hiders, margin_px: 1.0 };
        let buildings =
            self.shows_buildings.then(|| ("glass", BUILDINGS, self.cull_buildings(&cull("glass"))));
        let trees = (self.shows_trees && has_trees)
            .then(|| ("glass.trees", TREES, self.cull_trees(&cull("glass.trees"), None)));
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

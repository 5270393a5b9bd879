//! Finding the nearest face or tree at each pixel.

use super::Passes;
use super::culling::{Cull, Purpose};
use crate::gpu::{Blend, Format, ImageDesc, Load};
use crate::graph::{BufferHandle, ImageHandle, Target};
use crate::scene::BuildingStyle;

const BUILDINGS: [&str; 2] = ["expressive/surfaces.vert", "expressive/surfaces.frag"];
const TREES: [&str; 2] = ["expressive/trees.vert", "expressive/trees.frag"];

pub(super) struct Surfaces {
    /// See `city.glsl`.
    pub nearest: ImageHandle,
    pub depths: ImageHandle,
    pub hiders: Option<ImageHandle>,
    load: Load,
    depth_load: Load,
}

impl Passes<'_> {
    /// What is large on screen is drawn first, so that what it hides need not be.
    pub fn draw_surfaces(&mut self) -> Surfaces {
        let mut surfaces = Surfaces {
            nearest: self
                .graph
                .image("buildings.surfaces", ImageDesc::new(self.size_px, Format::R32Uint)),
            depths: self
                .graph
                .image("buildings.depths", ImageDesc::new(self.size_px, Format::Depth32Float)),
            hiders: None,
            load: Load::Clear([0.0; 4]),
            depth_load: Load::Clear([0.0; 4]),
        };
        if self.has_terrain {
            self.draw_ground_depths(&mut surfaces);
        }
        let cull = |name, purpose, hiders| Cull { name, purpose, hiders, margin_px: 1.0 };
        if self.shows_buildings && self.scene.buildings.culling {
            let drawn = self.cull_buildings(&cull("buildings.large", Purpose::Large, None));
            self.draw_queue("buildings.large", &BUILDINGS, drawn, &mut surfaces);
        }
        if (self.shows_buildings || self.has_terrain) && self.scene.buildings.culling {
            surfaces.hiders = Some(self.find_hiders(surfaces.depths));
        }
        if self.shows_buildings {
            let drawn = self.cull_buildings(&cull("buildings", Purpose::Rest, surfaces.hiders));
            self.draw_queue("buildings", &BUILDINGS, drawn, &mut surfaces);
        }
        if self.shows_trees {
            let drawn = self.cull_trees(&cull("trees", Purpose::Rest, surfaces.hiders));
            self.draw_queue("trees", &TREES, drawn, &mut surfaces);
        }
        surfaces
    }

    fn draw_ground_depths(&mut self, surfaces: &mut Surfaces) {
        let program = self.program(&["fullscreen.vert", "expressive/ground_depths.frag"]);
        let load = std::mem::replace(&mut surfaces.depth_load, Load::Keep);
        let pass = self.graph.raster("buildings.ground", program).bind(&self.bindings);
        pass.depth(surfaces.depths, load).draw_fullscreen();
    }

    fn draw_queue(
        &mut self,
        name: &str,
        paths: &[&'static str],
        drawn: BufferHandle<u32>,
        surfaces: &mut Surfaces,
    ) {
        let load = std::mem::replace(&mut surfaces.load, Load::Keep);
        let program =
            self.program(paths).define("RANKS", self.scene.buildings.style != BuildingStyle::Flat);
        self.graph
            .raster(name, program)
            .bind(&self.bindings.clone().fetch("drawn", drawn))
            .target(Target { image: surfaces.nearest, load, blend: Blend::Replace })
            .depth(surfaces.depths, std::mem::replace(&mut surfaces.depth_load, Load::Keep))
            .draw_indirect(drawn.id);
    }
}

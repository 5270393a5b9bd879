//! Finding the nearest face or tree at each pixel.

use super::Passes;
use super::culling::{Cull, Purpose};
use crate::gpu::{Blend, Depth, Format, ImageDesc, Load, Topology};
use crate::graph::{BufferHandle, ImageHandle, Target, Vertices};
use crate::scene::{BuildingStyle, TreeStyle};

const BUILDINGS: [&str; 2] = ["expressive/surfaces.vert", "expressive/surfaces.frag"];
const TREES: [&str; 2] = ["expressive/trees.vert", "expressive/trees.frag"];
const SPRITES: [&str; 2] = ["expressive/sprites.vert", "expressive/sprites.frag"];

pub(crate) struct Surfaces {
    /// See `city.glsl`.
    pub(super) nearest: ImageHandle,
    /// The nearness of buildings, trees and terrain; 0 elsewhere, flat ground included.
    pub depths: ImageHandle,
    pub(super) hiders: Option<ImageHandle>,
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
        } else if !self.shows_buildings && !self.shows_trees {
            let pass =
                self.graph.raster("buildings.ground", self.macros.with(&["fullscreen.vert"]));
            pass.clear_depth(surfaces.depths, 0.0);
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
            let paths = if self.scene.tree_style() == TreeStyle::Drawn { TREES } else { SPRITES };
            self.draw_queue("trees", &paths, drawn, &mut surfaces);
        }
        surfaces
    }

    /// Counts in a stencil image the faces that are turned to the eye, hidden or not.
    pub fn count_faces(&mut self, stencil: ImageHandle) {
        let cull = Cull { name: "overdraw", purpose: Purpose::Whole, hiders: None, margin_px: 1.0 };
        let vertices = if self.shows_buildings {
            let drawn = self.cull_buildings(&cull);
            self.bindings = std::mem::take(&mut self.bindings).fetch("drawn", drawn);
            Some(Vertices::Indirect(drawn))
        } else {
            None
        };
        let path = if vertices.is_some() { BUILDINGS[0] } else { "fullscreen.vert" };
        let pass = self.graph.raster("overdraw", self.macros.with(&[path]).define("RANKS", false));
        (pass.bind(&self.bindings).depth_or_stencil(stencil, Load::Ramp(0), Depth::Count))
            .draw_vertices(Topology::Triangles, vertices.unwrap_or(Vertices::Range(0..0, 1)));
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
        let program = self
            .shading_macros()
            .with(paths)
            .define("RANKS", self.scene.buildings.style != BuildingStyle::Flat);
        self.graph
            .raster(name, program)
            .bind(&self.bindings.clone().fetch("drawn", drawn))
            .target(Target { image: surfaces.nearest, load, blend: Blend::Replace })
            .depth(surfaces.depths, std::mem::replace(&mut surfaces.depth_load, Load::Keep))
            .draw_indirect(drawn);
    }
}

//! Finding the nearest face or tree at each pixel.

use super::Passes;
use super::culling::{Cull, Purpose};
use crate::gpu::{Blend, Depth, Format, ImageDesc, Load, Program, Topology};
use crate::graph::{Bindings, BufferHandle, ImageHandle, Target, Vertices};
use crate::scene::TreeStyle;

const BUILDINGS: [&str; 2] = ["expressive/surfaces.vert", "expressive/surfaces.frag"];
const TREES: [&str; 2] = ["expressive/trees.vert", "expressive/trees.frag"];
const SPRITES: [&str; 2] = ["expressive/sprites.vert", "expressive/sprites.frag"];

pub(crate) struct Surfaces {
    /// See `surface.glsl`.
    pub nearest: ImageHandle,
    /// The nearness of buildings, trees and terrain; 0 elsewhere, flat ground included.
    pub depths: ImageHandle,
    pub(super) hiders: Option<ImageHandle>,
    load: Load,
    depth_load: Load,
}

impl Surfaces {
    pub fn bindings(&self) -> Bindings {
        Bindings::default().fetch("surfaces", self.nearest).fetch("depths", self.depths)
    }
}

impl Passes<'_> {
    /// The terrain alone, if there is one.
    pub fn draw_ground(&mut self) -> Surfaces {
        let mut surfaces = self.begin_surfaces();
        self.finish(&mut surfaces);
        surfaces
    }

    fn begin_surfaces(&mut self) -> Surfaces {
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
        surfaces
    }

    /// Clears what nothing was drawn into.
    fn finish(&mut self, surfaces: &mut Surfaces) {
        if std::mem::replace(&mut surfaces.load, Load::Keep) != Load::Keep {
            self.graph.clear("buildings.clear-surfaces", surfaces.nearest, [0.0; 4]);
        }
        if std::mem::replace(&mut surfaces.depth_load, Load::Keep) != Load::Keep {
            let pass =
                self.graph.raster("buildings.ground", self.macros.with(&["fullscreen.vert"]));
            pass.clear_depth(surfaces.depths, 0.0);
        }
    }

    /// What is large on screen is drawn first, so that what it hides need not be.
    pub fn draw_surfaces(&mut self) -> Surfaces {
        let mut surfaces = self.begin_surfaces();
        let cull = |name, purpose, hiders| Cull { name, purpose, hiders, margin_px: 1.0 };
        if self.shows_buildings && self.scene.buildings.culling {
            let drawn = self.cull_buildings(&cull("buildings.large", Purpose::Large, None));
            self.draw_queue(
                "buildings.large",
                self.shading_macros().with(&BUILDINGS),
                drawn,
                &mut surfaces,
            );
        }
        if (self.shows_buildings || self.has_terrain) && self.scene.buildings.culling {
            surfaces.hiders = Some(self.find_hiders(surfaces.depths));
        }
        if self.shows_buildings {
            let drawn = self.cull_buildings(&cull("buildings", Purpose::Rest, surfaces.hiders));
            self.draw_queue(
                "buildings",
                self.shading_macros().with(&BUILDINGS),
                drawn,
                &mut surfaces,
            );
        }
        if self.shows_trees {
            let staged = self.city.staging.as_ref().map(|staging| staging.tree_shapes.clone());
            for shape in staged.unwrap_or(vec![self.scene.tree_style()]) {
                self.draw_trees(shape, &mut surfaces);
            }
        }
        self.finish(&mut surfaces);
        surfaces
    }

    /// Adds the buildings of this share to surfaces that were drawn before.
    pub fn add_buildings(&mut self, mut surfaces: Surfaces) -> Surfaces {
        if self.shows_buildings {
            let (name, hiders) = ("buildings.glass", surfaces.hiders);
            let drawn = self.cull_buildings(&Cull {
                name,
                purpose: Purpose::Whole,
                hiders,
                margin_px: 1.0,
            });
            self.draw_queue(name, self.shading_macros().with(&BUILDINGS), drawn, &mut surfaces);
        }
        surfaces
    }

    /// The trees that have this style in a transition, over the terrain.
    pub fn draw_trees_alone(&mut self) -> Surfaces {
        let is_card = |shape| shape == TreeStyle::Drawn;
        let mut shapes = self.city.staging.iter().flat_map(|staging| staging.tree_shapes.clone());
        let shape = shapes.find(|&shape| is_card(shape) == is_card(self.scene.tree_style()));
        let mut surfaces = self.begin_surfaces();
        self.draw_trees(shape.unwrap_or(self.scene.tree_style()), &mut surfaces);
        surfaces
    }

    fn draw_trees(&mut self, shape: TreeStyle, surfaces: &mut Surfaces) {
        let cull =
            Cull { name: "trees", purpose: Purpose::Rest, hiders: surfaces.hiders, margin_px: 1.0 };
        let (drawn, is_card) = (self.cull_trees(&cull, Some(shape)), shape == TreeStyle::Drawn);
        let program = (self.shading_macros().with(if is_card { &TREES } else { &SPRITES }))
            .define("TREE_STYLE", shape as u32)
            .define("TREE_SHAPE", if is_card { 1_u32 } else { 2 });
        self.draw_queue("trees", program, drawn, surfaces);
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
        program: Program,
        drawn: BufferHandle<u32>,
        surfaces: &mut Surfaces,
    ) {
        let load = std::mem::replace(&mut surfaces.load, Load::Keep);
        self.graph
            .raster(name, program)
            .bind(&self.bindings.clone().fetch("drawn", drawn))
            .target(Target { image: surfaces.nearest, load, blend: Blend::Replace })
            .depth(surfaces.depths, std::mem::replace(&mut surfaces.depth_load, Load::Keep))
            .draw_indirect(drawn);
    }
}

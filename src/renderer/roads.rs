//! The choice among the techniques and variants that draw roads, and the routes above them.

use std::sync::Arc;

use crate::error::Result;
use crate::gpu::Gpu;
use crate::graph::Outcome;
use crate::scene::{LineSearch, Part, Precision, RoadTechnique, Scene, Variant};
use crate::techniques::Canvas;
use crate::techniques::deferred_lines::{DeferredLines, heat};
use crate::techniques::distance_field::DistanceField;
use crate::techniques::plate::Plate;
use crate::techniques::roads::Roads;
use crate::techniques::roads::tiled::Tiled;
use crate::techniques::routes::{Pieces, Routes};
use crate::world::World;

pub(super) struct RoadMap {
    roads: Roads,
    /// One for each time that roads are drawn in a frame, and how many this frame has used.
    tiled: Vec<Tiled>,
    drawn: usize,
    distance_field: DistanceField,
    deferred_lines: DeferredLines,
    routes: Routes,
    legend: Plate,
}

impl RoadMap {
    pub fn new(gpu: &Gpu, world: &World) -> Result<Self> {
        Ok(Self {
            roads: Roads::new(gpu, "roads", &world.network, world.projection)?,
            tiled: Vec::new(),
            drawn: 0,
            distance_field: DistanceField::default(),
            deferred_lines: DeferredLines::default(),
            routes: Routes::new(world),
            legend: Plate::default(),
        })
    }

    pub fn begin_frame(&mut self) {
        self.drawn = 0;
        self.tiled.iter_mut().for_each(Tiled::begin_frame);
        self.deferred_lines.begin_frame();
        self.routes.begin_frame();
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<()> {
        canvas.warnings.extend(idle_options(scene));
        let style = scene.road_style(canvas.has_terrain());
        let setup = self.roads.set_up(canvas, &scene.roads, &style)?;
        match (scene.roads.variant, scene.roads.technique) {
            (Variant::Tuned, _) => {
                self.drawn += 1;
                self.tiled.resize_with(self.tiled.len().max(self.drawn), Tiled::default);
                self.tiled[self.drawn - 1].draw(canvas, &setup)
            }
            (Variant::Faithful, RoadTechnique::DistanceField) => {
                self.distance_field.draw(canvas, &setup)?
            }
            (Variant::Faithful, RoadTechnique::DeferredLines) => {
                self.deferred_lines.draw(canvas, &setup)?
            }
        }
        self.deferred_lines.draw_heat_map(canvas, &setup)?;
        setup.draw_lens(canvas);
        Ok(())
    }

    /// Returns their pieces, shown or not.
    pub fn find_routes(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<Arc<Pieces>> {
        self.routes.prepare(canvas, scene, self.roads.network())
    }

    pub fn draw_routes(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<()> {
        if scene.shows(Part::Routes) { self.routes.draw(canvas, scene) } else { Ok(()) }
    }

    pub fn draw_legend(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<()> {
        heat::draw_legend(canvas, &mut self.legend, scene.roads.heat_map)
    }

    /// Looks at a finished tile. False if it ran out of room and must be drawn again.
    pub fn accepts(&mut self, outcome: &Outcome<'_>, warnings: &mut Vec<String>) -> Result<bool> {
        self.deferred_lines.review(outcome, warnings);
        let of_routes = self.routes.accepts(outcome, warnings)?;
        self.tiled
            .iter_mut()
            .try_fold(of_routes, |all, it| Ok(it.accepts(outcome, warnings)? && all))
    }
}

/// A sweep over an option that the chosen variant does not read would compare a picture with itself.
fn idle_options(scene: &Scene) -> impl Iterator<Item = String> {
    let roads = &scene.roads;
    let options = [
        ("precision", roads.precision != Precision::Bits16, RoadTechnique::DistanceField),
        ("search", roads.search != LineSearch::Pen, RoadTechnique::DeferredLines),
    ];
    options.into_iter().filter_map(|(key, is_set, technique)| {
        let is_read = roads.variant == Variant::Faithful && roads.technique == technique;
        (is_set && !is_read).then(|| {
            format!(
                "roads.{key} changes nothing outside the faithful variant of `{}`",
                technique.name()
            )
        })
    })
}

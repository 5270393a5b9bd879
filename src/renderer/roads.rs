//! The choice among the techniques and variants that draw roads, and the routes above them.

use std::sync::Arc;

use crate::error::Result;
use crate::gpu::Gpu;
use crate::graph::Outcome;
use crate::scene::{Part, RoadTechnique, Scene, Variant};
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
    tiled: Tiled,
    distance_field: DistanceField,
    deferred_lines: DeferredLines,
    routes: Routes,
    legend: Plate,
}

impl RoadMap {
    pub fn new(gpu: &Gpu, world: &World) -> Result<Self> {
        Ok(Self {
            roads: Roads::new(gpu, "roads", &world.network, world.projection)?,
            tiled: Tiled::default(),
            distance_field: DistanceField::default(),
            deferred_lines: DeferredLines::default(),
            routes: Routes::new(world),
            legend: Plate::default(),
        })
    }

    pub fn begin_frame(&mut self) {
        self.tiled.begin_frame();
        self.deferred_lines.begin_frame();
        self.routes.begin_frame();
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<()> {
        let style = scene.road_style(canvas.has_terrain());
        let setup = self.roads.set_up(canvas, &scene.roads, &style)?;
        match (scene.roads.variant, scene.roads.technique) {
            (Variant::Tuned, _) => self.tiled.draw(canvas, &setup),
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
    pub fn draw_routes(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<Arc<Pieces>> {
        let pieces = self.routes.prepare(canvas, scene, self.roads.network())?;
        if scene.shows(Part::Routes) {
            self.routes.draw(canvas, scene)?;
        }
        Ok(pieces)
    }

    pub fn draw_legend(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<()> {
        heat::draw_legend(canvas, &mut self.legend, scene.roads.heat_map)
    }

    /// Looks at a finished tile. False if it ran out of room and must be drawn again.
    pub fn accepts(&mut self, outcome: &Outcome<'_>, warnings: &mut Vec<String>) -> Result<bool> {
        self.deferred_lines.review(outcome, warnings);
        Ok(self.tiled.accepts(outcome, warnings)? & self.routes.accepts(outcome, warnings)?)
    }
}

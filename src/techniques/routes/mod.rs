//! Routes, which lie on the ground above all roads.
//!
//! They are drawn as small networks of their own, with a class for each route, so they have the
//! roads' joins, widths and levels of detail on any ground.

pub(super) mod field;
mod pieces;
mod shortest;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::DVec2;

use super::Canvas;
use super::cached::Cached;
use super::roads::Roads;
use super::roads::network::Packed;
use super::roads::tiled::Tiled;
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::graph::Outcome;
use crate::road_class::RoadClass;
use crate::scene::{Course, RoadOptions, RoadStyle, Route, Scene};
use crate::world::{Network, Projection, Road, World};
pub(crate) use pieces::{Piece, Pieces};
use shortest::{FARTHEST_M, Graph, NoWay};

pub(crate) struct Routes {
    projection: Projection,
    /// The corners of a box round the bulk of the map, if it has anything.
    extent_m: Option<[DVec2; 2]>,
    /// Built when a route first needs it.
    graph: Option<Graph>,
    laid: Cached<(Vec<Route>, RoadStyle), Laid>,
}

struct Laid {
    batches: Vec<Batch>,
    pieces: Arc<Pieces>,
    warnings: Vec<String>,
}

/// As many routes as a network has classes.
struct Batch {
    roads: Roads,
    style: RoadStyle,
    tiled: Tiled,
}

impl Routes {
    pub fn new(world: &World) -> Self {
        let corners = world.bulk_outline().iter().map(|&point| [point; 2]);
        let extent_m = corners.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        Self { projection: world.projection, extent_m, graph: None, laid: Cached::default() }
    }

    /// Forgets a frame that was built but may never have run.
    pub fn begin_frame(&mut self) {
        self.batches().for_each(|batch| batch.tiled.begin_frame());
    }

    /// Finds the scene's routes, which [`Self::draw`] then draws.
    pub fn prepare(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        network: &Packed,
    ) -> Result<Arc<Pieces>> {
        puffin::profile_function!();
        let key = (scene.routes.clone(), scene.road_style(canvas.has_terrain()));
        let mut cached = std::mem::take(&mut self.laid);
        let laid = cached.get(&key, || self.lay(canvas.gpu, &key.0, &key.1, network))?;
        canvas.warnings.extend_from_slice(&laid.warnings);
        let pieces = Arc::clone(&laid.pieces);
        self.laid = cached;
        Ok(pieces)
    }

    /// The first route lies on top.
    pub fn draw(&mut self, canvas: &mut Canvas<'_>, scene: &Scene) -> Result<()> {
        let options = RoadOptions {
            technique: scene.roads.technique,
            lod: scene.roads.lod.clone(),
            trim_caps: false,
            ..RoadOptions::default()
        };
        for batch in self.batches().rev() {
            let setup = batch.roads.set_up(canvas, &options, &batch.style)?;
            batch.tiled.draw(canvas, &setup);
        }
        Ok(())
    }

    /// Looks at a finished frame. False if it ran out of room and must be drawn again.
    pub fn accepts(&mut self, outcome: &Outcome<'_>, warnings: &mut Vec<String>) -> Result<bool> {
        self.batches()
            .try_fold(true, |all, batch| Ok(batch.tiled.accepts(outcome, warnings)? && all))
    }

    fn batches(&mut self) -> impl DoubleEndedIterator<Item = &mut Batch> {
        self.laid.last_mut().into_iter().flat_map(|laid| &mut laid.batches)
    }

    fn lay(
        &mut self,
        gpu: &Gpu,
        routes: &[Route],
        style: &RoadStyle,
        network: &Packed,
    ) -> Result<Laid> {
        let (mut batches, mut warnings, mut courses_m) = (Vec::new(), Vec::new(), Vec::new());
        for (batch, first) in
            routes.chunks(RoadClass::ALL.len()).zip((0..).step_by(RoadClass::ALL.len()))
        {
            let mut roads = Vec::new();
            for ((route, class), number) in batch.iter().zip(RoadClass::ALL).zip(first + 1..) {
                let lines_m = self
                    .lines_m(&route.course, network)
                    .map_err(|error| error.context(format!("route {number}")))?;
                if self.is_astray(&lines_m) {
                    warnings.push(format!(
                        "route {number} is far from the data; places are [longitude, latitude]"
                    ));
                }
                courses_m.push(lines_m.clone());
                roads.extend(lines_m.into_iter().map(|points| Road::plain(class, points)));
            }
            batches.push(Batch {
                roads: Roads::new(gpu, "routes", &Network { roads }, self.projection)?,
                style: style.for_routes(batch, first),
                tiled: Tiled::default(),
            });
        }
        Ok(Laid { batches, pieces: Arc::new(Pieces::new(gpu, &courses_m)?), warnings })
    }

    fn lines_m(&mut self, course: &Course, network: &Packed) -> Result<Vec<Vec<DVec2>>> {
        let projection = self.projection;
        let projected =
            |line: &Vec<DVec2>| line.iter().map(|&place| projection.project(place)).collect();
        let mut lines_m: Vec<Vec<DVec2>> = match course {
            Course::File(_, lines) => lines.iter().map(projected).collect(),
            Course::Points(line) => vec![projected(line)],
            Course::Between(places) => {
                let graph = self.graph.get_or_insert_with(|| Graph::new(network));
                let way = graph.shortest(network, places.map(|place| projection.project(place)));
                vec![way.map_err(|reason| match reason {
                    NoWay::OffRoad(place) => Error::new(format!(
                        "no road is within {FARTHEST_M} m of `{}`, {}; it is [longitude, latitude]",
                        ["from", "to"][place],
                        places[place]
                    )),
                    NoWay::Unconnected => Error::new("no roads connect `from` and `to`"),
                })?]
            }
        };
        lines_m.iter_mut().for_each(Vec::dedup);
        lines_m.retain(|line| line.len() > 1);
        if lines_m.is_empty() {
            Err(Error::new("it ends where it starts, and has no length"))
        } else {
            Ok(lines_m)
        }
    }

    /// Whether all of it is further from the map than the map is wide.
    fn is_astray(&self, lines_m: &[Vec<DVec2>]) -> bool {
        self.extent_m.is_some_and(|[low, high]| {
            let reach_m = low.distance(high).max(FARTHEST_M);
            lines_m.iter().flatten().all(|point| point.distance(point.clamp(low, high)) > reach_m)
        })
    }
}

//! A world on the GPU, and the passes that draw it.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::roads::RoadMap;
use crate::camera::{Camera, Subject, Window};
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::graph::{Counter, Outcome};
use crate::scene::{AntialiasingMode, BuildingStyle, Part, Scene};
use crate::techniques::custom::CustomPass;
use crate::techniques::expressive::Expressive;
use crate::techniques::ground::{self, Areas};
use crate::techniques::labels::Labels;
use crate::techniques::occlusion::Occlusion;
use crate::techniques::plate::Plate;
use crate::techniques::routes::Pieces;
use crate::techniques::terrain::{self, Landscape};
use crate::techniques::{Canvas, Setting, antialiasing};
use crate::world::{Projection, World};

const MOST_PIXELS: u64 = 1 << 29;
/// The haze of a drawn city or a landscape, unless the scene sets it.
const DRAWING_HAZE: f32 = 0.45;
const TERRAIN_HAZE: f32 = 0.25;
/// No tree is taller.
const TREE_ROOM_M: f64 = 120.0;

/// What `antialiasing.mode = auto` depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occasion {
    Still,
    Benchmark,
}

/// What a scene leaves open, settled once for all tiles of a frame.
pub(super) struct Shot {
    pub camera: Camera,
    pub setting: Setting,
    pub windows: Vec<Window>,
    filters_edges: bool,
    terrain: Option<terrain::Plan>,
}

pub(super) struct Map {
    pub projection: Projection,
    pub custom_passes: Vec<CustomPass>,
    subject: Subject,
    landscape: Option<Landscape>,
    areas: Areas,
    roads: RoadMap,
    city: Expressive,
    occlusion: Occlusion,
    labels: Labels,
    /// Those of the last frame.
    pieces: Option<Arc<Pieces>>,
    credits: Vec<String>,
    credit: Plate,
}

impl Map {
    pub fn new(gpu: &Gpu, world: &World) -> Result<Self> {
        // Each waits on the disk or the device for part of its time.
        let (landscape, roads) =
            rayon::join(|| Landscape::new(gpu, world), || RoadMap::new(gpu, world));
        Ok(Self {
            projection: world.projection,
            custom_passes: Vec::new(),
            subject: Subject::of(world),
            landscape: landscape?,
            areas: Areas::new(gpu, &world.cover.areas)?,
            roads: roads?,
            city: Expressive::new(gpu, world)?,
            occlusion: Occlusion::default(),
            labels: Labels::new(world),
            pieces: None,
            credits: world.credits.clone(),
            credit: Plate::default(),
        })
    }

    /// The passes of a frame, in order.
    pub fn add_passes(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        shot: &Shot,
    ) -> Result<()> {
        canvas.warnings.extend(shot.camera.warnings(&scene.camera, &self.subject));
        self.roads.begin_frame();
        self.occlusion.begin_frame();
        let terrain = self.landscape.as_ref().zip(shot.terrain.as_ref());
        if let Some((landscape, plan)) = terrain {
            landscape.draw(canvas, scene, plan);
        } else {
            ground::draw(canvas);
            if self.shows_areas(scene) {
                self.areas.draw(canvas, scene);
            }
        }
        if self.shows_areas(scene) {
            ground::draw_symbols(canvas, scene, &self.areas);
        }
        if scene.shows(Part::Roads) {
            self.roads.draw(canvas, scene)?;
        }
        let pieces = self.pieces.insert(self.roads.draw_routes(canvas, scene)?);
        if let Some((_, plan)) = terrain {
            terrain::draw_plinth(canvas, scene, plan);
        }
        self.occlusion.draw(canvas, scene, &mut self.city, pieces)?;
        if canvas.window.samples > 1 {
            antialiasing::resolve(canvas);
        } else if shot.filters_edges {
            antialiasing::filter_edges(canvas);
        }
        if scene.shows(Part::Labels) {
            self.labels.draw(canvas, scene, pieces, &self.credits)?;
        }
        for pass in &self.custom_passes {
            pass.draw(canvas);
        }
        if scene.shows(Part::Roads) {
            self.roads.draw_legend(canvas, scene)?;
        }
        if scene.shows(Part::Credit) {
            self.credit.draw_credit(canvas, &self.credits)?;
        }
        Ok(())
    }

    /// Looks at a finished tile. False if it ran out of room and must be drawn again.
    pub fn accepts(
        &mut self,
        outcome: &Outcome<'_>,
        warnings: &mut Vec<String>,
        counters: &mut Vec<Counter>,
    ) -> Result<bool> {
        Ok(self.roads.accepts(outcome, warnings)?
            & self.occlusion.accepts(outcome, warnings, counters))
    }

    pub fn plan(
        &self,
        gpu: &Gpu,
        scene: &Scene,
        size_px: [u32; 2],
        occasion: Occasion,
    ) -> Result<Shot> {
        scene.check()?;
        if !(1..=MOST_PIXELS).contains(&(u64::from(size_px[0]) * u64::from(size_px[1]))) {
            return Err(Error::usage(format!("an image must have from 1 to {MOST_PIXELS} pixels")));
        }
        let (buildings, shows_buildings) = (&scene.buildings, self.city.shows_buildings(scene));
        let height_scale = if shows_buildings { buildings.wall_scale } else { 0.0 };
        let landscape = self.landscape.as_ref();
        let relief = landscape.map(|landscape| landscape.relief(&scene.terrain));
        let subject = Subject { relief, ..self.subject.with_heights(height_scale.into()) };
        let camera = Camera::fit(&scene.camera, &self.projection, &subject, size_px);
        let terrain = landscape.map(|landscape| landscape.plan(&camera, &scene.terrain));
        let is_drawing = shows_buildings && buildings.style != BuildingStyle::Flat;
        let haze = scene.haze.unwrap_or(match terrain {
            // Fading into it would make the map see-through.
            _ if scene.background.is_some_and(|color| color.0[3] < u8::MAX) => 0.0,
            Some(_) => TERRAIN_HAZE,
            None if is_drawing && buildings.style == BuildingStyle::Textured => TERRAIN_HAZE,
            None if is_drawing => DRAWING_HAZE,
            None => 0.0,
        });
        let tallest_m = self.subject.tallest_m
            * f64::from(buildings.wall_scale.max(buildings.roof_scale))
            + TREE_ROOM_M;

        // Roads filter their own edges.
        let has_hard_edges = terrain.is_some()
            || self.shows_areas(scene)
            || self.shows_city(scene)
            || Occlusion::has_hints(scene);
        let mode = match (scene.antialiasing.mode, occasion) {
            (AntialiasingMode::Auto | AntialiasingMode::Fast, _) if !has_hard_edges => {
                AntialiasingMode::None
            }
            (AntialiasingMode::Auto, Occasion::Still) => AntialiasingMode::Supersampled,
            (AntialiasingMode::Auto, Occasion::Benchmark) => AntialiasingMode::Fast,
            (mode, _) => mode,
        };
        let samples =
            if mode == AntialiasingMode::Supersampled { scene.antialiasing.samples } else { 1 };
        Ok(Shot {
            camera,
            setting: Setting::new(scene, haze, tallest_m, terrain.as_ref()),
            terrain,
            windows: Window::tiles(
                size_px,
                samples,
                scene.tile_px.min(gpu.limits().image_side_px).min(Occlusion::tile_px(scene)),
                Occlusion::reach_px(scene)
                    .max(Landscape::reach_px(scene))
                    .max(scene.green.signature_px as u32)
                    .max(if is_drawing { Expressive::stroke_reach_px(scene) } else { 0 }),
            ),
            filters_edges: mode == AntialiasingMode::Fast,
        })
    }

    /// The routes of the last frame, on the ground.
    pub fn route_pieces_m(&self, scene: &Scene, camera: &Camera) -> Vec<(usize, [DVec3; 2])> {
        let relief = self.landscape.as_ref().map(|landscape| landscape.relief(&scene.terrain));
        let on_ground = |point_m: DVec2| {
            let height_m = relief.as_ref().map_or(0.0, |relief| relief.height_at(point_m));
            (point_m - camera.center_m).extend(height_m - camera.center_height_m)
        };
        let pieces = self.pieces.iter().flat_map(|pieces| &pieces.all);
        pieces.map(|piece| (piece.route, piece.ends_m.map(on_ground))).collect()
    }

    fn shows_areas(&self, scene: &Scene) -> bool {
        scene.shows(Part::Areas) && !self.areas.is_empty()
    }

    fn shows_city(&self, scene: &Scene) -> bool {
        self.city.shows_buildings(scene) || self.city.shows_trees(scene)
    }
}

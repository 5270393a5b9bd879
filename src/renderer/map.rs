//! A world on the GPU, and the passes that draw it.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::roads::RoadMap;
use crate::camera::{Camera, Relief, Subject, Window};
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::graph::{Counter, Outcome};
use crate::picture::MAX_PIXELS;
use crate::scene::{AntialiasingMode, BuildingStyle, FeatureType, Part, Scene};
use crate::techniques::abstraction::{Abstraction, Style, Transition};
use crate::techniques::custom::CustomPass;
use crate::techniques::expressive::{Expressive, Objects};
use crate::techniques::ground::{self, Areas};
use crate::techniques::labels::{Changes, Labels};
use crate::techniques::occlusion::Occlusion;
use crate::techniques::plate::Plate;
use crate::techniques::routes::Pieces;
use crate::techniques::terrain::{self, Landscape};
use crate::techniques::{Canvas, Setting, antialiasing};
use crate::world::{Projection, World};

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
    /// Those of the scene's scenario.
    styles: Vec<Style>,
}

pub(super) struct Map {
    pub projection: Projection,
    pub custom_passes: Vec<CustomPass>,
    subject: Subject,
    landscape: Option<Landscape>,
    areas: Areas,
    roads: RoadMap,
    city: Expressive,
    abstraction: Abstraction,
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
            abstraction: Abstraction::new(world.projection),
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
        let top = shot.styles.first().map_or(scene, |style| &style.scene);
        let pieces = Arc::clone(self.pieces.insert(self.roads.find_routes(canvas, top)?));
        let relief = self.relief(scene);
        let objects = self.city.objects();
        let transition =
            self.abstraction.begin(canvas, scene, &shot.styles, relief, &pieces, objects)?;
        let transition = transition.as_ref();
        match transition {
            Some(transition) => transition.draw_ground(canvas, |canvas, ground, streets| {
                self.draw_ground(canvas, shot, ground, streets)
            })?,
            None => self.draw_ground(canvas, shot, scene, scene)?,
        }
        self.roads.draw_routes(canvas, top)?;
        if let Some(plan) = &shot.terrain {
            let style = transition.and_then(|it| it.chief_style(FeatureType::Terrain));
            terrain::draw_plinth(canvas, style.map_or(scene, |style| &style.scene), plan);
        }
        self.occlusion.draw(canvas, scene, &mut self.city, transition, &pieces)?;
        if canvas.window.samples > 1 {
            antialiasing::resolve(canvas);
        } else if shot.filters_edges {
            antialiasing::filter_edges(canvas);
        }
        if scene.shows(Part::Labels) && !scene.abstraction.show_interest {
            self.draw_labels(canvas, scene, transition, &pieces)?;
        }
        for pass in &self.custom_passes {
            pass.draw(canvas);
        }
        if scene.shows(Part::Roads) {
            let style = transition.and_then(|it| it.chief_style(FeatureType::Street));
            self.roads.draw_legend(canvas, style.map_or(scene, |style| &style.scene))?;
        }
        if scene.shows(Part::Credit) {
            self.credit.draw_credit(canvas, &self.credits)?;
        }
        Ok(())
    }

    /// Writes every pixel. In a transition, the streets may have another style than the rest.
    fn draw_ground(
        &mut self,
        canvas: &mut Canvas<'_>,
        shot: &Shot,
        scene: &Scene,
        streets: &Scene,
    ) -> Result<()> {
        if let Some((landscape, plan)) = self.landscape.as_ref().zip(shot.terrain.as_ref()) {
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
        if streets.shows(Part::Roads) { self.roads.draw(canvas, streets) } else { Ok(()) }
    }

    fn draw_labels<'a>(
        &mut self,
        canvas: &mut Canvas<'_>,
        mut scene: &'a Scene,
        transition: Option<&'a Transition<'_>>,
        routes: &Pieces,
    ) -> Result<()> {
        if let Some(transition) = transition {
            let Some(style) = transition.chief_style(FeatureType::Label) else { return Ok(()) };
            canvas.surround(style.setting);
            scene = &style.scene;
        }
        let changes =
            transition.map(|transition| Changes { transition, objects: self.city.objects() });
        self.labels.draw(canvas, scene, routes, &self.credits, changes)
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
        if !(1..=MAX_PIXELS).contains(&(u64::from(size_px[0]) * u64::from(size_px[1]))) {
            return Err(Error::usage(format!("an image must have from 1 to {MAX_PIXELS} pixels")));
        }
        let landscape = self.landscape.as_ref();
        let subject = self.subject.as_drawn(scene, self.relief(scene));
        let camera = Camera::fit(&scene.camera, &self.projection, &subject, size_px);
        let terrain = landscape.map(|landscape| landscape.plan(&camera, &scene.terrain));
        let tallest_m = subject.tallest_m + TREE_ROOM_M;
        let setting =
            |scene: &Scene| Setting::new(scene, self.haze(scene), tallest_m, terrain.as_ref());
        let styled = scene.abstraction.scenario.get().into_iter().flat_map(|it| it.styled(scene));
        let mut styles = Vec::new();
        for (name, scene) in styled {
            scene.check().map_err(|error| error.context(format!("the style `{name}`")))?;
            styles.push(Style { name: name.to_owned(), setting: setting(&scene), scene });
        }
        let reaches_px = styles.iter().map(|style| self.reach_px(&style.scene));
        let reach_px = reaches_px.fold(self.reach_px(scene), u32::max);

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
            setting: setting(scene),
            styles,
            terrain,
            windows: Window::tiles(
                size_px,
                samples,
                scene.tile_px.min(gpu.limits().image_side_px).min(Occlusion::tile_px(scene)),
                reach_px,
            ),
            filters_edges: mode == AntialiasingMode::Fast,
        })
    }

    pub fn relief(&self, scene: &Scene) -> Option<Relief> {
        self.landscape.as_ref().map(|landscape| landscape.relief(&scene.terrain))
    }

    pub fn objects(&self) -> &Objects {
        self.city.objects()
    }

    fn is_drawing(&self, scene: &Scene) -> bool {
        self.city.shows_buildings(scene) && scene.buildings.style != BuildingStyle::Flat
    }

    fn haze(&self, scene: &Scene) -> f32 {
        scene.haze.unwrap_or(match scene.buildings.style {
            // Fading into it would make the map see-through.
            _ if scene.background.is_some_and(|color| color.0[3] < u8::MAX) => 0.0,
            _ if self.landscape.is_some() => TERRAIN_HAZE,
            _ if !self.is_drawing(scene) => 0.0,
            BuildingStyle::Textured => TERRAIN_HAZE,
            _ => DRAWING_HAZE,
        })
    }

    /// How far off the pixels are that one of the picture may depend on.
    fn reach_px(&self, scene: &Scene) -> u32 {
        Occlusion::reach_px(scene)
            .max(Landscape::reach_px(scene))
            .max(scene.green.signature_px as u32)
            .max(if self.is_drawing(scene) { Expressive::stroke_reach_px(scene) } else { 0 })
    }

    /// The routes of the last frame, on the ground.
    pub fn route_pieces_m(&self, scene: &Scene, camera: &Camera) -> Vec<(usize, [DVec3; 2])> {
        let relief = self.relief(scene);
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

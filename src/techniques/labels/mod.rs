//! The names of streets, drawn from distance fields as in section 3.2.3 of "Interactive
//! Visualization of Generalized Virtual 3D City Models using Level-of-Abstraction Transitions".
//!
//! The labels of a frame depend on its scene and camera alone, and on no earlier frame.

mod anchors;
mod atlas;
mod crowd;
mod field;
mod fonts;
mod lettering;
mod placement;
mod presence;
mod sight;
mod spine;
mod streets;
#[cfg(test)]
mod tests;
mod text;
mod viewpoint;

use glam::{DVec2, UVec2};

use super::Canvas;
use super::abstraction::Transition;
use super::cached::Cached;
use super::expressive::Objects;
use super::plate::Plate;
use super::routes::Pieces;
use crate::camera::{Camera, Relief};
use crate::error::Result;
use crate::formats::fonts::InstalledFonts;
use crate::scene::{OcclusionScope, OcclusionTechnique, Part, Scene};
use crate::world::{Projection, Road, World};
use atlas::Atlas;
use crowd::{Capsule, Crowd};
use fonts::Fonts;
use lettering::Lettering;
use placement::{Placement, Typesetter};
use presence::Presence;
use sight::{Prisms, Sight, Skyline};
use streets::{Choice, Streets};
use viewpoint::Viewpoint;

/// Buildings that are less opaque than this hide no label.
const HIDING_OPACITY: f32 = 0.5;

pub(crate) struct Labels {
    /// Those with a name, above the ground.
    roads: Vec<Road>,
    prisms: Prisms,
    projection: Projection,
    streets: Cached<Choice, Streets>,
    skyline: Cached<[f64; 3], Skyline>,
    /// With whether it uses installed fonts, which changes what glyph keys mean to the atlas.
    typesetter: Option<(bool, Typesetter)>,
    atlas: Atlas,
    /// Made for a frame's first tile, and kept for its others.
    lettering: Option<Lettering>,
}

/// A transition, which says where labels are wanted and lowers what would hide them.
#[derive(Clone, Copy)]
pub(crate) struct Changes<'a> {
    pub transition: &'a Transition<'a>,
    pub objects: &'a Objects,
}

impl Changes<'_> {
    fn height_share(&self, building: usize) -> f64 {
        let feature = self.objects.feature_of(building);
        feature.map_or(0.0, |feature| self.transition.height_share(feature, self.objects))
    }

    /// Those of the standing landmarks, which narrow as the landmarks fade.
    fn capsules(&self) -> impl Iterator<Item = Capsule> {
        self.transition.standing.iter().filter(|it| it.presence > 0.0).map(|it| {
            let half_px = it.half_px * it.amount * it.presence;
            let radius_px = half_px.min_element();
            let reach_px = half_px - radius_px;
            Capsule { ends_px: [it.center_px - reach_px, it.center_px + reach_px], radius_px }
        })
    }
}

/// What labels keep clear of.
#[derive(Default)]
struct Obstacles<'a> {
    changes: Option<Changes<'a>>,
    routes_m: Vec<[DVec2; 2]>,
    /// The size of the plate in the bottom right corner.
    credit_px: Option<[u32; 2]>,
}

impl Labels {
    pub fn new(world: &World) -> Self {
        puffin::profile_function!();
        let is_named = |road: &&Road| road.name.is_some() || road.english_name.is_some();
        let roads = world.network.roads.iter().filter(is_named);
        let roads: Vec<_> = roads.filter(|road| !road.buried).cloned().collect();
        Self {
            prisms: if roads.is_empty() { Prisms::default() } else { Prisms::of(world) },
            roads,
            projection: world.projection,
            streets: Cached::default(),
            skyline: Cached::default(),
            typesetter: None,
            atlas: Atlas::default(),
            lettering: None,
        }
    }

    /// Draws over a canvas with one sample a pixel.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        scene: &Scene,
        routes: &Pieces,
        credits: &[String],
        changes: Option<Changes<'_>>,
    ) -> Result<()> {
        puffin::profile_function!();
        if !self.roads.is_empty() && canvas.window.kept_px[0] == UVec2::ZERO {
            let mut obstacles = Obstacles { changes, ..Obstacles::default() };
            if scene.shows(Part::Routes) {
                obstacles.routes_m = routes.all.iter().map(|piece| piece.ends_m).collect();
            }
            if scene.shows(Part::Credit) && !credits.is_empty() {
                obstacles.credit_px = Some(Plate::credit_size_px(credits, canvas.camera.size_px)?);
            }
            let relief = canvas.terrain.as_ref().map(|terrain| &terrain.relief);
            let Placement { labels, unwritten } =
                self.place(&canvas.camera, relief, scene, &obstacles)?;
            canvas.warnings.extend(unwritten.first().map(|name| {
                let count = unwritten.len();
                format!(
                    "street names left out, as no font has their letters: {count}, such as \"{name}\""
                )
            }));
            let (atlas, warnings) = (&mut self.atlas, &mut canvas.warnings);
            self.lettering = match &self.typesetter {
                Some((_, it)) => Lettering::new(canvas.gpu, &labels, &it.fonts, atlas, warnings)?,
                None => None,
            };
        }
        if let Some(lettering) = &self.lettering {
            lettering.draw(canvas, &scene.labels);
        }
        Ok(())
    }

    fn place(
        &mut self,
        camera: &Camera,
        relief: Option<&Relief>,
        scene: &Scene,
        obstacles: &Obstacles<'_>,
    ) -> Result<Placement> {
        let mut only = scene.roads.only.clone();
        if !only.is_empty() {
            only.extend_from_slice(&scene.roads.highlight);
        }
        let choice = Choice {
            only,
            hide: [&scene.roads.hide[..], &scene.labels.hide].concat(),
            language: scene.labels.language,
        };
        let streets = self.streets.get(&choice, || Ok(Streets::join(&self.roads, &choice)))?;
        let view = Viewpoint::new(camera, relief, scene);
        let style = scene.road_style(relief.is_some());
        let presence = Presence::new(&view, &style, &scene.roads.lod, &self.projection)?;
        let anchors = anchors::in_view(streets, &view, &presence);
        if anchors.is_empty() {
            return Ok(Placement::default());
        }

        let mut sight = Sight { view: &view, city: None, changes: obstacles.changes };
        if do_buildings_hide(scene) {
            let exaggeration = relief.map_or(0.0, |relief| relief.exaggeration);
            let buildings = &scene.buildings;
            let scales = [buildings.wall_scale.into(), buildings.roof_scale.into(), exaggeration];
            let skyline = self.skyline.get(&scales, || Ok(self.prisms.raise(scales)))?;
            sight.city = Some((&self.prisms, skyline));
        }
        let uses_system = scene.labels.system_fonts;
        if self.typesetter.take_if(|(used_system, _)| *used_system != uses_system).is_some() {
            self.atlas = Atlas::default();
        }
        let (_, typesetter) = self.typesetter.get_or_insert_with(|| {
            let fonts = Fonts::new(uses_system.then_some(InstalledFonts::of_system));
            (uses_system, Typesetter::new(fonts))
        });
        let crowd = Crowd::new(&view, &obstacles.capsules(&view, &presence));
        Ok(Placement::new(streets, &anchors, typesetter, &sight, crowd))
    }
}

impl Obstacles<'_> {
    fn capsules(&self, view: &Viewpoint<'_>, presence: &Presence<'_>) -> Vec<Capsule> {
        let routes = self.routes_m.iter().filter_map(|&[from_m, to_m]| {
            let [from, to] = [from_m, to_m].map(|end_m| view.spot(end_m));
            (from.m_per_px.min(to.m_per_px) > 0.0).then(|| Capsule {
                ends_px: [from.px, to.px],
                radius_px: presence.route_width_px(&from) / 2.0,
            })
        });
        let credit = self.credit_px.map(|size_px| {
            let (size_px, corner_px) = (UVec2::from(size_px).as_dvec2(), view.camera.size());
            let ends_px = [
                corner_px - size_px * DVec2::new(1.0, 0.5),
                corner_px - size_px * DVec2::new(0.0, 0.5),
            ];
            Capsule { ends_px, radius_px: size_px.y / 2.0 }
        });
        routes.chain(credit).chain(self.changes.iter().flat_map(Changes::capsules)).collect()
    }
}

/// False if all of them are left out, flattened or faint.
fn do_buildings_hide(scene: &Scene) -> bool {
    let (buildings, occlusion) = (&scene.buildings, &scene.occlusion);
    let clears_all = |technique| match technique {
        OcclusionTechnique::Flatten => !occlusion.flatten_adaptive,
        OcclusionTechnique::Overlay | OcclusionTechnique::Transparency => {
            occlusion.scope == OcclusionScope::Scene
                && occlusion.opacity.is_none_or(|opacity| opacity < HIDING_OPACITY)
        }
        _ => false,
    };
    let opacities = buildings.opacities.iter().map(|own| own.opacity);
    scene.shows(Part::Buildings)
        && opacities.fold(buildings.opacity, f32::max) >= HIDING_OPACITY
        && !occlusion.techniques().all(clears_all)
}

//! Small maps with named streets. No test here reads the machine's fonts.

mod fading;
mod glyphs;
mod hiding;
mod pictures;
mod placing;
mod streets;

use glam::{DVec2, dvec2};

use super::placement::Label;
use super::{Labels, Obstacles};
use crate::camera::{Camera, Relief};
use crate::road_class::RoadClass;
use crate::scene::{CameraProjection, Scene};
use crate::techniques::roads::tests::stage::{Settings, road, with};
use crate::world::{Road, World};

fn street(class: RoadClass, name: &str, points_m: &[[f64; 2]]) -> Road {
    Road { name: Some(name.into()), ..road(class, points_m) }
}

/// 400 × 300 pixels round the origin.
fn camera(m_per_px: f64, bearing_deg: f64, pitch_deg: f64) -> Camera {
    Camera {
        center_m: DVec2::ZERO,
        center_height_m: 0.0,
        distance_m: m_per_px * 150.0 / 20f64.to_radians().tan(),
        heading: DVec2::from_angle((90.0 - bearing_deg).to_radians()),
        bearing_deg,
        pitch_deg,
        fov_deg: 40.0,
        projection: CameraProjection::Perspective,
        size_px: [400, 300],
    }
}

struct Stage {
    labels: Labels,
    relief: Option<Relief>,
    scene: Scene,
    obstacles: Obstacles<'static>,
}

impl Stage {
    fn new(world: &World, settings: Settings<'_>) -> Self {
        let relief = world.terrain.clone().map(|terrain| {
            let top_m = terrain.heights_m.iter().copied().fold(0.0, f32::max);
            Relief { terrain, exaggeration: 1.0, range_m: [0.0, top_m.into()] }
        });
        let scene = with(&with(&Scene::default(), &[("labels.system_fonts", "false")]), settings);
        Self { labels: Labels::new(world), relief, scene, obstacles: Obstacles::default() }
    }

    fn place(&mut self, camera: &Camera) -> Vec<Label> {
        let (relief, scene) = (self.relief.as_ref(), &self.scene);
        self.labels.place(camera, relief, scene, &self.obstacles).unwrap().labels
    }
}

impl Label {
    fn anchor_m(&self) -> DVec2 {
        self.spine.joints[self.spine.joints.len() / 2].point_m
    }

    /// The corners of each glyph's box, grown by a margin.
    fn boxes_px(&self, margin_em: f64) -> Vec<[DVec2; 4]> {
        let boxes = self.text.glyphs.iter().map(|glyph| {
            let (origin_px, right_px) = self.spine.frame_px(glyph);
            let (low, high) = (glyph.bounds_em[0] - margin_em, glyph.bounds_em[1] + margin_em);
            let corners = [low, dvec2(high.x, low.y), high, dvec2(low.x, high.y)];
            corners.map(|corner| origin_px + right_px.rotate(corner))
        });
        boxes.collect()
    }
}

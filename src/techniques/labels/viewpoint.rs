//! The map as one frame shows it.

use glam::{DMat3, DVec2, DVec3};

use crate::camera::{Camera, Relief};
use crate::road_class::RoadClass;
use crate::scene::{LabelOptions, Scene};

/// The limits of a label's size, as shares of its class's.
const SIZE_SHARES: [f64; 2] = [0.88, 1.4];
/// What depends on the scale fades while that changes by this share.
pub(super) const SCALE_BAND: f64 = 0.05;
/// A parallel view's eye is taken to be this far away.
const FAR_AWAY_M: f64 = 1e6;

pub(super) struct Viewpoint<'a> {
    pub camera: &'a Camera,
    pub relief: Option<&'a Relief>,
    pub options: &'a LabelOptions,
    center_m: DVec3,
    px_from_offset: DMat3,
    center_m_per_px: f64,
    forward: DVec3,
}

/// A point of the ground, and where it is seen.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub point_m: DVec3,
    pub px: DVec2,
    /// Not positive behind the eye, where `px` means nothing.
    pub m_per_px: f64,
}

impl<'a> Viewpoint<'a> {
    pub fn new(camera: &'a Camera, relief: Option<&'a Relief>, scene: &'a Scene) -> Self {
        let [x, y, z] = DVec3::AXES.map(|axis| camera.project_offset(axis));
        Self {
            camera,
            relief,
            options: &scene.labels,
            center_m: camera.center_m.extend(camera.center_height_m),
            px_from_offset: DMat3::from_cols(x, y, z),
            center_m_per_px: camera.center_m_per_px(),
            forward: camera.forward(),
        }
    }

    pub fn spot(&self, point_m: DVec2) -> Spot {
        let point_m = point_m.extend(self.relief.map_or(0.0, |relief| relief.height_at(point_m)));
        let middle = (self.camera.size() / 2.0).extend(1.0);
        let projected = self.px_from_offset * (point_m - self.center_m) + middle;
        let px = projected.truncate() / projected.z.max(1e-9);
        Spot { point_m, px, m_per_px: self.center_m_per_px * projected.z }
    }

    pub fn to_eye_m(&self, point_m: DVec3) -> DVec3 {
        if self.camera.is_perspective() {
            self.center_m - self.forward * self.camera.distance_m - point_m
        } else {
            -self.forward * FAR_AWAY_M
        }
    }

    pub fn depth_m(&self, point_m: DVec3) -> f64 {
        self.camera.distance_m + self.forward.dot(point_m - self.center_m)
    }

    /// The finest scale of the ground within a distance of a spot. `None` if none is in view.
    pub fn finest_m_per_px(&self, spot: &Spot, distance_m: f64) -> Option<f64> {
        // Roads are no steeper than 45°.
        let radius_m = distance_m * self.relief.map_or(1.0, |it| it.exaggeration.hypot(1.0));
        let size_px = self.camera.size();
        let projected =
            self.px_from_offset * (spot.point_m - self.center_m) + (size_px / 2.0).extend(1.0);
        let sides = [
            DVec3::X,
            DVec3::Y,
            DVec3::new(-1.0, 0.0, size_px.x),
            DVec3::new(0.0, -1.0, size_px.y),
        ];
        let gradient = |side: DVec3| (self.px_from_offset.transpose() * side).length();
        let reaches = |side: DVec3| side.dot(projected) + radius_m * gradient(side) > 0.0;
        let nearest = projected.z - radius_m * gradient(DVec3::Z);
        sides.into_iter().all(reaches).then(|| self.center_m_per_px * nearest.max(1e-3))
    }

    /// The font size of a class at a scale.
    pub fn em_px(&self, class: RoadClass, m_per_px: f64) -> f64 {
        let rank = match class {
            RoadClass::Motorway | RoadClass::Trunk | RoadClass::Primary => 1.15,
            RoadClass::Secondary => 1.1,
            RoadClass::Tertiary => 1.05,
            RoadClass::Residential => 1.0,
            RoadClass::Service | RoadClass::Rail | RoadClass::Path => 0.9,
        };
        let zoom = m_per_px.powf(-self.options.scaling);
        self.options.size_px * rank * zoom.clamp(SIZE_SHARES[0], SIZE_SHARES[1])
    }

    /// 0 until a margin is positive, and 1 once it is as wide as the band. Every reason to drop a
    /// label passes through here, which is why none pops.
    pub fn fade_in(&self, margin: f64, band: f64) -> f64 {
        if margin > 0.0 { (margin / (band * self.options.fade)).min(1.0) } else { 0.0 }
    }
}

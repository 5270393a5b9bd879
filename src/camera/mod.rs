//! The camera of one frame: the scene's options, with what they leave open fitted to the data.

mod fit;
mod relief;
mod settle;
mod subject;
mod window;

use glam::{DMat3, DVec2, DVec3};

pub(crate) use relief::Relief;
pub(crate) use settle::settle;
pub(crate) use subject::Subject;
pub(crate) use window::Window;

use crate::scene::{CameraOptions, CameraProjection};
use crate::world::Projection;

/// A view of the map. "Ground" coordinates are map metres relative to the centre, with z up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Camera {
    pub center_m: DVec2,
    /// That of the ground there, exaggerated.
    pub center_height_m: f64,
    pub distance_m: f64,
    /// The way along the ground that is up in the image.
    pub heading: DVec2,
    pub bearing_deg: f64,
    pub pitch_deg: f64,
    pub fov_deg: f64,
    pub projection: CameraProjection,
    pub size_px: [u32; 2],
}

/// The values of `camera.*` that give a fitted camera again.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct CameraReport {
    pub center: [f64; 2],
    pub distance: f64,
    pub bearing: f64,
    pub pitch: f64,
    pub fov: f64,
    pub projection: &'static str,
}

impl Camera {
    pub fn report(&self, options: &CameraOptions, projection: &Projection) -> CameraReport {
        CameraReport {
            center: options
                .center
                .unwrap_or_else(|| projection.unproject(self.center_m))
                .to_array(),
            distance: self.distance_m,
            bearing: self.bearing_deg,
            pitch: self.pitch_deg,
            fov: self.fov_deg,
            projection: self.projection.name(),
        }
    }

    pub fn is_perspective(&self) -> bool {
        self.projection == CameraProjection::Perspective
    }

    /// Whether the ground is foreshortened.
    pub fn is_tilted(&self) -> bool {
        self.tilt_rad() > 0.0
    }

    /// The angle between the image and the ground. An oblique view keeps the two parallel.
    pub fn tilt_rad(&self) -> f64 {
        if self.projection == CameraProjection::Oblique { 0.0 } else { self.pitch_deg.to_radians() }
    }

    pub fn size(&self) -> DVec2 {
        DVec2::from_array(self.size_px.map(f64::from))
    }

    /// The size of a pixel at the depth of the centre.
    pub fn center_m_per_px(&self) -> f64 {
        2.0 * self.distance_m * (self.fov_deg.to_radians() / 2.0).tan() / self.size().y
    }

    /// The way that it looks, which is how depth grows.
    pub fn forward(&self) -> DVec3 {
        let (sine, cosine) = self.pitch_deg.to_radians().sin_cos();
        (self.heading * sine).extend(-cosine)
    }

    /// How metres of ground coordinates move a point right and down, at the depth of the centre.
    pub fn right_and_down(&self) -> [DVec3; 2] {
        let rise = match self.projection {
            CameraProjection::Oblique => self.pitch_deg.to_radians().tan(),
            _ => self.tilt_rad().sin(),
        };
        [-self.heading.perp().extend(0.0), -(self.heading * self.tilt_rad().cos()).extend(rise)]
    }

    /// Homogeneous pixels; the third coordinate is depth over the centre's, or 1 in a parallel view.
    pub fn project(&self, point_m: DVec3) -> DVec3 {
        self.project_offset(point_m) + (self.size() / 2.0).extend(1.0)
    }

    /// What an offset adds to [`Self::project`].
    pub fn project_offset(&self, offset_m: DVec3) -> DVec3 {
        let w = if self.is_perspective() {
            self.forward().dot(offset_m) / self.distance_m
        } else {
            0.0
        };
        let shift_m = DVec2::from_array(self.right_and_down().map(|axis| axis.dot(offset_m)));
        (shift_m / self.center_m_per_px() + self.size() / 2.0 * w).extend(w)
    }

    /// Where the ray of an image's pixel is at depth 0, and how it moves with depth.
    pub fn rays(&self) -> [DMat3; 2] {
        let (forward, distance_m) = (self.forward(), self.distance_m);
        // A step of one pixel within the plane of the centre's depth.
        let [right, down] = self.right_and_down();
        let below = forward.cross(right);
        let steps = [right, below / below.dot(down)].map(|step| step * self.center_m_per_px());
        let middle_px = self.size() / 2.0;
        let across =
            DMat3::from_cols(steps[0], steps[1], -steps[0] * middle_px.x - steps[1] * middle_px.y);
        let constant = |vector| DMat3::from_cols(DVec3::ZERO, DVec3::ZERO, vector);
        let eye = constant(-forward * distance_m);
        if self.is_perspective() {
            [eye, constant(forward) + across / distance_m]
        } else {
            [eye + across, constant(forward)]
        }
    }

    /// The most that a rise moves a point in the image, over what a step sideways does.
    pub fn px_per_rise(&self) -> f64 {
        let corner = self.size().length() / 2.0 * self.center_m_per_px() / self.distance_m;
        -self.right_and_down()[1].z
            + if self.is_perspective() { corner * -self.forward().z } else { 0.0 }
    }

    /// [`Self::project`] for points of the ground.
    pub fn px_from_ground(&self) -> DMat3 {
        DMat3::from_cols(
            self.project_offset(DVec3::X),
            self.project_offset(DVec3::Y),
            self.project(DVec3::ZERO),
        )
    }
}

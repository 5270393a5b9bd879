//! The global transformation of landmarks (section 3.2.2, Figure 7).

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DMat3, DVec2, DVec3, Vec4};

use super::interest::Interest;
use crate::camera::{Camera, Relief};
use crate::easing::ease;
use crate::scene::{LandmarkStep, Scene};
use crate::techniques::expressive::Feature;
use crate::world::{BestView, LANDMARK_INTEREST};

/// As in `staging.glsl`. The first pose changes nothing, and the second is that of blocks.
const POSES: usize = 128;
const SIZE: f64 = 0.11;
const ELEVATION_DEG: f64 = 20.0;
const MOST_SCALE: f64 = 5.0;
/// What is left of a flattened landmark's depth, so that its faces keep their order.
pub(super) const THICKNESS: f64 = 0.01;
/// A landmark fades as its size on screen falls from twice this to this, as a share of `landmarks.size`.
const LEAST_SIZE: f64 = 0.15;
/// It has faded out when its box is this far into that of a landmark of more interest.
const OVERLAP: f64 = 0.06;
/// Blocks are drawn this much further off than they are, so that the walls of buildings win.
const BLOCKS_BEHIND_PX: f64 = 0.75;

/// A landmark in one frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    pub(super) object: u32,
    /// How far it is transformed, from 0 to 1.
    pub amount: f64,
    /// How much of it shows when it is fully transformed.
    pub presence: f64,
    /// The middle of its box in the image when fully transformed, and half its sides.
    pub center_px: DVec2,
    pub half_px: DVec2,
    pub(super) drawn_from_built: DAffine3,
    /// How it is turned, as a unit vector.
    turn: DVec2,
}

/// From 0 to 1 as interest falls through the range.
pub(super) fn amount(scene: &Scene, interest: f64) -> f64 {
    scene.landmarks.range.map_or(0.0, |range| {
        let [full, none] = range.to_array().map(f64::from);
        1.0 - smoothstep((interest - full) / (none - full).max(1e-6))
    })
}

/// Those in or near the view that are transformed at all, by falling interest value.
pub(super) fn stand<'a>(
    camera: &Camera,
    relief: Option<&Relief>,
    scene: &Scene,
    interest: &Interest,
    landmarks: impl Iterator<Item = (u32, &'a Feature)>,
) -> Vec<Standing> {
    puffin::profile_function!();
    let mut all: Vec<Standing> = Vec::new();
    for (object, feature) in landmarks {
        let (foot_m, height_m) = feature.foot_and_height_m(camera, relief, &scene.buildings);
        let amount = amount(scene, interest.at(foot_m + DVec3::Z * height_m / 2.0));
        let projected = camera.project(foot_m);
        let off_middle = (projected.truncate() / projected.z - camera.size() / 2.0).abs();
        if amount == 0.0 || projected.z < 0.02 || off_middle.cmpgt(1.5 * camera.size()).any() {
            continue;
        }
        let Some(view) = feature.best_view() else { continue };
        let stance = Stance { camera, scene, foot_m, height_m, view, amount };
        let mut standing = stance.standing(object, feature.interest);
        for other in &all {
            let apart =
                (standing.center_px - other.center_px).abs() / (standing.half_px + other.half_px);
            let overlap = smoothstep((1.0 - apart.max_element()) / OVERLAP);
            standing.presence = standing
                .presence
                .min(1.0 - overlap * other.presence * smoothstep(1.5 * other.amount));
        }
        // The shaders fade any landmark that has no pose.
        if (standing.presence > 0.0 || amount < 1.0) && all.len() < POSES - 2 {
            all.push(standing);
        }
    }
    all
}

impl Standing {
    pub fn opacity(&self) -> f64 {
        1.0 - self.amount * (1.0 - self.presence)
    }
}

struct Stance<'a> {
    camera: &'a Camera,
    scene: &'a Scene,
    foot_m: DVec3,
    height_m: f64,
    view: BestView,
    amount: f64,
}

impl Stance<'_> {
    fn amount_of(&self, step: LandmarkStep) -> f64 {
        let steps = self.scene.landmarks.steps.as_deref().unwrap_or(LandmarkStep::ALL);
        if steps.contains(&step) { self.amount } else { 0.0 }
    }

    fn elevation_rad(&self) -> f64 {
        self.scene.landmarks.elevation.unwrap_or(ELEVATION_DEG).to_radians()
    }

    fn standing(&self, object: u32, value: f32) -> Standing {
        let (camera, options) = (self.camera, &self.scene.landmarks);
        let projected = camera.project(self.foot_m);
        let m_per_px = camera.center_m_per_px() * projected.z;
        let full_px = options.size.unwrap_or(SIZE) * camera.size().y;
        let rank = f64::from((value - LANDMARK_INTEREST) / (1.0 - LANDMARK_INTEREST));
        let (sine, cosine) = self.elevation_rad().sin_cos();
        let rise_m = self.height_m * cosine / 2.0;
        let half_m = DVec2::new(self.view.half_m.x, rise_m + 0.7 * self.view.half_m.y * sine);
        let size_px = (2.0 * half_m.y).max(1.2 * half_m.x) / m_per_px;
        let may_grow = self.amount_of(LandmarkStep::Scale) > 0.0;
        let most_scale = if may_grow { options.most_scale.unwrap_or(MOST_SCALE) } else { 1.0 };
        let scale = (full_px * (0.55 + 0.45 * rank) / size_px).clamp(1.0, most_scale);
        let (drawn_from_built, turn) = self.transformation(scale);
        Standing {
            object,
            amount: self.amount,
            presence: smoothstep(size_px * scale / (LEAST_SIZE * full_px) - 1.0),
            center_px: projected.truncate() / projected.z - DVec2::Y * rise_m * scale / m_per_px,
            half_px: half_m * scale / m_per_px,
            drawn_from_built,
            turn,
        }
    }

    fn transformation(&self, scale: f64) -> (DAffine3, DVec2) {
        let (camera, ahead) = (self.camera, self.camera.heading.extend(0.0));
        let scale = 1.0 + (scale - 1.0) * self.amount_of(LandmarkStep::Scale);
        // Blending a turn linearly, as the paper does, narrows the plan. Most of that is undone here;
        // without the rest, a landmark seen from behind would jump from turning left to right.
        let whole_turn = DVec2::from_angle(self.view.direction.angle_to(-camera.heading));
        let blended = DVec2::X.lerp(whole_turn, self.amount_of(LandmarkStep::Rotate));
        let (turn, narrowing) =
            (blended.normalize_or(DVec2::X), blended.length().max(1e-4).powf(0.3));
        let rotation = DMat3::from_rotation_z(turn.to_angle())
            * DMat3::from_diagonal(DVec3::new(narrowing, narrowing, 1.0));
        let (left, flatness) = (DVec3::Z.cross(ahead), self.amount_of(LandmarkStep::Flatten));
        let along = DMat3::from_cols(ahead * ahead.x, ahead * ahead.y, DVec3::ZERO);
        let flattening = (DMat3::IDENTITY - along * (1.0 - THICKNESS) * flatness)
            * DMat3::from_axis_angle(left, -flatness * self.elevation_rad());
        let leaning = self.amount_of(LandmarkStep::Tilt);
        let tilt = DMat3::from_axis_angle(left, leaning * (FRAC_PI_2 - camera.tilt_rad()));
        let about_foot = DAffine3::from_translation(self.foot_m)
            * DAffine3::from_mat3(tilt * flattening * rotation * scale)
            * DAffine3::from_translation(-self.foot_m);
        // Leaning back, it would sink into a slope or its neighbours.
        let depth_m = camera.distance_m + camera.forward().dot(self.foot_m);
        let nearer_m = leaning * (0.5 * scale * self.height_m).min(0.3 * depth_m.abs());
        (along_sight(camera, depth_m, -nearer_m) * about_foot, turn)
    }
}

/// Moves what is at a depth away from the eye, and leaves its image as it is.
fn along_sight(camera: &Camera, depth_m: f64, further_m: f64) -> DAffine3 {
    if camera.is_perspective() {
        let (eye_m, growth) = (-camera.forward() * camera.distance_m, further_m / depth_m);
        DAffine3::from_translation(-eye_m * growth)
            * DAffine3::from_scale(DVec3::splat(1.0 + growth))
    } else {
        DAffine3::from_translation(camera.forward() * further_m)
    }
}

/// For `staging.glsl`.
pub(super) fn poses(camera: &Camera, standing: &[Standing]) -> Vec<Vec4> {
    let rows = |matrix: DAffine3| {
        [0, 1, 2].map(|row| matrix.matrix3.row(row).extend(matrix.translation[row]).as_vec4())
    };
    let pose = |matrix: DAffine3, state: [Vec4; 2]| {
        rows(matrix).into_iter().chain(rows(matrix.inverse())).chain(state)
    };
    let behind =
        along_sight(camera, camera.distance_m, BLOCKS_BEHIND_PX * camera.center_m_per_px());
    let fixed = [DAffine3::IDENTITY, behind].map(|matrix| pose(matrix, [Vec4::X, Vec4::ZERO]));
    let of_landmarks = standing.iter().map(|it| {
        let state = it.turn.extend(it.amount).extend(it.opacity()).as_vec4();
        pose(it.drawn_from_built, [state, Vec4::splat(it.object as f32)])
    });
    let mut poses: Vec<_> = fixed.into_iter().chain(of_landmarks).flatten().collect();
    poses.resize(8 * POSES, Vec4::ZERO);
    poses
}

fn smoothstep(share: f64) -> f64 {
    ease(share.clamp(0.0, 1.0))
}

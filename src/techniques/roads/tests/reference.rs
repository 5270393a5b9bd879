//! Exact geometry in f64, which shares no code with the camera or the shaders.

use glam::{DVec2, DVec3, dvec2};

use crate::world::Road;

pub const FOV_DEGREES: f64 = 40.0;

#[derive(Clone, Copy, Debug)]
pub struct View {
    pub size_px: [u32; 2],
    pub center_m: DVec2,
    pub m_per_px: f64,
    pub bearing: f64,
    pub pitch: f64,
    pub is_perspective: bool,
}

/// Pixel centres lie on half metres.
pub const ABOVE: View = View {
    size_px: [96, 64],
    center_m: DVec2::ZERO,
    m_per_px: 1.0,
    bearing: 0.0,
    pitch: 0.0,
    is_perspective: true,
};
pub const TILTED: View = View { bearing: 25.0, pitch: 50.0, ..ABOVE };

impl View {
    pub fn distance_m(&self) -> f64 {
        self.m_per_px * self.middle_px().y / (FOV_DEGREES / 2.0).to_radians().tan()
    }

    pub fn middle_px(&self) -> DVec2 {
        DVec2::from_array(self.size_px.map(f64::from)) / 2.0
    }

    /// Right, down and forward.
    pub fn axes(&self) -> [DVec3; 3] {
        let (east, north) = self.bearing.to_radians().sin_cos();
        let (level, down) = self.pitch.to_radians().sin_cos();
        let right = DVec3::new(north, -east, 0.0);
        let forward = DVec3::new(east * level, north * level, -down);
        [right, forward.cross(right), forward]
    }

    pub fn depth_m(&self, point_m: DVec2) -> f64 {
        self.distance_m() + (point_m - self.center_m).extend(0.0).dot(self.axes()[2])
    }

    /// Casts a ray.
    pub fn ground_m(&self, px: DVec2) -> DVec2 {
        let [right, down, forward] = self.axes();
        let offset_m = (px - self.middle_px()) * self.m_per_px;
        let on_screen = offset_m.x * right + offset_m.y * down;
        let ray =
            if self.is_perspective { on_screen + forward * self.distance_m() } else { forward };
        self.center_m + (on_screen - ray * on_screen.z / ray.z).truncate()
    }

    pub fn px(&self, point_m: DVec2) -> DVec2 {
        let [right, down, _] = self.axes();
        let offset_m = (point_m - self.center_m).extend(0.0);
        let zoom =
            if self.is_perspective { self.distance_m() / self.depth_m(point_m) } else { 1.0 };
        self.middle_px() + dvec2(offset_m.dot(right), offset_m.dot(down)) * zoom / self.m_per_px
    }

    /// Row by row.
    pub fn pixel_centers(&self) -> impl Iterator<Item = DVec2> + use<> {
        let [width, height] = self.size_px;
        (0..width * height).map(move |at| dvec2((at % width).into(), (at / width).into()) + 0.5)
    }

    /// The share of each pixel that is inside, from samples of which no two share a row or column.
    pub fn coverage(&self, is_inside: impl Fn(DVec2) -> bool) -> Vec<f64> {
        const SAMPLES: u32 = 89;
        const STRIDE: u32 = 55;
        let offset = |at: u32| {
            (dvec2(at.into(), (at * STRIDE % SAMPLES).into()) + 0.5) / f64::from(SAMPLES) - 0.5
        };
        let hits = |px: DVec2| (0..SAMPLES).filter(|&at| is_inside(px + offset(at))).count();
        self.pixel_centers().map(|px| hits(px) as f64 / f64::from(SAMPLES)).collect()
    }

    /// The roads with their points in pixels.
    pub fn on_screen(&self, roads: &[Road]) -> Vec<Road> {
        let points = |road: &Road| road.points.iter().map(|&point| self.px(point)).collect();
        roads.iter().map(|road| Road { points: points(road), ..road.clone() }).collect()
    }
}

/// The distance to a line, and the length along it of the nearest point.
pub fn nearest(line: &[DVec2], point: DVec2) -> (f64, f64) {
    let (mut best, mut start) = ((f64::INFINITY, 0.0), 0.0);
    for pair in line.windows(2) {
        let (direction, length) = (pair[1] - pair[0]).normalize_and_length();
        let along = direction.dot(point - pair[0]).clamp(0.0, length);
        let distance = point.distance(pair[0] + along * direction);
        if distance < best.0 {
            best = (distance, start + along);
        }
        start += length;
    }
    best
}

pub fn distance(roads: &[Road], point: DVec2) -> f64 {
    roads.iter().map(|road| nearest(&road.points, point).0).fold(f64::INFINITY, f64::min)
}

/// Seeded numbers from -1 to 1.
pub fn random(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }
}

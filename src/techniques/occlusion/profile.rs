//! How a fence's height and brightness go along its route.

use glam::DVec2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::techniques::routes::Piece;

/// A fence of no stated height goes by the buildings within this distance, and is evened out over it.
const SURROUNDINGS_M: f64 = 90.0;
/// It is as high as this share of the tallest of them, and this much more.
const SKYLINE_SHARE: f32 = 1.0;
const HEADROOM_M: f32 = 22.0;
/// A turn is measured between the directions over this length before and after a point, so that a
/// rounded corner counts and a jog does not.
const TURN_REACH_M: f64 = 20.0;

/// The heights at both ends of each piece of one route, from some spread evenly along it.
pub(super) fn stated_heights_m(route: &[Piece], heights_m: &[f32]) -> Vec<[f32; 2]> {
    let (last, length_m) = (heights_m.len() - 1, route[route.len() - 1].along_m[1]);
    let height_m = |along_m: f64| {
        let place = along_m / length_m * last as f64;
        let [before_m, after_m] = [0, 1].map(|next| heights_m[(place as usize + next).min(last)]);
        before_m + (after_m - before_m) * place.fract() as f32
    };
    route.iter().map(|piece| piece.along_m.map(height_m)).collect()
}

/// The tops of the city's buildings.
pub(super) struct Skyline(RTree<GeomWithData<[f64; 2], f32>>);

impl Skyline {
    pub fn new(tops_m: impl Iterator<Item = (DVec2, f32)>) -> Self {
        Self(RTree::bulk_load(
            tops_m.map(|(point_m, top_m)| GeomWithData::new(point_m.into(), top_m)).collect(),
        ))
    }

    /// The heights at both ends of each piece of one route.
    pub fn heights_m(&self, route: &[Piece], height_scale: f32) -> Vec<[f32; 2]> {
        let tallest_m = |piece: &Piece| {
            let near =
                self.0.locate_within_distance(piece.ends_m[0].into(), SURROUNDINGS_M.powi(2));
            f64::from(near.map(|top| top.data).fold(0.0, f32::max))
        };
        let mut heights_m: Vec<_> = route.iter().map(tallest_m).collect();
        // Two means in turn leave no kinks.
        for _ in 0..2 {
            heights_m = running_means(route, &heights_m);
        }
        let height_m = |at: usize| {
            HEADROOM_M + SKYLINE_SHARE * height_scale * heights_m[at.min(route.len() - 1)] as f32
        };
        (0..route.len()).map(|at| [height_m(at), height_m(at + 1)]).collect()
    }
}

fn running_means(route: &[Piece], values: &[f64]) -> Vec<f64> {
    let mut sums = vec![DVec2::ZERO];
    for (piece, &value) in route.iter().zip(values) {
        sums.push(
            sums[sums.len() - 1] + DVec2::new(value, 1.0) * (piece.along_m[1] - piece.along_m[0]),
        );
    }
    let mean = |piece: &Piece| {
        let first =
            route.partition_point(|other| other.along_m[1] < piece.along_m[0] - SURROUNDINGS_M);
        let end =
            route.partition_point(|other| other.along_m[0] <= piece.along_m[0] + SURROUNDINGS_M);
        let sum = sums[end] - sums[first];
        sum.x / sum.y.max(1e-9)
    };
    route.iter().map(mean).collect()
}

/// For each piece of one route, whether an odd number of turns comes before it.
pub(super) fn after_odd_turns(route: &[Piece], turn_deg: f32) -> Vec<bool> {
    let point_m = |along_m: f64| {
        let piece =
            route[route.partition_point(|piece| piece.along_m[1] < along_m).min(route.len() - 1)];
        let share = (along_m - piece.along_m[0]) / (piece.along_m[1] - piece.along_m[0]).max(1e-9);
        piece.ends_m[0].lerp(piece.ends_m[1], share.clamp(0.0, 1.0))
    };
    let angle_deg = |piece: &Piece| {
        let [before_m, after_m] =
            [-1.0, 1.0].map(|way| point_m(piece.along_m[0] + way * TURN_REACH_M));
        let [arriving, leaving] = [piece.ends_m[0] - before_m, after_m - piece.ends_m[0]];
        let angle = arriving.perp_dot(leaving).atan2(arriving.dot(leaving));
        if piece.along_m[0] > 0.0 { angle.to_degrees() } else { 0.0 }
    };
    let angles_deg: Vec<_> = route.iter().map(angle_deg).collect();
    let side = |angle_deg: f64| {
        if angle_deg.abs() >= f64::from(turn_deg) { angle_deg.signum() } else { 0.0 }
    };
    let (mut is_odd, mut flags) = (false, Vec::new());
    for bend in angles_deg.chunk_by(|&a, &b| side(a) == side(b)) {
        let sharpest = (0..bend.len()).max_by(|&a, &b| bend[a].abs().total_cmp(&bend[b].abs()));
        for at in 0..bend.len() {
            is_odd ^= Some(at) == sharpest && side(bend[0]) != 0.0;
            flags.push(is_odd);
        }
    }
    flags
}

//! The side from which a building shows the most, after Vázquez, Feixas, Sbert and Heidrich,
//! "Viewpoint Selection using Viewpoint Entropy".

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec2, Vec3};

use super::Building;

const DIRECTIONS: u32 = 36;
/// The side of the image in which the areas of faces are counted.
const SIDE: usize = 48;

#[derive(Clone, Copy, Debug)]
pub(crate) struct BestView {
    /// From the building towards the viewer.
    pub direction: DVec2,
    /// How far the building reaches from the middle of its box: sideways, and along the direction.
    pub half_m: DVec2,
}

impl Building {
    /// The level view with the greatest entropy.
    pub fn best_view(&self) -> BestView {
        let middle_m = self.bounds_m[0].midpoint(self.bounds_m[1]).truncate();
        let (mut triangles, mut face_count) = (Vec::new(), 0);
        for mesh in self.parts.iter().map(|part| &part.mesh) {
            triangles.extend(mesh.triangles.iter().map(|triangle| {
                let corners = triangle.vertices.map(|index| mesh.vertices[index as usize]);
                let corners_m = corners
                    .map(|it| (it.point_m - middle_m).extend((it.wall_m + it.roof_m).into()));
                (corners_m, face_count + triangle.face as usize)
            }));
            face_count += mesh.faces.len();
        }
        let reach = |measure: &dyn Fn(DVec3) -> f64| {
            triangles.iter().flat_map(|it| it.0).map(measure).fold(1e-3, f64::max)
        };
        // Every view has the same frame, so a broad side counts for more than a narrow one.
        let frame_m = DVec2::new(2.0 * reach(&|it| it.truncate().length()), reach(&|it| it.z));
        let entropy_from = |direction: DVec2| {
            let seen = |point_m: DVec3| {
                let place = DVec2::new(direction.perp_dot(point_m.truncate()), point_m.z) / frame_m;
                let px = (place + DVec2::new(0.5, 0.0)) * SIDE as f64;
                px.extend(direction.dot(point_m.truncate())).as_vec3()
            };
            entropy(triangles.iter().map(|(corners, face)| (corners.map(seen), *face)), face_count)
        };
        let turns = (0..DIRECTIONS).map(|step| f64::from(step) / f64::from(DIRECTIONS));
        let views =
            turns.map(|turn| DVec2::from_angle(turn * TAU)).map(|it| (it, entropy_from(it)));
        let direction = views.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(DVec2::X, |view| view.0);
        let half_m =
            [direction.perp(), direction].map(|axis| reach(&|it| axis.dot(it.truncate()).abs()));
        BestView { direction, half_m: half_m.into() }
    }
}

/// Of the shares of the image that each face and the background take. A greater z is nearer.
fn entropy(triangles: impl Iterator<Item = ([Vec3; 3], usize)>, face_count: usize) -> f64 {
    let mut pixels = vec![(f32::MIN, face_count); SIDE * SIDE];
    for (corners, face) in triangles {
        let [a, b, c] = corners.map(Vec3::truncate);
        let (area, nearnesses) = ((b - a).perp_dot(c - a), Vec3::from(corners.map(|it| it.z)));
        let [low, high] = [a.min(b).min(c), a.max(b).max(c)]
            .map(|it| (it - 0.5).ceil().min(Vec2::splat(SIDE as f32)).as_uvec2());
        for (x, y) in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| (x, y))) {
            let [a, b, c] = [a, b, c].map(|it| it - Vec2::new(x as f32, y as f32) - 0.5);
            let shares = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)) / area;
            let pixel = &mut pixels[y as usize * SIDE + x as usize];
            if area.abs() > 1e-6 && shares.min_element() >= 0.0 && shares.dot(nearnesses) > pixel.0
            {
                *pixel = (shares.dot(nearnesses), face);
            }
        }
    }
    let mut counts = vec![0_u32; face_count + 1];
    pixels.iter().for_each(|&(_, face)| counts[face] += 1);
    let shares = counts.into_iter().map(|count| f64::from(count) / pixels.len() as f64);
    shares.filter(|&share| share > 0.0).map(|share| -share * share.log2()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::world::{BuildingId, Polygon, Roof, Solid};

    #[test]
    fn entropy_counts_only_what_is_seen() {
        let strip = |from: f32, to: f32, z: f32, face| {
            let [a, b, c, d] =
                [(from, 0.0), (to, 0.0), (to, 48.0), (from, 48.0)].map(|(x, y)| Vec3::new(x, y, z));
            [([a, b, c], face), ([a, c, d], face)]
        };
        // A quarter, a quarter, a hidden face and half of background.
        let strips = [strip(0.0, 12.0, 2.0, 0), strip(0.0, 24.0, 1.0, 1), strip(3.0, 20.0, 0.0, 2)];
        assert_eq!(entropy(strips.into_iter().flatten(), 3), 1.5);
    }

    #[test]
    fn the_best_view_is_of_the_side_with_the_porches() {
        for facing in [DVec2::Y, DVec2::NEG_Y, DVec2::new(-0.8, 0.6)] {
            let solid = |[west, east]: [f64; 2], [south, north]: [f64; 2], top_m| {
                let corners = [[west, south], [east, south], [east, north], [west, north]];
                let corners = corners.map(|it| (-facing.perp()).rotate(it.into()));
                Solid {
                    plan: Polygon::new(corners.to_vec(), Vec::new()),
                    base_m: 0.0,
                    top_m,
                    roof: Roof::default(),
                    storey_m: None,
                    wall_color: None,
                    roof_color: None,
                }
            };
            let mut solids = vec![solid([-30.0, 30.0], [-8.0, 8.0], 20.0)];
            solids.extend([-22.0, -4.0, 14.0].map(|x| solid([x, x + 8.0], [8.0, 11.0], 14.0)));
            let view = Building::new(BuildingId::Generated(0), 1.0, solids).best_view();
            assert!(view.direction.dot(facing) > 0.4, "{view:?} for {facing}");
        }
    }
}

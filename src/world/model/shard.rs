//! A model's surfaces as triangles in the world, and measures of a heap of them.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec2, Vec3};
use image::RgbaImage;

use super::placement::Placement;
use crate::formats::model::{Material, Surface};
use crate::world::mesh::triangulate;
use crate::world::plan;
use crate::world::{Paint, Polygon, bulk};

/// A polygon is warped if it leaves its plane by this share of its size.
const WARP: f64 = 0.03;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shard {
    pub points: [DVec3; 3],
    /// That of the whole surface, which rounding disturbs less than a sliver's own.
    pub normal: DVec3,
    pub paint: Paint,
    pub role: Role,
    pub is_double_sided: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Where a building meets the ground.
    Floor,
    Window,
    Other,
}

impl Shard {
    /// `None` if a point is out of reach. The model's images start at `first_image`.
    pub fn all_of(
        surface: &Surface,
        material: Option<&Material>,
        first_image: u32,
        placement: &Placement,
    ) -> Option<Vec<Self>> {
        let points = surface.rings.iter().flatten().map(|&point| placement.place(point));
        let points: Vec<_> = points.collect::<Option<_>>()?;
        let rings = without_repeats(surface, &points);
        let Some(outline) = rings.first() else { return Some(Vec::new()) };
        let offset = |at: u32| points[at as usize] - points[outline[0] as usize];
        let fan = outline.windows(2).map(|side| offset(side[0]).cross(offset(side[1])));
        let area: DVec3 = fan.sum();
        let Some(normal) = area.try_normalize() else { return Some(Vec::new()) };
        let is_flat =
            outline.iter().all(|&at| offset(at).dot(normal).abs() < WARP * area.length().sqrt());

        let has_uvs =
            surface.uvs.len() == points.len() && surface.uvs.iter().all(|uv| uv.is_finite());
        let texture = material.and_then(|it| it.image).filter(|_| has_uvs);
        let role = match surface.kind.as_deref() {
            Some("GroundSurface") => Role::Floor,
            Some("Window" | "WindowSurface") => Role::Window,
            _ => Role::Other,
        };
        let right = normal.any_orthonormal_vector();
        let in_plane = |at| DVec2::new(offset(at).dot(right), offset(at).dot(normal.cross(right)));
        let mut shards = Vec::new();
        triangulate(&rings, in_plane, |corners| {
            let uv = |at: u32| texture.map_or(Vec2::ZERO, |_| surface.uvs[at as usize]);
            let mut shard = Self {
                points: corners.map(|at| points[at as usize]),
                normal,
                paint: Paint {
                    color: material.and_then(|it| it.color),
                    texture: texture.map(|image| first_image + image),
                    uvs: corners.map(uv),
                },
                role,
                is_double_sided: material.is_some_and(|it| it.is_double_sided),
            };
            if !is_flat {
                shard.normal = shard.area().normalize_or(normal);
            }
            shards.push(shard);
        });
        Some(shards)
    }

    /// Along the normal, in square metres.
    pub fn area(&self) -> DVec3 {
        let [a, b, c] = self.points;
        (b - a).cross(c - a) / 2.0
    }

    pub fn area_m2(&self) -> f64 {
        self.area().length()
    }

    pub fn flip(&mut self) {
        self.points.swap(1, 2);
        self.paint.uvs.swap(1, 2);
        self.normal = -self.normal;
    }

    /// In sRGB from 0 to 1, at the point with these weights for the corners.
    pub fn color_at(&self, weights: Vec3, images: &[Arc<RgbaImage>]) -> Option<Vec3> {
        let unit = |rgb: [u8; 3]| Vec3::from(rgb.map(f32::from)) / 255.0;
        let tint = self.paint.color.map(unit);
        let Some(texture) = self.paint.texture else { return tint };
        let (image, [a, b, c]) = (&images[texture as usize], self.paint.uvs);
        let uv = (a * weights.x + b * weights.y + c * weights.z).fract_gl();
        let texel = |share: f32, size: u32| ((share * size as f32) as u32).min(size.max(1) - 1);
        let pixel =
            image.get_pixel_checked(texel(uv.x, image.width()), texel(uv.y, image.height()));
        let [red, green, blue, _] = pixel?.0;
        Some(unit([red, green, blue]) * tint.unwrap_or(Vec3::ONE))
    }
}

/// The rings as indices into `points`. None if the outline has fewer than three points.
fn without_repeats(surface: &Surface, points: &[DVec3]) -> Vec<Vec<u32>> {
    let (mut rings, mut start) = (Vec::new(), 0);
    for ring in &surface.rings {
        let next = |at: usize| start + (at + 1 - start) % ring.len();
        let distinct = (start..start + ring.len()).filter(|&at| points[at] != points[next(at)]);
        let distinct: Vec<_> = distinct.map(|at| at as u32).collect();
        match distinct.len() {
            3.. => rings.push(distinct),
            _ if rings.is_empty() => break,
            _ => {}
        }
        start += ring.len();
    }
    rings
}

pub(super) fn bounds_m(shards: &[Shard]) -> [DVec3; 2] {
    let points = shards.iter().flat_map(|shard| shard.points);
    points.fold([DVec3::MAX, DVec3::MIN], |[low, high], it| [low.min(it), high.max(it)])
}

/// Seen from above.
pub(super) fn hull(shards: &[Shard]) -> Vec<DVec2> {
    bulk::convex_hull(shards.iter().flat_map(|it| it.points.map(DVec3::truncate)).collect())
}

/// The ground that the shards are over.
pub(super) fn shadow<'a>(shards: impl IntoIterator<Item = &'a Shard>) -> Vec<Polygon> {
    const UPRIGHT: f64 = 0.01;
    let lying = shards.into_iter().filter(|shard| shard.normal.z.abs() > UPRIGHT);
    let plan = |shard: &Shard| Polygon::new(shard.points.map(DVec3::truncate).into(), Vec::new());
    let plans: Vec<_> = lying.map(plan).collect();
    if plans.is_empty() { plans } else { plan::union(&plans) }
}

/// The value that this share of the weight lies under.
pub(super) fn quantile(values_and_weights: &mut [(f64, f64)], share: f64) -> Option<f64> {
    values_and_weights.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = share * values_and_weights.iter().map(|it| it.1).sum::<f64>();
    let reached = values_and_weights.iter().find(|(_, weight)| {
        left -= weight;
        left <= 0.0
    });
    reached.or(values_and_weights.last()).map(|it| it.0)
}

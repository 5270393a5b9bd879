//! A glyph's signed distance field, measured from its outline.

use ab_glyph::{Font, GlyphId, OutlineCurve, Point};
use glam::{UVec2, Vec2, vec2};

use super::fonts::Face;

pub(super) const TEXELS_PER_EM: f32 = 40.0;
/// The field spans this distance on each side of the outline.
pub(super) const SPREAD_EM: f32 = 0.35;
const SPREAD_TEXELS: f32 = SPREAD_EM * TEXELS_PER_EM;
const PIECES_PER_CURVE: u32 = 5;
/// What a broken font draws further from a glyph's origin is cut off.
const FARTHEST_TEXELS: f32 = 4.0 * TEXELS_PER_EM;

pub(super) struct Field {
    /// Its top left corner, from the glyph's origin.
    pub corner_texels: Vec2,
    pub size: UVec2,
    /// 0 is far outside and 255 deep inside.
    pub texels: Vec<u8>,
}

impl Field {
    pub fn of_glyph(face: &Face, id: u16) -> Self {
        let scale = vec2(1.0, -1.0) * face.em_per_unit() as f32 * TEXELS_PER_EM;
        let curves = face.outlines().outline(GlyphId(id)).map(|outline| outline.curves);
        let edges = curves.iter().flatten().flat_map(|curve| flatten(curve, scale));
        Self::of_edges(&edges.collect::<Vec<_>>())
    }

    /// Of closed contours, in texels, filled by the non-zero rule.
    pub fn of_edges(edges: &[[Vec2; 2]]) -> Self {
        let points = || edges.iter().flatten().copied();
        let limit = Vec2::splat(FARTHEST_TEXELS);
        let [low, high] = [points().reduce(Vec2::min), points().reduce(Vec2::max)]
            .map(|corner| corner.unwrap_or_default().clamp(-limit, limit));
        let corner_texels = (low - SPREAD_TEXELS).floor();
        let size = ((high + SPREAD_TEXELS).ceil() - corner_texels).as_uvec2();
        // Where contours overlap, an edge may have ink on both sides.
        let is_border = |&[a, b]: &[Vec2; 2]| {
            let aside = (b - a).perp().normalize_or_zero() * 0.01;
            is_inside(edges, a.midpoint(b) + aside) != is_inside(edges, a.midpoint(b) - aside)
        };
        let borders: Vec<_> = edges.iter().copied().filter(is_border).collect();
        let texel = |at: u32| {
            let point = corner_texels + UVec2::new(at % size.x, at / size.x).as_vec2() + 0.5;
            let to_edge = |&[a, b]: &[Vec2; 2]| {
                let share = (point - a).dot(b - a) / a.distance_squared(b);
                point.distance_squared(a.lerp(b, share.clamp(0.0, 1.0)))
            };
            let distance = borders.iter().map(to_edge).fold(f32::MAX, f32::min).sqrt();
            let depth = if is_inside(edges, point) { distance } else { -distance };
            (127.5 + 127.5 * depth / SPREAD_TEXELS).round() as u8
        };
        Self { corner_texels, size, texels: (0..size.element_product()).map(texel).collect() }
    }
}

fn is_inside(edges: &[[Vec2; 2]], point: Vec2) -> bool {
    let crossing = edges.iter().filter(|[a, b]| (a.y <= point.y) != (b.y <= point.y));
    let turn = |&[a, b]: &[Vec2; 2]| match (a.y < b.y, (b - a).perp_dot(point - a) > 0.0) {
        (true, true) => 1,
        (false, false) => -1,
        _ => 0,
    };
    crossing.map(turn).sum::<i32>() != 0
}

fn flatten(curve: &OutlineCurve, scale: Vec2) -> Vec<[Vec2; 2]> {
    let (controls, pieces): (&[Point], _) = match *curve {
        OutlineCurve::Line(a, b) => (&[a, b], 1),
        OutlineCurve::Quad(a, b, c) => (&[a, b, c], PIECES_PER_CURVE),
        OutlineCurve::Cubic(a, b, c, d) => (&[a, b, c, d], PIECES_PER_CURVE),
    };
    // De Casteljau's construction.
    let point = |step: u32| {
        let share = step as f32 / pieces as f32;
        let mut points: Vec<_> = controls.iter().map(|it| vec2(it.x, it.y) * scale).collect();
        for count in (1..points.len()).rev() {
            for at in 0..count {
                points[at] = points[at] * (1.0 - share) + points[at + 1] * share;
            }
        }
        points[0]
    };
    (0..pieces).map(|step| [point(step), point(step + 1)]).collect()
}

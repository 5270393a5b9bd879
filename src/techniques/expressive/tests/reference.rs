//! Exact geometry of convex solids in f64, which shares no code with the meshes or the shaders.

use glam::{DVec2, DVec3, dvec2};

pub use crate::techniques::roads::tests::reference::{ABOVE, View, nearest, random};
use crate::world::Solid;

/// A pixel is a metre, and pixel centres lie on half metres.
pub const PLAN: View = View { size_px: [192, 128], is_perspective: false, ..ABOVE };
pub const PARALLEL: View = View { bearing: 25.0, pitch: 50.0, ..PLAN };
pub const PERSPECTIVE: View = View { is_perspective: true, ..PARALLEL };

/// In pixels.
pub type Line = [DVec2; 2];

pub fn depth_m(view: &View, point_m: DVec3) -> f64 {
    view.distance_m() + (point_m - view.center_m.extend(0.0)).dot(view.axes()[2])
}

pub fn px(view: &View, point_m: DVec3) -> DVec2 {
    let [right, down, _] = view.axes();
    let offset_m = point_m - view.center_m.extend(0.0);
    let zoom = if view.is_perspective { view.distance_m() / depth_m(view, point_m) } else { 1.0 };
    view.middle_px() + dvec2(offset_m.dot(right), offset_m.dot(down)) * zoom / view.m_per_px
}

pub fn ring_m(solid: &Solid, height_m: f64) -> Vec<DVec3> {
    solid.plan.outer.iter().map(|point| point.extend(height_m)).collect()
}

pub fn corners_m(solid: &Solid) -> impl Iterator<Item = DVec3> + use<> {
    ring_m(solid, solid.base_m).into_iter().chain(ring_m(solid, solid.top_m))
}

fn sides<Point: Copy>(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// The normal and the corners on screen of each face of a flat-roofed solid that faces the eye.
pub fn front_faces(view: &View, solid: &Solid) -> Vec<(DVec3, Vec<DVec2>)> {
    let (mut base, top) = (ring_m(solid, solid.base_m), ring_m(solid, solid.top_m));
    let wall = |[a, b]: [DVec3; 2]| vec![a, b, b.with_z(solid.top_m), a.with_z(solid.top_m)];
    let mut faces: Vec<_> = sides(&base).map(wall).collect();
    base.reverse();
    faces.extend([top, base]);
    let seen = |face: &Vec<DVec3>| {
        let normal = (face[1] - face[0]).cross(face[2] - face[1]).normalize();
        let on_screen: Vec<_> = face.iter().map(|&corner| px(view, corner)).collect();
        let turn: f64 = sides(&on_screen).map(|[a, b]| a.perp_dot(b)).sum();
        (turn < -1e-6).then_some((normal, on_screen))
    };
    faces.iter().filter_map(seen).collect()
}

pub fn front_edges(view: &View, solid: &Solid) -> Vec<Line> {
    front_faces(view, solid).iter().flat_map(|(_, corners)| sides(corners)).collect()
}

pub fn silhouette(view: &View, solid: &Solid) -> Hull {
    Hull::of(corners_m(solid).map(|corner| px(view, corner)))
}

/// A convex hull, as its sides.
pub struct Hull(Vec<Line>);

impl Hull {
    pub fn of(points: impl IntoIterator<Item = DVec2>) -> Self {
        let points: Vec<_> = points.into_iter().collect();
        let pairs = points.iter().flat_map(|&a| points.iter().map(move |&b| [a, b]));
        let is_side = |&[a, b]: &Line| {
            a.distance(b) > 1e-6 && points.iter().all(|&point| (b - a).perp_dot(point - a) > -1e-6)
        };
        Self(pairs.filter(is_side).collect())
    }

    /// How far inside a point is. Negative outside.
    pub fn inset(&self, point: DVec2) -> f64 {
        let inset = |&[a, b]: &Line| (b - a).normalize().perp_dot(point - a);
        self.0.iter().map(inset).fold(f64::INFINITY, f64::min)
    }

    /// `None` where the rasteriser's rounding decides.
    pub fn holds(&self, px: DVec2) -> Option<bool> {
        let inset_px = self.inset(px);
        (inset_px.abs() > 0.05).then_some(inset_px > 0.0)
    }
}

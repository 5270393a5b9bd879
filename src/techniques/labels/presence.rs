//! Whether a class of road is drawn at a spot, and large enough there to be named.

use glam::DVec2;

use super::viewpoint::{SCALE_BAND, Spot, Viewpoint};
use crate::easing::ease;
use crate::error::Result;
use crate::plane::distance_to_segment;
use crate::road_class::RoadClass;
use crate::scene::{ClassStyle, LodOptions, LodSource, Stop, Style};
use crate::world::Projection;

/// A road with less ink than a line of this width has no label.
const LEAST_INK_PX: f64 = 0.15;
/// The sine of the flattest angle at which level ground is labelled.
const LEAST_ELEVATION: f64 = 0.1;
const ELEVATION_BAND: f64 = 0.03;

pub(super) struct Presence<'a> {
    view: &'a Viewpoint<'a>,
    style: &'a Style,
    lod: &'a LodOptions,
    sources: Vec<LodSource>,
    depth_range_m: (f32, f32),
    region_m: Vec<DVec2>,
}

/// The coarsest scale at which a class is named.
pub(super) fn coarsest_m_per_px(class: RoadClass) -> f64 {
    match class {
        RoadClass::Motorway | RoadClass::Trunk => 400.0,
        RoadClass::Primary => 150.0,
        RoadClass::Secondary => 60.0,
        RoadClass::Tertiary | RoadClass::Rail => 25.0,
        RoadClass::Residential => 8.0,
        RoadClass::Service | RoadClass::Path => 4.0,
    }
}

impl<'a> Presence<'a> {
    pub fn new(
        view: &'a Viewpoint<'a>,
        style: &'a Style,
        lod: &'a LodOptions,
        projection: &Projection,
    ) -> Result<Self> {
        let depth_range_m = if lod.by.contains(&LodSource::Distance) {
            lod.depth_range_m(view.camera.distance_m)?
        } else {
            (0.0, 1.0)
        };
        let region_m = lod.region_path.iter().map(|&point| projection.project(point)).collect();
        Ok(Self { view, style, lod, sources: lod.sources(), depth_range_m, region_m })
    }

    /// From 0 to 1.
    pub fn of(&self, class: RoadClass, spot: &Spot) -> f64 {
        let view = self.view;
        let by_scale = view.fade_in(1.0 - spot.m_per_px / coarsest_m_per_px(class), SCALE_BAND);
        let by_ground = match view.relief {
            Some(relief) => {
                let ([low_m, high_m], point_m) =
                    (relief.terrain.corners_m(), spot.point_m.truncate());
                f64::from(point_m.clamp(low_m, high_m) == point_m)
            }
            None => view.fade_in(
                view.to_eye_m(spot.point_m).normalize().z - LEAST_ELEVATION,
                ELEVATION_BAND,
            ),
        };
        let ink_px = between(&self.style.classes[class as usize], self.level_at(spot), |stop| {
            let alpha =
                stop.color.0[3].max(if stop.border > 0.0 { stop.border_color.0[3] } else { 0 });
            width_px(stop, spot) * f64::from(stop.opacity) * f64::from(alpha) / 255.0
        });
        by_scale.min(by_ground).min(view.fade_in(ink_px - LEAST_INK_PX, LEAST_INK_PX))
    }

    pub fn route_width_px(&self, spot: &Spot) -> f64 {
        between(&self.style.route, self.level_at(spot), |stop| width_px(stop, spot))
    }

    /// As `level_of_detail` in `roads/lod.glsl`.
    fn level_at(&self, spot: &Spot) -> f32 {
        let (lod, size_px) = (self.lod, self.view.camera.size().as_vec2());
        let ramp = |value: f32, length: f32| (value / length.max(1e-6)).clamp(0.0, 1.0);
        let value = |source: &LodSource| match source {
            LodSource::Scale => ramp(
                (spot.m_per_px as f32 / lod.fine_m_per_px).log2(),
                (lod.coarse_m_per_px / lod.fine_m_per_px).log2(),
            ),
            LodSource::Distance => {
                let (near_m, far_m) = self.depth_range_m;
                ramp(self.view.depth_m(spot.point_m) as f32 - near_m, far_m - near_m)
            }
            LodSource::Lens => {
                let distance = spot.px.as_vec2().distance(lod.lens_center * size_px) / size_px.y;
                ease(ramp(distance - lod.lens_radius, lod.lens_falloff))
            }
            LodSource::Region => {
                let distance_m = self.distance_to_region_m(spot.point_m.truncate()) as f32;
                ease(ramp(distance_m - lod.region_radius_m, lod.region_falloff_m))
            }
        };
        lod.global + (1.0 - lod.global) * lod.combine.apply(self.sources.iter().map(value))
    }

    fn distance_to_region_m(&self, point_m: DVec2) -> f64 {
        let path = &self.region_m;
        let pieces = path.iter().zip(path.iter().skip(1).chain(path.last()));
        pieces.map(|(&a, &b)| distance_to_segment(point_m, [a, b])).fold(f64::MAX, f64::min)
    }
}

fn width_px(stop: &Stop, spot: &Spot) -> f64 {
    f64::from(stop.width.metres) / spot.m_per_px + f64::from(stop.width.pixels)
}

fn between(class: &ClassStyle, level: f32, value: impl Fn(&Stop) -> f64) -> f64 {
    let stops = &class.stops;
    let below = stops.partition_point(|stop| stop.lod <= level).saturating_sub(1);
    let (a, b) = (&stops[below], &stops[(below + 1).min(stops.len() - 1)]);
    let share = if b.lod > a.lod { ((level - a.lod) / (b.lod - a.lod)).max(0.0) } else { 0.0 };
    value(a) + (value(b) - value(a)) * f64::from(share)
}

//! From a model's coordinates to the world's.

use glam::{DVec2, DVec3};

use crate::formats::model::Model;
use crate::formats::warning::Flaw;
use crate::plane;
use crate::scene::ModelOptions;
use crate::world::{Projection, World};

/// A model that is farther than this from its origin is in some projection's coordinates.
const FAR_M: f64 = 10e3;
/// No coordinate on Earth is larger, even in millimetres.
const LARGEST: f64 = 1e11;
/// Nothing is placed farther than this from the world's middle, or higher.
const REACH_M: f64 = 2e7;

const UNPLACED: Flaw = Flaw {
    kind: "model-unplaced",
    meaning: "a model seems to be in map coordinates but names no system; give one with --crs, or \
              place it with models.origin",
};

pub(super) struct Placement {
    frame: Frame,
    pub scale: Scale,
}

enum Frame {
    Geographic(Projection),
    Local { anchor: DVec3, anchor_m: DVec2, turn: DVec2, unit_m: f64, box_corners: [DVec2; 2] },
}

/// The lengths that shapes are judged by. Models without a coordinate system come in any size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    /// What stands for a metre: less than one in a miniature of a landscape.
    pub metre_m: f64,
    /// Points nearer than this are one.
    pub grain_m: f64,
}

impl Scale {
    pub const TRUE: Self = Self { metre_m: 1.0, grain_m: 1e-3 };

    fn of(size_m: DVec3) -> Self {
        const LARGEST_MINIATURE_M: f64 = 30.0;
        const LANDSCAPE_M: f64 = 300.0;
        let width_m = size_m.truncate().max_element().max(1e-6);
        let is_miniature = width_m < LARGEST_MINIATURE_M && size_m.z < width_m / 8.0;
        Self {
            metre_m: if is_miniature { width_m / LANDSCAPE_M } else { 1.0 },
            grain_m: Self::TRUE.grain_m * (width_m / LANDSCAPE_M).min(1.0),
        }
    }
}

fn points(model: &Model) -> impl Iterator<Item = DVec3> {
    let surfaces = model.features.iter().flat_map(|feature| &feature.surfaces);
    let points = surfaces.flat_map(|surface| surface.rings.iter().flatten().copied());
    points.filter(|point| point.abs().cmplt(DVec3::splat(LARGEST)).all())
}

/// The points of the models that have a coordinate system.
pub(in crate::world) fn lon_lats(models: &[Model]) -> impl Iterator<Item = DVec2> {
    models.iter().filter(|model| model.is_geographic).flat_map(points).map(DVec3::truncate)
}

impl Placement {
    /// For models that all have a coordinate system, or all have none. `None` if they are empty.
    pub fn of(models: &[&Model], options: &ModelOptions, world: &mut World) -> Option<Self> {
        if models.first()?.is_geographic {
            return Some(Self { frame: Frame::Geographic(world.projection), scale: Scale::TRUE });
        }
        let boxes = models.iter().flat_map(|model| points(model)).map(|point| [point; 2]);
        let [low, high] = boxes.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
        let middle = low.midpoint(high).truncate();
        let is_far = middle.length() * options.scale > FAR_M;
        if is_far && options.origin.is_none() {
            world.warnings.add(UNPLACED, models[0].path.display());
        }
        let anchor_m = match (options.origin, plane::bounds(&world.bulk_outline)) {
            (Some(origin), _) => world.projection.project(origin),
            (None, [low_m, high_m]) if low_m.is_finite() => low_m.midpoint(high_m),
            (None, _) => DVec2::ZERO,
        };
        let anchor = if is_far || options.origin.is_none() { middle } else { DVec2::ZERO };
        let frame = Frame::Local {
            anchor: anchor.extend(low.z),
            anchor_m,
            turn: DVec2::from_angle(-options.heading.to_radians()),
            unit_m: options.scale,
            box_corners: [low.truncate(), high.truncate()],
        };
        Some(Self { frame, scale: Scale::of((high - low) * options.scale) })
    }

    /// `None` for a point that is nowhere on Earth.
    pub fn place(&self, point: DVec3) -> Option<DVec3> {
        let point_m = match self.frame {
            Frame::Geographic(projection) => projection.project(point.truncate()).extend(point.z),
            Frame::Local { anchor, anchor_m, turn, unit_m, .. } => {
                let offset_m = (point - anchor) * unit_m;
                (anchor_m + turn.rotate(offset_m.truncate())).extend(offset_m.z)
            }
        };
        point_m.abs().cmplt(DVec3::splat(REACH_M)).all().then_some(point_m)
    }

    /// Of the box around models without a coordinate system.
    pub fn corners_m(&self) -> impl Iterator<Item = DVec2> {
        let corners = match self.frame {
            Frame::Geographic(_) => Vec::new(),
            Frame::Local { box_corners: [low, high], anchor, .. } => {
                let corners = [low, high, low.with_x(high.x), high.with_x(low.x)];
                corners.map(|corner| corner.extend(anchor.z)).into()
            }
        };
        corners.into_iter().filter_map(|corner| self.place(corner)).map(DVec3::truncate)
    }
}

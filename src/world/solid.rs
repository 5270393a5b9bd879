//! A building or one of its parts, as Simple 3D Buildings describes it.

use glam::DVec2;

use super::Polygon;

/// A plan raised from `base_m`, under a roof. Heights are above the ground.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Solid {
    pub plan: Polygon,
    pub base_m: f64,
    /// The top of the roof. Above `base_m`.
    pub top_m: f64,
    pub roof: Roof,
    /// The height of one storey; `None` for something without windows, such as a canopy or a spire.
    pub storey_m: Option<f32>,
    /// Tagged colours, in sRGB.
    pub wall_color: Option<[u8; 3]>,
    pub roof_color: Option<[u8; 3]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Roof {
    pub shape: RoofShape,
    /// From the eaves to the top: at most `top_m - base_m`, and 0 for a flat roof.
    pub height_m: f64,
    /// The way down the slope, as a unit vector.
    pub direction: Option<DVec2>,
    /// Without a direction, whether the ridge runs across the plan's length, not along it.
    pub is_across: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum RoofShape {
    #[default]
    Flat,
    Gabled,
    Hipped,
    Pyramidal,
    Skillion,
    Dome,
    Onion,
    Round,
    Mansard,
    Gambrel,
    HalfHipped,
}

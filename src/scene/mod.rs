//! Options, styles and camera paths.

mod argument;
mod bbox;
mod color;
mod data;
mod groups;
mod input;
mod interval;
mod nesting;
mod node;
pub(crate) mod noise;
mod opacity;
mod option;
mod path;
mod region;
mod route;
mod scenario;
mod selector;
mod shipped;
pub(crate) mod spelling;
mod stroke;
mod style;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod toml;

pub(crate) use argument::split_values;
pub(crate) use color::Color;
pub(crate) use data::{CityRecipe, Data};
pub use groups::Scene;
pub(crate) use groups::*;
pub(crate) use opacity::{BuildingOpacity, BuildingSelector};
pub(crate) use option::{Declaration, Kind, schema};
pub(crate) use region::RegionOfInterest;
pub(crate) use route::{Course, Route};
pub(crate) use scenario::{
    Configuration, Detail, FeatureType, Interpolation, MOST_STYLES, Scenario, ScenarioChoice,
};
pub(crate) use selector::RoadSelector;
pub(crate) use shipped::Shipped;
pub(crate) use stroke::StrokeTexture;
pub(crate) use style::{Cap, ClassStyle, MAX_STOPS, Origin, RoadStyle, Stop, Style, Texture};

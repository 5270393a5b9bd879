//! Road styles: what each class looks like at each level of detail. docs/styles.md has the format.

mod class;
mod file;
mod length;
mod pattern;
mod routes;
mod source;
#[cfg(test)]
mod tests;
mod texture;

use std::sync::Arc;

pub(super) use file::is_class_table;
pub(crate) use length::Length;
pub(super) use source::NameOrFile;
pub(crate) use source::{Origin, RoadStyle};
pub(crate) use texture::Texture;
pub(super) use texture::load_image;

use super::Color;
use super::option::choices;

/// The most stops that a class can have.
pub(crate) const MAX_STOPS: usize = 16;

/// The look of a whole road map.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Style {
    pub ground: Color,
    pub sky: Color,
    pub merge_borders: bool,
    pub tunnel_opacity: f32,
    pub cap: Cap,
    /// By `class as usize`. A hidden class has one stop of no width.
    pub classes: [ClassStyle; 9],
    pub route: ClassStyle,
}

choices! {
    /// The shape of a dead end.
    pub(crate) enum Cap {
        Round = "round",
        Square = "square",
        Butt = "butt",
    }
}

/// The look of one class at every level of detail.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ClassStyle {
    /// Sorted by `lod`, and never empty.
    pub stops: Vec<Stop>,
    /// Of dashes and texture, in metres or in pixels but never both; zero when it has neither.
    pub period: Length,
    pub texture: Option<Arc<Texture>>,
}

/// The look of one class at one level of detail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stop {
    /// 0 is the most detailed and 1 the most abstract.
    pub lod: f32,
    /// The whole width, border included.
    pub width: Length,
    pub color: Color,
    /// The border's share of the width.
    pub border: f32,
    pub border_color: Color,
    /// Fades the whole road.
    pub opacity: f32,
    /// The share of each period that is drawn.
    pub dash_share: f32,
    pub gap_color: Color,
    pub texture_strength: f32,
    pub wobble_px: f32,
}

impl Default for Stop {
    fn default() -> Self {
        Self {
            lod: 0.0,
            width: Length::ZERO,
            color: Color::TRANSPARENT,
            border: 0.0,
            border_color: Color::rgb(0x555555),
            opacity: 1.0,
            dash_share: 1.0,
            gap_color: Color::TRANSPARENT,
            texture_strength: 1.0,
            wobble_px: 0.0,
        }
    }
}

impl ClassStyle {
    /// One look at every level, with no dashes and no texture.
    fn plain(stop: Stop) -> Self {
        Self { stops: vec![stop], period: Length::ZERO, texture: None }
    }
}

//! The looks of routes, made from a style's one `route` look.

use super::{Cap, Style};
use crate::scene::{Color, Route};

/// For routes after the first that name no colour.
const COLORS: [u32; 4] = [0x1f6fd6, 0x13a06b, 0x9a43c9, 0xe8a800];
/// A border has this share of its route's red, green and blue.
const BORDER_SHARE: f32 = 0.55;

/// Unless it keeps that of the look.
fn own_color(route: &Route, index: usize) -> Option<Color> {
    route.color.or(index.checked_sub(1).map(|turn| Color::rgb(COLORS[turn % COLORS.len()])))
}

impl Style {
    /// The colour that each route is filled with when it is near.
    pub fn route_colors(&self, routes: &[Route]) -> Vec<Color> {
        let colors = routes.iter().enumerate().map(|(index, route)| own_color(route, index));
        colors.map(|color| color.unwrap_or(self.route.stops[0].color)).collect()
    }
}

pub(super) fn style(roads: &Style, routes: &[Route], first: usize) -> Style {
    let class = |at: usize| {
        let mut class = roads.route.clone();
        if let Some(color) = routes.get(at).and_then(|route| own_color(route, first + at)) {
            let mut border_color = color;
            border_color.0[..3]
                .iter_mut()
                .for_each(|channel| *channel = (f32::from(*channel) * BORDER_SHARE) as u8);
            class
                .stops
                .iter_mut()
                .for_each(|stop| (stop.color, stop.border_color) = (color, border_color));
        }
        class
    };
    Style {
        classes: std::array::from_fn(class),
        merge_borders: false,
        cap: Cap::Round,
        ..roads.clone()
    }
}

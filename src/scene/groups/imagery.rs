//! `imagery.*`

use glam::Vec2;

use crate::scene::option::options;

options! {
    /// How the bands of an aerial or satellite image become colours.
    pub(crate) struct ImageryOptions {
        /// The bands shown as red, green and blue, counted from 1, or one band shown as grey.
        /// Unset, it is the file's own colours, or 3, 2 and 1 of a satellite's four or more.
        "imagery.bands" => bands: Option<Vec<u32>>, 1.0..=65535.0;
        /// Whether each band's contrast is stretched to fill the range from black to white.
        /// Unset, it is stretched unless the file is an 8-bit picture in colour or grey.
        "imagery.stretch" => stretch: Option<bool>;
        /// The stored values shown as black and as white, in place of stretching. Set it to give
        /// several files the same tones.
        "imagery.range" => range: Option<Vec2>;
    }
}

//! `labels.*`

use crate::road_class::RoadClass;
use crate::scene::option::{choices, options};
use crate::scene::{Color, RoadSelector};

options! {
    /// How the names of streets are drawn.
    pub(crate) struct LabelOptions {
        /// The font size of a residential street's name where a pixel covers a metre. Major
        /// streets are up to 15% larger, and paths 10% smaller.
        "labels.size_px" => size_px: f64 = 12.5, 4.0..=200.0;
        /// How much the size follows the map's scale: 0 keeps it, and 1 grows with the ground. It
        /// stays between 0.88 and 1.4 times the size at a metre a pixel.
        "labels.scaling" => scaling: f64 = 0.3, 0.0..=1.0;
        /// The colour of the letters. Unset, it is dark on a light ground and light on a dark one.
        "labels.color" => color: Option<Color>;
        /// The width of the halo, as a share of the font size.
        "labels.halo" => halo: f64 = 0.15, 0.0..=0.25;
        /// The colour of the halo. Unset, it is a tone of the ground that sets the letters off.
        "labels.halo_color" => halo_color: Option<Color>;
        /// Which of a street's names is preferred. The other serves where that one is missing or
        /// no font has its letters.
        "labels.language" => language: LabelLanguage = LabelLanguage::Local;
        /// The least gap between two labels of one name, in font sizes.
        "labels.spacing" => spacing: f64 = 22.0, 0.0..=1000.0;
        /// The least gap between any two labels, in font sizes.
        "labels.padding" => padding: f64 = 0.2, 0.0..=100.0;
        /// How gradually labels come and go as the camera moves. At 0 each is whole or absent,
        /// which suits a print.
        "labels.fade" => fade: f64 = 1.0, 0.0..=4.0;
        /// Roads that get no label, besides those that are not drawn.
        "labels.hide" => hide: Vec<RoadSelector> = vec![RoadSelector::Class(RoadClass::Rail)];
        /// Whether letters that the embedded font lacks are taken from installed fonts. Without
        /// them, a picture is the same on every machine.
        "labels.system_fonts" => system_fonts: bool = true;
    }
}

choices! {
    /// One of a street's names.
    pub(crate) enum LabelLanguage {
        /// The tag `name`.
        Local = "local",
        /// The tag `name:en`.
        English = "english",
    }
}

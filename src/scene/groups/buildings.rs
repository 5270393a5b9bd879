//! `buildings.*`

use crate::error::{Error, Result};
use crate::scene::option::{choices, options};
use crate::scene::{BuildingOpacity, BuildingSelector, Color};

options! {
    /// How buildings are drawn.
    pub(crate) struct BuildingOptions {
        /// The manner of drawing.
        "buildings.style" => style: BuildingStyle = BuildingStyle::Sketch;
        /// The tones of walls, roofs and ground cover. Unset, it is `natural` for `textured`,
        /// `qualitative` for `abstract`, and otherwise `warm`.
        "buildings.palette" => palette: Option<Palette>;
        /// The opacity of buildings.
        "buildings.opacity" => opacity: f32 = 1.0, 0.0..=1.0;
        /// Buildings with an opacity of their own. With any, buildings do not merge into blocks.
        "buildings.opacities" => opacities: Vec<BuildingOpacity>;
        /// Buildings that are tinted in a strong colour. With any, buildings do not merge into blocks.
        "buildings.highlight" => highlight: Vec<BuildingSelector>;
        /// How many tones the light divides faces into, in `sketch`.
        "buildings.tones" => tones: u32 = 3, 2.0..=3.0;
        /// How much of the building colours tagged in OpenStreetMap shows, in `sketch`.
        "buildings.tagged_colors" => tagged_colors: f32 = 0.3, 0.0..=1.0;
        /// The six colours of `flat`, for faces towards east, west, north, south, up and down.
        /// Empty, they come from the palette.
        "buildings.cube_colors" => cube_colors: Vec<Color>;
        /// Whether `flat` and `abstract` draw the edges that they find in the image, and translucent buildings of
        /// any style those of all their layers.
        "buildings.edges" => edges: bool = true;
        /// Whether walls have windows, in `sketch` and `blueprint`.
        "buildings.windows" => windows: bool = true;
        /// Multiplies the height of walls.
        "buildings.wall_scale" => wall_scale: f32 = 1.0, 0.01..=20.0;
        /// Multiplies the height of roofs.
        "buildings.roof_scale" => roof_scale: f32 = 1.0, 0.01..=20.0;
        /// Whether distant buildings merge into blocks. Landmarks never do.
        "buildings.blocks" => blocks: bool = true;
        /// The depth from the eye, in metres, beyond which buildings merge. Unset, it is where a
        /// pixel covers 4 m.
        "buildings.blocks_from_m" => blocks_from_m: Option<f32>, 0.0..=1e9;
        /// Skips what nearer buildings hide. The picture is the same.
        "buildings.culling" => culling: bool = true;
    }
}

choices! {
    /// A manner of drawing buildings.
    pub(crate) enum BuildingStyle {
        /// One colour for each direction that a face can have, with edges found in the image.
        Flat = "flat",
        /// Two or three tones, with strokes along the edges.
        Sketch = "sketch",
        /// Light strokes on a dark ground.
        Blueprint = "blueprint",
        /// A model's own textures, or generated ones, in sunlight.
        Textured = "textured",
        /// The same textures, smoothed, quantised and outlined.
        Abstract = "abstract",
    }
}

choices! {
    /// A set of tones for walls, roofs and ground cover.
    pub(crate) enum Palette {
        Warm = "warm",
        Brick = "brick",
        Slate = "slate",
        Ink = "ink",
        Natural = "natural",
        /// A hue for each class of feature.
        Qualitative = "qualitative",
        /// The same, in hues that colour-blind readers tell apart.
        Colorblind = "colorblind",
    }
}

impl BuildingStyle {
    pub fn has_strokes(self) -> bool {
        matches!(self, Self::Sketch | Self::Blueprint)
    }

    pub fn has_textures(self) -> bool {
        matches!(self, Self::Textured | Self::Abstract)
    }
}

impl BuildingOptions {
    pub fn palette(&self) -> Palette {
        self.palette.unwrap_or(match self.style {
            BuildingStyle::Textured => Palette::Natural,
            BuildingStyle::Abstract => Palette::Qualitative,
            _ => Palette::Warm,
        })
    }

    /// Whether any building is singled out.
    pub fn names_any(&self) -> bool {
        !self.opacities.is_empty() || !self.highlight.is_empty()
    }

    pub fn are_any_translucent(&self) -> bool {
        self.opacity < 1.0 || self.opacities.iter().any(|own| own.opacity < 1.0)
    }

    pub(super) fn check(&self) -> Result<()> {
        match self.cube_colors.len() {
            0 | 6 => Ok(()),
            count => Err(Error::usage(format!(
                "buildings.cube_colors needs six colours (east, west, north, south, up, down) or \
                 none; found {count}"
            ))),
        }
    }
}

//! Usage scenarios: for each type of feature, which graphic style it has at each interest. See
//! section 3.1 of "Interactive Visualization of Generalized Virtual 3D City Models using
//! Level-of-Abstraction Transitions".

mod configuration;
mod file;
mod preset;
mod source;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use super::Scene;
use super::option::choices;
use crate::error::{Error, Result};
pub(crate) use configuration::{Configuration, Detail, Interpolation};
use preset::Preset;
pub(crate) use source::ScenarioChoice;

/// A pixel has a byte of weight for each.
pub(crate) const MOST_STYLES: usize = 8;

choices! {
    /// A type of feature, or a subtype.
    pub(crate) enum FeatureType {
        Building = "building",
        Bridge = "bridge",
        Tunnel = "tunnel",
        Furniture = "furniture",
        Vegetation = "vegetation",
        Other = "other",
        Landmark = "landmark",
        Deciduous = "deciduous",
        Coniferous = "coniferous",
        Terrain = "terrain",
        Water = "water",
        Park = "park",
        Wood = "wood",
        Street = "street",
        Label = "label",
        Generic = "generic",
        Tree = "tree",
        Green = "green",
        Default = "default",
    }
}

impl FeatureType {
    /// Buildings, landmarks and generic objects.
    pub const SOLIDS: &[Self] = Self::ALL.split_at(Self::Deciduous as usize).0;
    pub const TREES: &[Self] = &[Self::Deciduous, Self::Coniferous];
    /// Those, and the terrain, which takes their shadows.
    pub const SHADED: &[Self] = Self::ALL.split_at(Self::Water as usize).0;

    /// Whose configurations it takes if it has none of its own.
    fn parent(self) -> Option<Self> {
        use FeatureType::*;
        match self {
            Default => None,
            Landmark => Some(Building),
            Bridge | Tunnel | Furniture | Vegetation | Other => Some(Generic),
            Deciduous | Coniferous => Some(Tree),
            Park | Wood => Some(Green),
            _ => Some(Default),
        }
    }

    pub fn is_tree(self) -> bool {
        matches!(self, Self::Tree | Self::Deciduous | Self::Coniferous)
    }

    /// Whether it is drawn as part of the ground, and so has no objects.
    fn is_ground(self) -> bool {
        use FeatureType::*;
        matches!(self, Terrain | Water | Park | Wood | Green | Street | Label)
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Scenario {
    /// The built-in name, or the path as it was given.
    name: String,
    files: Vec<PathBuf>,
    /// For the options of `saliency` and `landmarks` that a scene leaves unset.
    defaults: Preset,
    /// What is wrong with its own metrics, and its line. A scene can still put it right.
    mistake: Option<(usize, String)>,
    styles: Vec<(String, Preset)>,
    /// By type. At every interest one of a type's is valid.
    configurations: Vec<Vec<Configuration>>,
}

impl Scenario {
    pub fn configurations(&self, feature: FeatureType) -> &[Configuration] {
        &self.configurations[feature as usize]
    }

    /// The scene, with the scenario's values for what it leaves unset.
    pub fn completed(&self, scene: &Scene) -> Scene {
        self.defaults.under(scene)
    }

    /// That the completed scene can measure interest. The error names the scenario's line if the
    /// mistake is there.
    pub fn check_saliency(&self, scene: &Scene) -> Result<()> {
        let Some((_, cause)) = self.completed(scene).saliency.mistake() else { return Ok(()) };
        Err(match self.mistake.as_ref().zip(self.files.last()) {
            Some(((line, own), path)) if *own == cause => Error::at_line(path, *line, cause),
            _ => Error::usage(cause),
        })
    }

    /// The name of each style, and the scene that draws everything in it.
    pub fn styled<'a>(&'a self, scene: &'a Scene) -> impl Iterator<Item = (&'a str, Scene)> {
        self.styles.iter().map(|(name, preset)| (name.as_str(), preset.over(scene)))
    }

    /// The blend value of each of a type's configurations. They sum to 1.
    pub fn blend_values(
        &self,
        feature: FeatureType,
        interest: f64,
    ) -> impl Iterator<Item = (&Configuration, f64)> {
        let all = self.configurations(feature);
        let sum: f64 = all.iter().map(|it| it.validity(interest)).sum();
        all.iter().map(move |it| (it, it.validity(interest) / sum))
    }
}

//! Every option, one file a group.
//!
//! To add a group, declare it with `options!` in a file of its own, export it here and give it a
//! line in [`Scene`]. Then run `VEDUTA_UPDATE=1 cargo test` to rewrite docs/options.md.

mod camera;
mod ground;
mod lod;
mod roads;

use std::path::PathBuf;

pub(crate) use camera::*;
pub(crate) use ground::*;
pub(crate) use lod::*;
pub(crate) use roads::*;

use super::Color;
use super::option::{choices, options};
use crate::error::Result;

options! {
    /// What to draw and how: the data, the camera and the options of every technique.
    ///
    /// ```
    /// let mut scene = veduta::Scene::from_inputs(&["city.osm.pbf"])?;
    /// scene.set("camera.pitch", "55")?;
    /// scene.set("roads.hide", "path,service")?;
    /// # Ok::<(), veduta::Error>(())
    /// ```
    pub struct Scene {
        /// The map data. Data files named after the scene on the command line replace it.
        "data" => data: Vec<PathBuf>;
        /// The parts of the map that are drawn.
        "show" => show: Vec<Part> = Part::ALL.to_vec();
        /// The colour behind the map. Unset, it is the road style's `sky`.
        "background" => background: Option<Color>;
        /// The plane under the map.
        "ground" => ground: GroundOptions;
        /// The view.
        "camera" => camera: CameraOptions;
        /// The road network.
        "roads" => roads: RoadOptions;
    }
    state {
        /// The scene file, if there was one.
        file: Option<PathBuf>;
    }
}

choices! {
    /// A part of the map that can be shown or left out.
    pub(crate) enum Part {
        Ground = "ground",
        Areas = "areas",
        Roads = "roads",
        Buildings = "buildings",
        Trees = "trees",
        Labels = "labels",
        Routes = "routes",
        Credit = "credit",
    }
}

impl Scene {
    pub(crate) fn shows(&self, part: Part) -> bool {
        self.show.contains(&part)
    }

    /// The rules that span several options, and so cannot hold while they are set one by one.
    pub(crate) fn check(&self) -> Result<()> {
        self.roads.lod.check(self.camera.distance)
    }
}

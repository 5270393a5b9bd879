//! `abstraction.*`, `saliency.*` and `landmarks.*`

use glam::Vec2;

use super::{OcclusionTechnique, Scene, Variant};
use crate::error::{Error, Result};
use crate::scene::interval::Interval;
use crate::scene::option::{choices, options};
use crate::scene::{RegionOfInterest, ScenarioChoice};

options! {
    /// How styles give way to one another.
    pub(crate) struct AbstractionOptions {
        /// Which style each type of feature has at each interest.
        "abstraction.scenario" => scenario: ScenarioChoice;
        /// How the styles are composited. `faithful` stores every fragment of every style.
        "abstraction.variant" => variant: Variant = Variant::Tuned;
        /// Shows interest in place of the map: black for 1 and white for 0.
        "abstraction.show_interest" => show_interest: bool = false;
    }
}

options! {
    /// How interest is found. What is unset here is taken from the scenario.
    pub(crate) struct SaliencyOptions {
        /// The weight of the distance from the eye.
        "saliency.distance" => distance: Option<f64>, 0.0..=1000.0;
        /// The weight of the angle of view.
        "saliency.angle" => angle: Option<f64>, 0.0..=1000.0;
        /// The weight of the distance from the regions of interest.
        "saliency.region" => region: Option<f64>, 0.0..=1000.0;
        /// The weight of size on screen.
        "saliency.size" => size: Option<f64>, 0.0..=1000.0;
        /// The weight of `saliency.value`.
        "saliency.manual" => manual: Option<f64>, 0.0..=1000.0;
        /// An interest for the whole map. Where it has no weight, it replaces all other metrics.
        "saliency.value" => value: Option<f64>, 0.0..=1.0;
        /// Interest by distance is 1 up to here, in metres. Unset, it is 0.65 of the camera's
        /// distance, or 0.4 of `far_m` if that is set.
        "saliency.near_m" => near_m: Option<f64>, 0.0..=1e9;
        /// It is 0 from here on. Unset, it is 2.5 times `near_m`.
        "saliency.far_m" => far_m: Option<f64>, 0.0..=1e9;
        /// The angles of a line of sight from straight down at which interest is 0 and 1. Unset,
        /// they are 25 and 70.
        "saliency.angles" => angles: Option<Vec2>, 0.0..=90.0;
        /// The metres in a pixel at which interest by size is 0 and 1. Unset, they are 1.5 and 0.3.
        "saliency.m_per_px" => m_per_px: Option<Vec2>, 0.001..=1e6;
        /// Circles, polygons and lines in which interest is 1. With none and no route, there is a
        /// circle round the camera's centre.
        "saliency.regions" => regions: Option<Vec<RegionOfInterest>>;
        /// The scene's routes are regions too, this many metres to either side. Unset, they are not.
        "saliency.route_m" => route_m: Option<f64>, 0.0..=1e6;
        /// Interest falls to 0 over this distance from a region. Unset, it is 150 m.
        "saliency.falloff_m" => falloff_m: Option<f64>, 0.1..=1e6;
    }
}

options! {
    /// How landmarks stand up in a transition. What is unset here is taken from the scenario.
    pub(crate) struct LandmarkOptions {
        /// The interests at which a landmark is fully transformed, and not at all; the lesser
        /// first. Unset, none is.
        "landmarks.range" => range: Option<Interval>, 0.0..=1.0;
        /// The transformations that apply. Unset, all do.
        "landmarks.steps" => steps: Option<Vec<LandmarkStep>>;
        /// How far above the horizon a flattened landmark is pictured from, in degrees. Unset, it is
        /// 20, which shows its roofs. The paper's is 0.
        "landmarks.elevation" => elevation: Option<f64>, 0.0..=90.0;
        /// The size on screen that the chief landmarks grow to, as a share of the image's height.
        /// Unset, it is 0.11.
        "landmarks.size" => size: Option<f64>, 0.001..=1.0;
        /// The most that one is enlarged. Unset, it is 5.
        "landmarks.most_scale" => most_scale: Option<f64>, 1.0..=1000.0;
    }
}

choices! {
    /// A step in the transformation of a landmark.
    pub(crate) enum LandmarkStep {
        Scale = "scale",
        /// Turns its best view to the camera.
        Rotate = "rotate",
        /// Presses it flat along the direction of view.
        Flatten = "flatten",
        /// Leans it back until it is parallel to the image.
        Tilt = "tilt",
    }
}

impl Scene {
    pub(crate) fn has_faithful_transition(&self) -> bool {
        self.abstraction.scenario.get().is_some() && self.abstraction.variant == Variant::Faithful
    }

    pub(super) fn check_abstraction(&self) -> Result<()> {
        use OcclusionTechnique::{Flatten, Ghosted, Overlay};
        let nearest_only =
            self.occlusion.techniques().find(|it| matches!(it, Flatten | Overlay | Ghosted));
        if let Some(technique) = nearest_only.filter(|_| self.has_faithful_transition()) {
            return Err(Error::unsupported(format!(
                "the occlusion technique `{}` blends only the nearest surface, and so has no use for \
                 the A-buffer of abstraction.variant = faithful; use tuned",
                technique.name()
            )));
        }
        if self.abstraction.show_interest && self.abstraction.scenario.get().is_none() {
            return Err(Error::usage("abstraction.show_interest needs an abstraction.scenario"));
        }
        // Keyframes may give what is missing here, and each still is checked.
        let scenario = self.abstraction.scenario.get().filter(|_| self.duration_s().is_none());
        scenario.map_or(Ok(()), |it| it.check_saliency(self))
    }
}

impl SaliencyOptions {
    /// The key at fault, and the cause.
    pub(in crate::scene) fn mistake(&self) -> Option<(&'static str, String)> {
        let weights = [self.distance, self.angle, self.region, self.size, self.manual];
        if self.value.is_none() && weights.into_iter().flatten().all(|it| it == 0.0) {
            let cause = "no metric has a weight; set one such as saliency.distance";
            return Some(("saliency", cause.into()));
        }
        let near_m = self.near_m.unwrap_or_default();
        if let Some(far_m) = self.far_m.filter(|&far_m| far_m <= near_m) {
            let cause = format!(
                "saliency.far_m must be greater than saliency.near_m, but they are {far_m} and {near_m}"
            );
            return Some(("saliency.far_m", cause));
        }
        let pairs = [("saliency.angles", self.angles), ("saliency.m_per_px", self.m_per_px)];
        let (key, _) = pairs.into_iter().find(|(_, ends)| ends.is_some_and(|it| it.x == it.y))?;
        Some((key, format!("{key} needs two different values")))
    }
}

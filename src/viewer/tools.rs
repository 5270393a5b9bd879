//! What the pointer does on the map, besides moving it.

use glam::DVec2;
use serde_json::{Value as Json, json};

use super::document::Document;
use super::navigation::{Navigator, rounded};
use crate::error::Result;
use crate::scene::LodSource;

/// What a lens starts with, if the scene has none.
const LENS_TOLERANCE_PX: f64 = 12.0;
/// As a share of the view's height.
const REGION_RADIUS: f64 = 0.18;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tool {
    Inspect,
    Route,
    StyleLens,
    SimplificationLens,
    Region,
}

impl Tool {
    /// In the order of their keys, from 1, each with its name and how it is used.
    pub const ALL: [(Self, &str, &str); 5] = [
        (Self::Inspect, "Inspect", "Click a road or a building"),
        (Self::Route, "Route", "Click its start, and then its end"),
        (Self::StyleLens, "Style lens", "It follows the pointer; a click leaves it there"),
        (
            Self::SimplificationLens,
            "Line lens",
            "It simplifies roads under the pointer; a click leaves it there",
        ),
        (
            Self::Region,
            "Region",
            "The region of interest follows the pointer; a click leaves it there",
        ),
    ];

    /// Turns on what it needs.
    pub fn prepare(self, document: &mut Document) -> Result<()> {
        let scene = document.scene();
        let scenario = scene.abstraction.scenario.get().map(|it| it.completed(scene).saliency);
        match self {
            Self::StyleLens if !scene.roads.lod.by.contains(&LodSource::Lens) => {
                document.set("roads.lod.by", &json!(["lens"]))
            }
            Self::SimplificationLens if scene.roads.lens.tolerance_px.is_none() => {
                document.set("roads.lens.tolerance_px", &json!(LENS_TOLERANCE_PX))
            }
            Self::Region if scenario.is_none() => {
                document.set("abstraction.scenario", &json!("region"))
            }
            Self::Region if scenario.and_then(|it| it.region).unwrap_or_default() == 0.0 => {
                document.set("saliency.region", &json!(1))
            }
            _ => Ok(()),
        }
    }

    /// Moves its lens, if it has one.
    pub fn follow(self, document: &mut Document, navigator: &Navigator, px: DVec2) -> Result<()> {
        let share =
            (px / navigator.camera.size()).to_array().map(|it| rounded(it.clamp(0.0, 1.0), 4));
        match (self, navigator.place_at(px)) {
            (Self::StyleLens, _) => document.set("roads.lod.lens.center", &json!(share)),
            (Self::SimplificationLens, _) => document.set("roads.lens.center", &json!(share)),
            (Self::Region, Some(place)) => {
                let mut regions = items_of(document, "saliency.regions");
                let radius_m =
                    REGION_RADIUS * navigator.camera.size().y * navigator.camera.center_m_per_px();
                match regions.iter_mut().rfind(|region| region.get("center").is_some()) {
                    Some(circle) => circle["center"] = place,
                    None => {
                        regions.push(json!({ "center": place, "radius_m": rounded(radius_m, 1) }))
                    }
                }
                document.set("saliency.regions", &regions.into())
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn items_of(document: &Document, key: &str) -> Vec<Json> {
    document.scene().get(key).and_then(|it| it.as_array().cloned()).unwrap_or_default()
}

/// Adds an item to a list, or takes it out if it is there.
pub(super) fn toggle(document: &mut Document, key: &str, item: &Json) -> Result<()> {
    let mut items = items_of(document, key);
    if items.extract_if(.., |known| known == item).count() == 0 {
        items.push(item.clone());
    }
    document.set(key, &items.into())
}

//! Gives the world a model's terrain, and decides at what height the model's buildings stand.

use std::ops::Range;
use std::sync::Arc;

use image::RgbaImage;

use super::ground::Ground;
use super::shard;
use crate::formats::warning::Flaw;
use crate::plane;
use crate::scene::ModelOptions;
use crate::world::{Building, BuildingId, Terrain, World};

/// Buildings that are mostly farther than this from the terrain are in another height datum.
const MOST_GAP_M: f64 = 2.0;

const CLAMPED: Flaw = Flaw {
    kind: "model-clamped",
    meaning: "a model's heights do not fit the terrain, so its buildings were stood on it; set \
              models.clamp to choose",
};

/// What is left to do for models that share their coordinates, once the rasters are read.
pub(in crate::world) struct Standing {
    /// Those in the ids of their buildings.
    pub(super) numbers: Range<usize>,
    pub(super) ground: Ground,
    pub(super) images: Vec<Arc<RgbaImage>>,
    pub(super) is_geographic: bool,
}

impl World {
    pub(in crate::world) fn stand_models(
        &mut self,
        standings: &[Standing],
        options: &ModelOptions,
    ) {
        puffin::profile_function!();
        let mut has_heights = self.survey.is_some();
        for Standing { numbers, ground, images, is_geographic } in standings {
            let is_own = |building: &Building| matches!(building.id, BuildingId::Modelled(it) if numbers.contains(&(it as usize)));
            let modelled =
                self.city.buildings.iter().filter(|it| matches!(it.id, BuildingId::Modelled(_)));
            let corners: Vec<_> =
                modelled.flat_map(|it| it.bounds_m.map(|it| it.truncate())).collect();
            let area_m = plane::bounds(self.bulk_outline.iter().chain(&corners));
            let imagery = self.imagery.is_none().then(|| ground.imagery(area_m, images)).flatten();
            let needs_terrain = ground.has_relief() || imagery.is_some() && self.terrain.is_none();
            let is_own_terrain = needs_terrain && !has_heights;
            if is_own_terrain {
                self.terrain = Some(Arc::new(ground.terrain(area_m)));
                has_heights = ground.has_relief();
            }
            self.imagery = self.imagery.take().or(imagery.map(Arc::new));

            let mut keeps_heights = has_heights && options.clamp != Some(true);
            if let Some(terrain) =
                self.terrain.as_ref().filter(|_| keeps_heights && !is_own_terrain)
                && options.clamp.is_none()
            {
                let own = self.city.buildings.iter().filter(|building| is_own(building));
                let gap_m = usual_gap_m(own, terrain);
                keeps_heights = *is_geographic && gap_m.abs() <= MOST_GAP_M;
                if *is_geographic && !keeps_heights {
                    let side = if gap_m > 0.0 { "above" } else { "below" };
                    self.warnings.add(CLAMPED, format!("it is {:.1} m {side}", gap_m.abs()));
                }
            }
            if !keeps_heights {
                let own = self.city.buildings.iter_mut().filter(|building| is_own(building));
                own.flat_map(|it| &mut it.parts).for_each(|part| part.mesh.level_m = None);
            }
        }
    }
}

/// The median height of the buildings' bases over the lowest ground at their corners.
fn usual_gap_m<'a>(buildings: impl Iterator<Item = &'a Building>, terrain: &Terrain) -> f64 {
    let gaps = buildings.flat_map(|building| &building.parts).filter_map(|part| {
        let ground_m = part.solid.plan.outer.iter().map(|&corner| terrain.height_at(corner));
        Some((part.mesh.level_m? - ground_m.reduce(f64::min)?, 1.0))
    });
    shard::quantile(&mut gaps.collect::<Vec<_>>(), 0.5).unwrap_or(0.0)
}

//! City models become buildings, ground cover, trees and terrain.

mod class;
mod ground;
mod mesh;
mod pieces;
mod placement;
mod shard;
mod site;
mod standing;
mod structure;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::sync::Arc;

use glam::DVec2;
use image::RgbaImage;

use self::class::Rules;
use self::placement::Placement;
pub(super) use self::placement::lon_lats;
pub(super) use self::site::ClassCounts;
use self::site::Site;
pub(super) use self::standing::Standing;
use super::plan::{self, BoxIndex};
use super::{Building, City, Polygon, Projection, StructureKind, World, bulk};
use crate::bounds::Bounds;
use crate::formats::model::Model;
use crate::formats::warning::{Flaw, Warnings};
use crate::plane;
use crate::scene::ModelOptions;

/// A mapped building gives way if a model's buildings cover this share of it, or it of them.
const REPLACED_SHARE: f64 = 0.4;

const REPLACED: Flaw = Flaw {
    kind: "building-replaced",
    meaning: "buildings were dropped for those of a city model that stand in their place",
};

impl World {
    /// Adds all but the models' terrain, which must wait for the rasters. `fallback` is the
    /// longitude and latitude of a model that nothing else places.
    pub(super) fn add_models(
        &mut self,
        models: &[Model],
        options: &ModelOptions,
        fallback: DVec2,
    ) -> Vec<Standing> {
        puffin::profile_function!();
        if models.is_empty() {
            return Vec::new();
        }
        if self.bounds.is_none() {
            self.projection = Projection::centered_on(options.origin.unwrap_or(fallback));
        }
        models.iter().for_each(|model| self.warnings.merge(&model.warnings));
        let mut rules = Rules::new(&options.classes);
        let (mut buildings, mut images, mut standings) = (Vec::new(), Vec::new(), Vec::new());
        // Files of one sort share their coordinates, as the tiles of a city do.
        for is_geographic in [true, false] {
            let models: Vec<_> =
                models.iter().filter(|model| model.is_geographic == is_geographic).collect();
            let Some(placement) = Placement::of(&models, options, self) else { continue };
            let objects =
                class::objects(&models, &placement, &mut rules, &mut images, &mut self.warnings);
            let site = Site::of(objects, placement.scale, buildings.len(), &mut self.warnings);
            self.model_classes.add(&site.counts);
            self.cover.areas.extend(site.ground.areas());
            self.cover.trees.extend(site.trees);
            self.include(&placement);
            let numbers = buildings.len()..buildings.len() + site.buildings.len();
            buildings.extend(site.buildings);
            let images = images.clone();
            standings.push(Standing { numbers, ground: site.ground, images, is_geographic });
        }
        rules.warn_of_unused(&mut self.warnings);
        self.drop_buildings_under(&buildings);
        self.city.textures = used_textures(&mut buildings, &images);
        self.city.buildings.extend(buildings);

        let bulk = bulk::outline(&self.network, &self.city.buildings, &self.cover);
        let grounds = standings.iter().flat_map(|standing| standing.ground.outline());
        self.bulk_outline = bulk::convex_hull(grounds.chain(bulk).collect());
        standings
    }

    fn include(&mut self, placement: &Placement) {
        let known = self.bounds.iter().flat_map(|&Bounds { west, south, east, north }| {
            [DVec2::new(west, south), DVec2::new(east, north)]
        });
        let corners = placement.corners_m().map(|corner| self.projection.unproject(corner));
        self.bounds = Bounds::around(known.chain(corners));
    }

    fn drop_buildings_under(&mut self, modelled: &[Building]) {
        let real = modelled.iter().filter(|building| building.kind == StructureKind::Building);
        let plans = |building: &Building| -> Vec<Polygon> {
            building.parts.iter().map(|part| part.solid.plan.clone()).collect()
        };
        let covers: Vec<_> = real.flat_map(plans).collect();
        let index = BoxIndex::new(covers.iter().map(|cover| plane::bounds(&cover.outer)));
        let count = self.city.buildings.len();
        self.city.buildings.retain(|building| {
            let near = index.near(building.bounds_m.map(|corner| corner.truncate()), 0.0);
            let (mut covered_m2, mut holds_one) = (0.0, false);
            for at in near {
                let shared_m2 = plan::shared_m2(&plans(building), &covers[at..=at]);
                covered_m2 += shared_m2;
                holds_one |= shared_m2 > REPLACED_SHARE * covers[at].area_m2()
                    && shared_m2 > REPLACED_SHARE / 4.0 * building.footprint_m2;
            }
            let is_replaced = holds_one || covered_m2 > REPLACED_SHARE * building.footprint_m2;
            if is_replaced {
                self.warnings.add(REPLACED, building.id);
            }
            !is_replaced
        });
        if self.city.buildings.len() < count {
            let mut kept = std::mem::take(&mut self.city.buildings);
            kept.iter_mut().for_each(|building| building.block = None);
            self.city = City::new(kept, &self.network, &mut Warnings::default());
        }
    }
}

/// The images that the buildings show, with their paints renumbered to match.
fn used_textures(buildings: &mut [Building], images: &[Arc<RgbaImage>]) -> Vec<Arc<RgbaImage>> {
    let (mut used, mut numbers) = (Vec::new(), HashMap::new());
    let parts = buildings.iter_mut().flat_map(|building| &mut building.parts);
    for texture in parts.flat_map(|part| &mut part.mesh.paints).flat_map(|it| &mut it.texture) {
        *texture = *numbers.entry(*texture).or_insert_with(|| {
            used.push(images[*texture as usize].clone());
            used.len() as u32 - 1
        });
    }
    used
}

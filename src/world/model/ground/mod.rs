//! A model's terrain, water, green spaces and streets become the world's own ground.

mod raster;

use std::sync::Arc;

use glam::{DVec2, DVec3};
use image::RgbaImage;
use rayon::prelude::*;

use super::class::Object;
use super::placement::Scale;
use super::shard::{self, Shard};
use crate::plane;
use crate::scene::ModelClass as Class;
use crate::world::polygon::signed_area_m2;
use crate::world::{Area, AreaKind, Foliage, Imagery, Terrain};

/// Ground that rises by no more than this is a plane.
const LEAST_RELIEF_M: f64 = 2.5;
/// This share of the ground at either end does not count as relief: steps, pits and stray points.
const STRAYS: f64 = 0.02;
/// The height of a normal under which ground cover is a quay's wall or a hedge's side.
const STEEPEST_COVER: f64 = 0.7;
/// Textured ground is drawn as imagery if it covers this share of the map.
const LEAST_PICTURED_SHARE: f64 = 0.1;

/// In the order in which they are painted.
const AREAS: [(Class, AreaKind, Foliage); 8] = [
    (Class::Terrain, AreaKind::Residential, Foliage::Mixed),
    (Class::Grass, AreaKind::Park, Foliage::Mixed),
    (Class::MixedWood, AreaKind::Wood, Foliage::Mixed),
    (Class::DeciduousWood, AreaKind::Wood, Foliage::Deciduous),
    (Class::ConiferousWood, AreaKind::Wood, Foliage::Coniferous),
    (Class::Water, AreaKind::Water, Foliage::Mixed),
    (Class::Paving, AreaKind::Square, Foliage::Mixed),
    (Class::Street, AreaKind::Street, Foliage::Mixed),
];

pub(super) struct Ground {
    pieces: Vec<(Class, Vec<Shard>)>,
    /// The least and the greatest height at which something stands on a plane.
    levels_m: [f64; 2],
    /// Over the ground's own box, if it is no plane.
    relief: Option<Terrain>,
    scale: Scale,
}

impl Ground {
    pub fn new(pieces: Vec<(Class, Vec<Shard>)>, standing: &[Object], scale: Scale) -> Self {
        let mut ground = Self { pieces, levels_m: [0.0; 2], relief: None, scale };
        let heights =
            ground.walked().flat_map(|(_, it)| it.points.map(|point| (point.z, it.area().z.abs())));
        let mut heights: Vec<_> = heights.collect();
        let levels_m = [STRAYS, 1.0 - STRAYS].map(|share| shard::quantile(&mut heights, share));
        if let [Some(low_m), Some(high_m)] = levels_m {
            ground.levels_m = [low_m, high_m];
            if high_m - low_m > LEAST_RELIEF_M * scale.metre_m {
                ground.relief = Some(raster::heights(&ground, plane::bounds(&ground.outline())));
            }
        } else {
            // The ground is where the buildings begin, or else the lowest object.
            let base_m = |object: &Object| shard::bounds_m(&object.shards)[0].z;
            let low_m = standing.iter().map(base_m).fold(f64::MAX, f64::min);
            let buildings = standing.iter().filter(|object| object.class == Class::Building);
            ground.levels_m = [low_m, buildings.map(base_m).fold(low_m, f64::max)];
        }
        ground
    }

    pub fn has_relief(&self) -> bool {
        self.relief.is_some()
    }

    pub fn outline(&self) -> Vec<DVec2> {
        self.pieces.iter().flat_map(|(_, shards)| shard::hull(shards)).collect()
    }

    /// The height in the model that an object's heights count from: its lowest point, unless it
    /// hangs over the ground or reaches under a plane.
    pub fn level_under(&self, object: &Object) -> f64 {
        let lowest_m = shard::bounds_m(&object.shards)[0].z;
        match &self.relief {
            _ if object.class == Class::Building && object.is_typed => lowest_m,
            Some(relief) => {
                let points = object.shards.iter().flat_map(|shard| shard.points);
                let under_m = points.map(|point| relief.height_at(point.truncate()));
                lowest_m.min(under_m.fold(f64::MIN, f64::max))
            }
            None => lowest_m.clamp(self.levels_m[0], self.levels_m[1]),
        }
    }

    pub fn areas(&self) -> Vec<Area> {
        let speck_m2 = (0.1 * self.scale.metre_m).powi(2);
        // Bare terrain shows by its relief. On a plane it would not show at all.
        let shown = AREAS.par_iter().filter(|it| it.0 != Class::Terrain || !self.has_relief());
        let areas = shown.flat_map_iter(|&(class, kind, foliage)| {
            let own = self.pieces.iter().filter(|piece| piece.0 == class);
            let polygons = shard::shadow(own.flat_map(|piece| &piece.1)).into_iter();
            polygons.filter(move |it| it.area_m2() > speck_m2).map(move |mut polygon| {
                polygon.holes.retain(|hole| -signed_area_m2(hole) > speck_m2);
                Area { kind, polygons: vec![polygon], foliage }
            })
        });
        areas.collect()
    }

    /// Over a little more than the box.
    pub fn terrain(&self, [low_m, high_m]: [DVec2; 2]) -> Terrain {
        let margin_m = 0.01 * (high_m - low_m).max_element();
        raster::heights(self, [low_m - margin_m, high_m + margin_m])
    }

    /// The ground's textures from above, if they cover a fair part of the box.
    pub fn imagery(
        &self,
        [low_m, high_m]: [DVec2; 2],
        images: &[Arc<RgbaImage>],
    ) -> Option<Imagery> {
        let shards = self.pieces.iter().flat_map(|piece| &piece.1);
        let textured: Vec<_> = shards.filter(|shard| shard.paint.texture.is_some()).collect();
        let area_m2: f64 = textured.iter().map(|shard| shard.area().z.abs()).sum();
        let is_worth_it = area_m2 > LEAST_PICTURED_SHARE * (high_m - low_m).element_product();
        is_worth_it.then(|| raster::picture(textured, images))
    }

    /// The shards that give the ground its height.
    fn walked(&self) -> impl Iterator<Item = (Class, &Shard)> {
        let shards =
            self.pieces.iter().flat_map(|(class, shards)| shards.iter().map(|it| (*class, it)));
        shards.filter(|(class, shard)| {
            shard.normal.dot(DVec3::Z).abs()
                > if *class == Class::Terrain { 0.01 } else { STEEPEST_COVER }
        })
    }
}

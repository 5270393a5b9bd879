//! Classes from the types of CityGML and CityJSON.

use super::words;
use crate::formats::model::{Feature, Surface};
use crate::scene::ModelClass as Class;

pub(super) fn of_feature(feature: &Feature) -> Option<Class> {
    let Some(kind) = feature.kind.as_deref() else {
        let is_shell =
            |it: &Surface| matches!(it.kind.as_deref(), Some("WallSurface" | "RoofSurface"));
        return feature.surfaces.iter().any(is_shell).then_some(Class::Building);
    };
    let described = || words::of_attributes(feature);
    // CityJSON marks the types of its extensions with a plus.
    Some(match kind.trim_start_matches('+') {
        kind if kind.starts_with("Bridge") => Class::Bridge,
        kind if kind.starts_with("Tunnel") => Class::Tunnel,
        kind if kind.ends_with("Building") || kind.ends_with("BuildingPart") => Class::Building,
        "CityFurniture" => Class::Furniture,
        "WaterBody" | "Waterway" => Class::Water,
        "Square" | "TransportSquare" => Class::Paving,
        "Road" | "Railway" | "Track" | "TransportationComplex" | "Section" | "Intersection" => {
            described().find(|&class| class == Class::Paving).unwrap_or(Class::Street)
        }
        kind if kind.contains("Relief") => Class::Terrain,
        "LandUse" => described().find(|&class| super::is_ground(class)).unwrap_or(Class::Terrain),
        "PlantCover" => {
            let wood = described().find_map(|class| match class {
                Class::ConiferousTree | Class::ConiferousWood => Some(Class::ConiferousWood),
                Class::DeciduousWood | Class::MixedWood => Some(class),
                _ => None,
            });
            wood.unwrap_or(Class::Grass)
        }
        "SolitaryVegetationObject" => {
            let kind = described().find_map(|class| match class {
                Class::ConiferousTree | Class::ConiferousWood => Some(Class::ConiferousTree),
                Class::Vegetation => Some(class),
                _ => None,
            });
            kind.unwrap_or(Class::DeciduousTree)
        }
        _ => Class::Generic,
    })
}

/// The class of one surface of a feature of this class.
pub(super) fn of_surface(surface: &Surface, class: Class) -> Class {
    match (class, surface.kind.as_deref()) {
        (Class::Street, Some("AuxiliaryTrafficArea")) => Class::Paving,
        _ => class,
    }
}

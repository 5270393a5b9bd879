//! The values of `type`, which scripts and people do not always spell as the standard does.

use serde::{Deserialize, Deserializer};

/// Those whose meaning matters: of documents, geometries, objects and surfaces.
const KEYWORDS: &str = "CityJSON CityJSONFeature \
    MultiPoint MultiLineString MultiSurface CompositeSurface Solid MultiSolid CompositeSolid \
    GeometryInstance \
    Building BuildingPart BuildingInstallation BuildingFurniture BuildingStorey BuildingRoom \
    BuildingUnit Bridge BridgePart BridgeInstallation BridgeRoom BridgeFurniture Tunnel TunnelPart \
    TunnelInstallation TunnelHollowSpace TunnelFurniture CityFurniture CityObjectGroup LandUse \
    PlantCover SolitaryVegetationObject TINRelief WaterBody Waterway Road Railway TransportSquare \
    RoofSurface GroundSurface WallSurface ClosureSurface Window Door TrafficArea \
    AuxiliaryTrafficArea";

/// As the standard spells it, or as it is if it is unknown.
pub(super) fn standard(word: &str) -> &str {
    let word = word.trim();
    KEYWORDS.split(' ').find(|keyword| keyword.eq_ignore_ascii_case(word)).unwrap_or(word)
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    String::deserialize(deserializer).map(|word| standard(&word).to_owned())
}

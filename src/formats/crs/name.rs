//! The many ways to write an EPSG code.

use std::ops::RangeInclusive;

/// The code in `EPSG:25832`, `25832`, `urn:ogc:def:crs:EPSG::25832`, `…/def/crs/EPSG/0/25832`,
/// `+init=epsg:25832`, an AdV name or a name of WGS84. Of a compound system, the first, which is
/// horizontal.
pub(super) fn epsg_code(text: &str) -> Option<u32> {
    let text = text.to_ascii_lowercase();
    let squeezed = text.replace([' ', ':', '_', '-'], "");
    if squeezed.ends_with("crs84") || squeezed.ends_with("crs84h") || squeezed == "wgs84" {
        return Some(4326);
    }
    if let Some((_, name)) = text.split_once("adv:crs:").or_else(|| text.split_once("/crs/adv/")) {
        return adv_code(name.split('*').next()?);
    }
    if text.contains("+proj=") {
        return None;
    }
    let Some((_, rest)) = text.split_once("epsg").or_else(|| text.split_once("esri")) else {
        return text.parse().ok();
    };
    codes(rest).next()?
}

/// The second code of a compound system, as in `EPSG:2263+6360`.
pub(super) fn vertical_code(text: &str) -> Option<u32> {
    codes(text.to_ascii_lowercase().split_once("epsg")?.1).nth(1)?
}

/// A version may stand before each code, and PROJ flags after the last.
fn codes(text: &str) -> impl Iterator<Item = Option<u32>> {
    let parts = text.split([',', '+', '&']);
    parts.map(|part| part.trim().rsplit([':', '/', '#', ' ', '_']).next()?.parse().ok())
}

/// The names of Germany's surveying authorities, as in `urn:adv:crs:ETRS89_UTM32*DE_DHHN2016_NH`.
fn adv_code(name: &str) -> Option<u32> {
    let zone = |prefix: &str| name.strip_prefix(prefix)?.split('_').next()?.parse::<u8>().ok();
    let in_zone = |prefix: &str, zones: RangeInclusive<u8>, first_code: u32| {
        let zone = zone(prefix).filter(|zone| zones.contains(zone))?;
        Some(first_code + u32::from(zone - zones.start()))
    };
    match name {
        "etrs89_lat-lon" | "etrs89_lat-lon-h" => Some(4258),
        _ => in_zone("etrs89_utm", 28..=38, 25828)
            .or_else(|| in_zone("de_dhdn_3gk", 2..=5, 31466))
            .or_else(|| in_zone("de_pd-83_3gk", 3..=4, 3396))
            .or_else(|| in_zone("de_rd-83_3gk", 4..=5, 3398))
            .or_else(|| in_zone("de_42-83_3gk", 3..=5, 2397)),
    }
}

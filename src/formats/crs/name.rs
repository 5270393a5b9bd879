//! The many ways to write an EPSG code.

/// The code in `EPSG:25832`, `25832`, `urn:ogc:def:crs:EPSG::25832`, `…/def/crs/EPSG/0/25832`,
/// `+init=epsg:25832` or a name of WGS84. Of a compound system, the first, which is horizontal.
pub(super) fn epsg_code(text: &str) -> Option<u32> {
    let text = text.to_ascii_lowercase();
    let squeezed = text.replace([' ', ':', '_', '-'], "");
    if squeezed.ends_with("crs84") || squeezed.ends_with("crs84h") || squeezed == "wgs84" {
        return Some(4326);
    }
    if text.contains("+proj=") {
        return None;
    }
    let Some((_, rest)) = text.split_once("epsg").or_else(|| text.split_once("esri")) else {
        return text.parse().ok();
    };
    // A version may stand before the code, and a vertical system or PROJ flags after it.
    let horizontal = rest.split([',', '+', '&']).next()?;
    horizontal.trim().rsplit([':', '/', '#', ' ', '_']).next()?.parse().ok()
}

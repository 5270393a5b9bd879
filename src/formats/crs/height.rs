//! The unit of heights, where a coordinate system states one.

use super::datum::parameter;

pub(crate) const FOOT_M: f64 = 0.3048;
pub(crate) const SURVEY_FOOT_M: f64 = 1200.0 / 3937.0;

/// The unit of the vertical system with this EPSG code. All but a few are in metres.
pub(crate) fn unit_of_code_m(code: u32) -> f64 {
    match code {
        5702 | 6360 | 8052 => SURVEY_FOOT_M,
        5754 | 6130..=6132 | 8050 | 8228 => FOOT_M,
        _ => 1.0,
    }
}

pub(super) fn unit_in_proj_m(definition: &str) -> Option<f64> {
    match parameter(definition, "vunits") {
        Some("m") => Some(1.0),
        Some("ft") => Some(FOOT_M),
        Some("us-ft") => Some(SURVEY_FOOT_M),
        _ => length(parameter(definition, "vto_meter")?),
    }
}

pub(super) fn unit_in_wkt_m(text: &str) -> Option<f64> {
    let text = text.to_ascii_uppercase().replace(char::is_whitespace, "");
    let start = ["VERTCS[", "VERT_CS[", "VERTCRS["].iter().find_map(|it| text.find(it))?;
    let (_, unit) = text[start..].split_once("UNIT[")?;
    length(unit.split_once("\",")?.1.split([',', ']']).next()?)
}

fn length(metres: &str) -> Option<f64> {
    metres.parse().ok().filter(|it: &f64| it.is_normal() && *it > 0.0)
}

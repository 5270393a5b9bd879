//! Coordinate reference systems, and the way from each to WGS84 and back.

mod datum;
mod definition;
pub(super) mod height;
mod name;
#[cfg(test)]
mod tests;
mod wkt;

use std::fmt::{self, Display};
use std::path::Path;
use std::sync::Arc;

use glam::DVec2;
use proj4rs::Proj;
use proj4rs::transform::transform;

use self::datum::{Shift, parameter};
use self::definition::Definition;
use super::warning::{Flaw, Warnings, excerpt};
use crate::error::Error;

const WGS84: &str = "+proj=longlat +datum=WGS84";
/// A world-wide grid may have cell centres or edges a little past a pole.
const POLE_SLACK_DEGREES: f64 = 1e-6;
const UTM_FALSE_EASTING_M: f64 = 500e3;
/// Further than any country stretches a transverse Mercator zone from its central meridian.
const ZONE_REACH_M: f64 = 1200e3;

pub(super) const ASSUMED_CRS: Flaw =
    Flaw { kind: "assumed-crs", meaning: "the coordinate system had to be assumed" };
const UNKNOWN_DATUM: Flaw = Flaw {
    kind: "unknown-datum",
    meaning: "the shift from the datum to WGS84 is unknown, so places may be hundreds of metres off",
};

/// What the coordinates of a file mean. They are always east first, as GIS files store them,
/// whatever order the system's authority gives. Errors are causes, to follow a file's name.
#[derive(Clone, Debug)]
pub(crate) struct Crs {
    /// What it was made from, which [`Crs::parse`] reads again.
    text: Arc<str>,
    system: Arc<System>,
}

#[derive(Debug)]
struct System {
    name: String,
    own: Proj,
    wgs84: Proj,
    /// For a geographic system: 1, or 0.9 for grads.
    degrees_per_unit: f64,
    shift: Shift,
    height_unit_m: Option<f64>,
    /// For a transverse Mercator zone, the easting of its central meridian.
    false_easting_m: Option<f64>,
}

impl Crs {
    /// Longitude and latitude as GPS gives them.
    pub fn wgs84() -> Self {
        Self::from_epsg(4326).expect("WGS84 is a valid system")
    }

    pub fn from_epsg(code: u32) -> Result<Self, String> {
        Self::new(Definition::of_codes(code, None)?)
    }

    /// Reads `EPSG:n`, an OGC URN or URL, `CRS84`, a PROJ string, or OGC or ESRI WKT.
    pub fn parse(text: &str) -> Result<Self, String> {
        Self::new(Definition::parse(text)?)
    }

    /// The system that a file names. Where that cannot be used, the scene's stands in for it.
    pub(super) fn named_in(
        path: &Path,
        text: &str,
        given: Option<&Self>,
        warnings: &mut Warnings,
    ) -> Result<Self, Error> {
        Self::parse(text).or_else(|cause| {
            let hint = "--crs can stand in for it";
            let given = given.ok_or_else(|| Error::in_file(path, format!("{cause}; {hint}")))?;
            warnings.add(ASSUMED_CRS, format_args!("{given} for {} ({cause})", path.display()));
            Ok(given.clone())
        })
    }

    fn new(definition: Definition) -> Result<Self, String> {
        let Definition { text, name, proj, degrees_per_unit, height_unit_m } = definition;
        let name = excerpt(&name);
        let read = |proj: &str| {
            Proj::from_proj_string(proj)
                .map_err(|cause| format!("the coordinate system {name} is not supported ({cause})"))
        };
        let proj = datum::without_grids(&proj);
        let (own, wgs84) = (read(&proj)?, read(WGS84)?);
        if own.is_geocent() || !own.has_inverse() || !own.has_forward() {
            return Err(format!("the coordinate system {name} is not one of a map"));
        }
        let shift = Shift::of(&proj, &own);
        let false_easting_m = match parameter(&proj, "proj") {
            Some("utm") => Some(UTM_FALSE_EASTING_M),
            Some("tmerc" | "etmerc") => parameter(&proj, "x_0").and_then(|it| it.parse().ok()),
            _ => None,
        };
        let system =
            System { name, own, wgs84, degrees_per_unit, shift, height_unit_m, false_easting_m };
        Ok(Self { text: text.into(), system: Arc::new(system) })
    }

    /// The text that [`Crs::parse`] makes this system from.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether coordinates are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.system.own.is_latlong()
    }

    /// Heights are in the unit of the plane, unless the system has a vertical one.
    pub fn metres_per_height_unit(&self) -> f64 {
        let of_plane = if self.is_geographic() { 1.0 } else { self.system.own.to_meter() };
        self.stated_height_unit_m().unwrap_or(of_plane)
    }

    /// The unit of its vertical system, if it has one.
    pub fn stated_height_unit_m(&self) -> Option<f64> {
        self.system.height_unit_m
    }

    /// Whether it is a zone of Japan's plane system. Those are written north first, and their
    /// values do not give that away.
    pub fn is_japanese_plane(&self) -> bool {
        let code = name::epsg_code(&self.text);
        matches!(code, Some(2443..=2461 | 6669..=6687 | 10162..=10174 | 30161..=30179))
    }

    /// Whether the values allow that `point` is east first.
    pub fn could_be_east_first(&self, point: DVec2) -> bool {
        let System { own, false_easting_m, .. } = &*self.system;
        let is_in_zone = |middle_m: f64| (point.x * own.to_meter() - middle_m).abs() < ZONE_REACH_M;
        false_easting_m.is_none_or(is_in_zone) && self.to_lon_lat(point).is_some()
    }

    /// Without a known shift, the datum is taken to be WGS84.
    pub fn is_datum_shift_unknown(&self) -> bool {
        self.system.shift == Shift::Unknown
    }

    /// Counts `file` if its datum shift is unknown.
    pub fn warn_of_unknown_datum(&self, file: impl Display, warnings: &mut Warnings) {
        if self.is_datum_shift_unknown() {
            warnings.add(UNKNOWN_DATUM, format_args!("{file} ({self})"));
        }
    }

    /// WGS84 degrees, or `None` for a point that is not on the Earth. Longitudes that are already
    /// in WGS84 stay as they are, also past 180°.
    pub fn to_lon_lat(&self, point: DVec2) -> Option<DVec2> {
        let System { own, wgs84, degrees_per_unit, .. } = &*self.system;
        let mut point = point.is_finite().then_some(point)?;
        if self.is_geographic() {
            point = on_earth(point * *degrees_per_unit)?;
            if self.is_on_wgs84_graticule() {
                return Some(point);
            }
            point = point.map(f64::to_radians);
        }
        on_earth(convert(own, wgs84, point)?.map(f64::to_degrees))
    }

    /// The inverse of [`Crs::to_lon_lat`]; `None` where the projection does not reach.
    #[allow(clippy::wrong_self_convention, reason = "the name mirrors `to_lon_lat`")]
    pub fn from_lon_lat(&self, lon_lat: DVec2) -> Option<DVec2> {
        let System { own, wgs84, degrees_per_unit, .. } = &*self.system;
        let lon_lat = on_earth(lon_lat)?;
        if self.is_on_wgs84_graticule() {
            return Some(lon_lat / *degrees_per_unit);
        }
        let point = convert(wgs84, own, lon_lat.map(f64::to_radians))?;
        Some(if self.is_geographic() {
            point.map(f64::to_degrees) / *degrees_per_unit
        } else {
            point
        })
    }

    /// Such coordinates pass through to the bit, so that files which share points still do.
    fn is_on_wgs84_graticule(&self) -> bool {
        let System { own, shift, .. } = &*self.system;
        own.is_latlong()
            && own.from_greenwich() == 0.0
            && own.is_normalized_axis()
            && *shift != Shift::Known
    }
}

impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

/// A short name, for messages.
impl Display for Crs {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.system.name)
    }
}

fn convert(from: &Proj, to: &Proj, point: DVec2) -> Option<DVec2> {
    let mut point = (point.x, point.y, 0.0);
    transform(from, to, &mut point).ok()?;
    Some(DVec2::new(point.0, point.1)).filter(|point| point.is_finite())
}

fn on_earth(lon_lat: DVec2) -> Option<DVec2> {
    (lon_lat.x.abs() <= 360.0 && lon_lat.y.abs() <= 90.0 + POLE_SLACK_DEGREES)
        .then(|| lon_lat.with_y(lon_lat.y.clamp(-90.0, 90.0)))
}

//! What every GIS vector format is read into: lines and polygons with attributes.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use glam::DVec2;
use rayon::prelude::*;

use super::crs::Crs;
use super::osm::Tags;
use super::warning::{Flaw, Warnings};
use crate::bounds::wrap_degrees;
use crate::error::{Error, Result};

pub(super) const BAD_GEOMETRY: Flaw = Flaw {
    kind: "bad-geometry",
    meaning: "features whose coordinates are unreadable or off the globe were skipped",
};
const POINT: Flaw = Flaw { kind: "point-feature", meaning: "points are not drawn" };

/// The features of one file. Once read, their points are WGS84 degrees.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layer {
    /// For a member of an archive, its name below the archive's path.
    pub path: PathBuf,
    pub features: Vec<Feature>,
    /// Whether the lines are journeys, and not a network.
    pub has_tracks: bool,
    pub warnings: Warnings,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Feature {
    /// Its place in the file, from 1.
    pub number: usize,
    /// The keys are in lower case, and no value is blank.
    pub attributes: Tags,
    pub geometry: Geometry,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Geometry {
    pub lines: Vec<Vec<DVec2>>,
    /// The rings of each. They may run either way, and need not repeat their first point.
    pub polygons: Vec<Vec<Vec<DVec2>>>,
    /// Whether there were points too, which are not kept.
    pub has_points: bool,
}

impl Geometry {
    pub fn points(&self) -> impl Iterator<Item = DVec2> {
        self.lines.iter().chain(self.polygons.iter().flatten()).flatten().copied()
    }

    /// Moves every point to WGS84, or gives the first that cannot be.
    fn place(&mut self, crs: &Crs) -> Option<DVec2> {
        for point in self.lines.iter_mut().chain(self.polygons.iter_mut().flatten()).flatten() {
            let Some(lon_lat) = crs.to_lon_lat(*point) else { return Some(*point) };
            *point = lon_lat.with_x(wrap_degrees(lon_lat.x));
        }
        None
    }
}

impl Layer {
    pub(super) fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), ..Self::default() }
    }

    pub fn points(&self) -> impl Iterator<Item = DVec2> {
        self.features.iter().flat_map(|feature| feature.geometry.points())
    }

    /// The file's name without its folders.
    pub fn name(&self) -> impl Display + use<'_> {
        self.path.file_name().unwrap_or_default().display()
    }

    /// Names a feature in a warning.
    pub fn label(&self, number: usize) -> String {
        format!("feature {number} of {}", self.name())
    }

    /// Keeps a feature if it has anything to draw.
    pub(super) fn push(&mut self, feature: Feature) {
        if feature.geometry.points().next().is_some() {
            self.features.push(feature);
        } else if feature.geometry.has_points {
            self.warnings.add(POINT, self.label(feature.number));
        }
    }

    pub(super) fn skip(&mut self, number: usize, cause: impl Display) {
        self.warnings.add(BAD_GEOMETRY, format!("{} ({cause})", self.label(number)));
    }

    /// Moves the features to WGS84 from `crs`, or takes them to be in it without one.
    ///
    /// A few features off the globe are their own fault. If most are, the system is wrong.
    pub(super) fn placed(mut self, crs: Option<&Crs>) -> Result<Self> {
        let system = crs.cloned().unwrap_or_else(Crs::wgs84);
        let strays: Vec<_> =
            self.features.par_iter_mut().map(|feature| feature.geometry.place(&system)).collect();
        if let Some(DVec2 { x, y }) = strays.iter().flatten().next()
            && strays.iter().flatten().count() * 2 > strays.len()
        {
            let cause = match crs {
                _ if system.is_geographic() && x.abs() <= 90.0 && y.abs() <= 180.0 => {
                    "have no valid latitude; the longitude must come first".into()
                }
                Some(crs) => format!("are not on the Earth in the coordinate system {crs}"),
                None => "are not longitude and latitude, and the file names no coordinate system; \
                         give it with --crs, as in --crs EPSG:25832"
                    .into(),
            };
            return Err(Error::in_file(
                &self.path,
                format!("coordinates such as {x}, {y} {cause}"),
            ));
        }
        for (feature, stray) in std::mem::take(&mut self.features).into_iter().zip(strays) {
            match stray {
                None => self.features.push(feature),
                Some(DVec2 { x, y }) => self.skip(feature.number, format_args!("{x}, {y}")),
            }
        }
        system.warn_of_unknown_datum(self.path.display(), &mut self.warnings);
        Ok(self)
    }
}

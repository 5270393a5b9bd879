//! Where a grid lies on the Earth.

use glam::{DAffine2, DVec2, UVec2};

use super::File;
use crate::error::Result;
use crate::formats::crs::Crs;

/// Without a coordinate system, cells larger than this are not taken for degrees.
const LARGEST_CELL_DEGREES: f64 = 0.25;

/// Maps pixels to WGS84 degrees and back. The first sample is at pixel (0, 0), and its cell
/// reaches half a pixel to each side.
#[derive(Clone, Debug)]
pub(crate) struct Placement {
    pub(super) crs: Crs,
    crs_from_pixel: DAffine2,
    pixel_from_crs: DAffine2,
    /// Longitudes are taken within 180° of this, so that a grid may run on past 180°.
    middle_x: f64,
}

impl Placement {
    pub fn new(crs: Crs, crs_from_pixel: DAffine2, size: UVec2) -> Self {
        let middle_x = crs_from_pixel.transform_point2((size.as_dvec2() - 1.0) / 2.0).x;
        Self { crs, crs_from_pixel, pixel_from_crs: crs_from_pixel.inverse(), middle_x }
    }

    /// The placement of a file's grid, in the system that it names itself, or else in that of
    /// its sidecars, of the scene, or in degrees if its coordinates look like degrees.
    pub(super) fn of(
        file: &File,
        own_crs: Option<Result<Crs>>,
        crs_from_pixel: DAffine2,
        size: UVec2,
    ) -> Result<Self> {
        if !crs_from_pixel.is_finite() || !crs_from_pixel.inverse().is_finite() {
            return Err(file.error("its cells have no size, or its position is not a number"));
        }
        let last = size.as_dvec2() - 1.0;
        let [first, middle, last] =
            [DVec2::ZERO, last / 2.0, last].map(|pixel| crs_from_pixel.transform_point2(pixel));
        let fits_degrees = [first, last].iter().all(|at| at.x.abs() <= 361.0 && at.y.abs() <= 91.0);
        let cell = crs_from_pixel.matrix2.determinant().abs().sqrt();
        let named = own_crs.or_else(|| file.sidecars.crs().transpose());
        let crs = match (named, &file.settings.crs) {
            (Some(Ok(crs)), _) => crs,
            (_, Some(crs)) => crs.clone(),
            (Some(Err(error)), None) => return Err(error),
            (None, None) if fits_degrees && cell <= LARGEST_CELL_DEGREES => Crs::wgs84(),
            (None, None) => {
                return Err(file.error(format!(
                    "it names no coordinate system, and cells of {cell} at ({}, {}) are not \
                     degrees; name one with `--crs`, such as `--crs EPSG:25832`",
                    first.x, first.y
                )));
            }
        };
        let is_possible = fits_degrees || !crs.is_geographic();
        let placement = Self::new(crs, crs_from_pixel, size);
        if !is_possible || placement.lon_lat((size.as_dvec2() - 1.0) / 2.0).is_none() {
            return Err(file.error(format!(
                "its middle, ({}, {}), is not on the Earth in its coordinate system; correct \
                 the file's system, or `--crs` if it names none",
                middle.x, middle.y
            )));
        }
        Ok(placement)
    }

    /// The same lattice, for a grid of `size` whose first sample is at this one's pixel `first`.
    pub fn moved(&self, first: DVec2, size: UVec2) -> Self {
        Self::new(self.crs.clone(), self.crs_from_pixel * DAffine2::from_translation(first), size)
    }

    pub fn crs(&self) -> &Crs {
        &self.crs
    }

    pub fn lon_lat(&self, pixel: DVec2) -> Option<DVec2> {
        let mut point = self.crs_from_pixel.transform_point2(pixel);
        if self.crs.is_geographic() {
            point = DVec2::new(near(point.x, 0.0), point.y.clamp(-90.0, 90.0));
        }
        self.crs.to_lon_lat(point)
    }

    pub fn pixel(&self, lon_lat: DVec2) -> Option<DVec2> {
        let mut point = self.crs.from_lon_lat(lon_lat)?;
        if self.crs.is_geographic() {
            point.x = near(point.x, self.middle_x);
        }
        Some(self.pixel_from_crs.transform_point2(point))
    }
}

/// The spelling of a longitude that is closest to another.
fn near(lon: f64, other: f64) -> f64 {
    lon - 360.0 * ((lon - other) / 360.0).round_ties_even()
}

//! A decoded image's numbers, before they are taken for heights or colours.

use bytemuck::pod_read_unaligned as read;
use glam::UVec2;
use rayon::prelude::*;

use super::{File, Placement, Raster, Rasters, colors, height_or_void};
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    U8,
    I8,
    U16,
    I16,
    F16,
    U32,
    I32,
    F32,
    F64,
}

impl Number {
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 | Self::F16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Meaning {
    /// Heights, greys or a sensor's channels.
    Measures,
    Rgb,
    Palette(Vec<[u8; 3]>),
}

pub(super) struct Bands {
    pub size: UVec2,
    pub count: usize,
    pub number: Number,
    /// Pixel after pixel, in this machine's byte order.
    pub bytes: Vec<u8>,
    pub meaning: Meaning,
    /// The band that holds opacity.
    pub alpha: Option<usize>,
    pub is_premultiplied: bool,
    pub nodata: Option<f32>,
    /// For each pixel, whether the file leaves it out. Empty if it leaves out none.
    pub missing: Vec<bool>,
    /// A stored number times the first, plus the second, is a height in metres.
    pub to_metres: [f32; 2],
}

impl Bands {
    pub fn new(size: UVec2, count: usize, number: Number, bytes: Vec<u8>) -> Self {
        Self {
            size,
            count,
            number,
            bytes,
            meaning: Meaning::Measures,
            alpha: None,
            is_premultiplied: false,
            nodata: None,
            missing: Vec::new(),
            to_metres: [1.0, 0.0],
        }
    }

    pub fn pixels(&self) -> usize {
        self.size.element_product() as usize
    }

    /// The number of bands, not counting opacity.
    pub fn channels(&self) -> usize {
        self.count - usize::from(self.alpha.is_some())
    }

    pub fn value(&self, pixel: usize, band: usize) -> f32 {
        let width = self.number.bytes();
        let bytes = &self.bytes[(pixel * self.count + band) * width..][..width];
        match self.number {
            Number::U8 => bytes[0].into(),
            Number::I8 => bytes[0].cast_signed().into(),
            Number::U16 => read::<u16>(bytes).into(),
            Number::I16 => read::<i16>(bytes).into(),
            Number::F16 => read::<half::f16>(bytes).into(),
            Number::U32 => read::<u32>(bytes) as f32,
            Number::I32 => read::<i32>(bytes) as f32,
            Number::F32 => read(bytes),
            Number::F64 => read::<f64>(bytes) as f32,
        }
    }

    /// Whether a pixel is left out, is transparent, or has no data in any of `bands`.
    pub fn is_void(&self, pixel: usize, bands: &[usize]) -> bool {
        let is_nodata = |value: f32| !value.is_finite() || Some(value) == self.nodata;
        self.missing.get(pixel) == Some(&true)
            || self.alpha.is_some_and(|band| self.value(pixel, band) == 0.0)
            || bands.iter().all(|&band| is_nodata(self.value(pixel, band)))
    }

    pub fn add_to(self, rasters: &mut Rasters, file: &File, placement: Placement) -> Result<()> {
        let (path, size) = (file.path.into(), self.size);
        if self.meaning == Meaning::Measures && self.channels() < 3 && self.number.bytes() > 1 {
            rasters.elevation.push(Raster { path, size, placement, samples: self.heights_m() });
        } else {
            let samples = colors::of(&self, &file.settings.rendition);
            let samples = samples.map_err(|cause| file.error(cause))?;
            rasters.imagery.push(Raster { path, size, placement, samples });
        }
        Ok(())
    }

    fn heights_m(&self) -> Vec<f32> {
        let [scale, offset_m] = self.to_metres;
        let height_m = |pixel| match self.value(pixel, 0) {
            _ if self.is_void(pixel, &[0]) => f32::NAN,
            -32768.0 | -32767.0 | -9999.0 => f32::NAN,
            stored => height_or_void(stored * scale + offset_m),
        };
        (0..self.pixels()).into_par_iter().map(height_m).collect()
    }
}

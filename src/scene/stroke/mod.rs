//! Stroke textures: the start, middle and end of one line, generated or read from an image.

mod media;
#[cfg(test)]
mod tests;

use std::fmt::{self, Debug};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use image::imageops::{self, FilterType};
use image::{GrayImage, Luma, Rgba};

use self::media::MEDIA;
use super::node::{Fault, Node, Parsed};
use super::option::{Choice, Context, Kind, OptionValue};
use super::style::{NameOrFile, load_image};
use crate::error::{Error, Result};

/// The columns of each of the three parts.
const PART_COLUMNS: u32 = 256;
const ROWS: u32 = 32;
const DEFAULT_MEDIUM: usize = 1;

/// A loaded picture of a stroke that is cheap to clone and to compare with its clones.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct StrokeTexture(Arc<Loaded>);

#[derive(PartialEq, Eq)]
struct Loaded {
    /// The built-in name, or the path as it was given.
    name: String,
    file: Option<PathBuf>,
    image: GrayImage,
}

impl StrokeTexture {
    /// The length, in stroke widths, at which the start and the end look right.
    pub const END_WIDTHS: f32 = 6.0;
    /// The length, in stroke widths, at which one repeat of the middle looks right.
    pub const REPEAT_WIDTHS: f32 = 40.0;

    /// Ink coverage, 255 being full, in 768 x 32 texels.
    ///
    /// The left third is the stroke's start, the middle third repeats and the right third is its
    /// end. y runs across the stroke, whose nominal width is the middle half of the rows. The first
    /// and the last row are clear.
    pub fn image(&self) -> &GrayImage {
        &self.0.image
    }

    fn new(name: &str, file: Option<PathBuf>, mut image: GrayImage) -> Self {
        for x in 0..image.width() {
            image.put_pixel(x, 0, Luma([0]));
            image.put_pixel(x, ROWS - 1, Luma([0]));
        }
        Self(Arc::new(Loaded { name: name.to_owned(), file, image }))
    }

    fn built_in(index: usize) -> Self {
        static DRAWN: [OnceLock<StrokeTexture>; MEDIA.len()] = [const { OnceLock::new() }; _];
        let medium = MEDIA[index];
        DRAWN[index].get_or_init(|| Self::new(medium.name, None, medium.draw())).clone()
    }

    fn load(name: &str, path: &Path) -> Result<Self> {
        let scan = load_image(path)?;
        // Before resampling, so that the colour of clear pixels cannot leak into the ink.
        let ink = GrayImage::from_fn(scan.width(), scan.height(), |x, y| coverage(scan[(x, y)]));
        let ink = imageops::resize(&ink, 3 * PART_COLUMNS, ROWS, FilterType::Triangle);
        let texture = Self::new(name, Some(path.to_owned()), ink);
        if texture.image().iter().all(|coverage| *coverage == 0) {
            let cause = "this image has no ink; draw the stroke dark, on white or on transparent";
            return Err(Error::in_file(path, cause));
        }
        Ok(texture)
    }
}

/// Darkness times alpha.
fn coverage(Rgba([red, green, blue, alpha]): Rgba<u8>) -> Luma<u8> {
    let luma = 0.2126 * f32::from(red) + 0.7152 * f32::from(green) + 0.0722 * f32::from(blue);
    Luma([((1.0 - luma / 255.0) * f32::from(alpha)).round() as u8])
}

impl Default for StrokeTexture {
    fn default() -> Self {
        Self::built_in(DEFAULT_MEDIUM)
    }
}

impl Debug for StrokeTexture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "StrokeTexture({})", self.0.name)
    }
}

impl OptionValue for StrokeTexture {
    const KIND: Kind = Kind::Style;

    fn choices() -> Vec<Choice> {
        MEDIA.map(|medium| Choice { name: medium.name, doc: medium.doc }).into()
    }

    fn read(node: &Node, context: &Context) -> Parsed<Self> {
        match NameOrFile::read(node, context, "texture", &MEDIA.map(|medium| medium.name))? {
            NameOrFile::Name(index) => Ok(Self::built_in(index)),
            NameOrFile::File(path) => Self::load(node.text().unwrap_or_default(), &path)
                .map_err(|error| Fault { line: node.line, error }),
        }
    }

    fn to_json(&self) -> serde_json::Value {
        self.0.name.as_str().into()
    }

    fn files(&self) -> Vec<PathBuf> {
        self.0.file.iter().cloned().collect()
    }
}

//! The images that are laid along roads.

use std::fmt::{self, Debug};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Limits, RgbaImage};

use super::pattern::PATTERNS;
use super::source::NameOrFile;
use crate::error::{Error, Result};
use crate::scene::Color;
use crate::scene::node::{Fault, Node, Parsed};
use crate::scene::option::Context;

const MAX_SIDE_PX: u32 = 2048;

/// An image that is laid over a road's main colour.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Texture {
    /// sRGB with straight alpha. x runs along one period, and y from the centre line (the top row)
    /// to the edge of the fill (the bottom row).
    pub image: RgbaImage,
}

impl Debug for Texture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Texture({}x{})", self.image.width(), self.image.height())
    }
}

/// The textures of one style. Each is made once, so classes that name the same one share it.
pub(super) struct Textures<'a> {
    folder: &'a Path,
    ground: Color,
    made: Vec<(String, Arc<Texture>)>,
    pub files: Vec<PathBuf>,
}

impl<'a> Textures<'a> {
    pub fn new(folder: &'a Path, ground: Color) -> Self {
        Self { folder, ground, made: Vec::new(), files: Vec::new() }
    }

    pub fn read(&mut self, node: &Node) -> Parsed<Arc<Texture>> {
        if let Some((_, made)) = self.made.iter().find(|(name, _)| node.text() == Some(name)) {
            return Ok(made.clone());
        }
        let context = Context { folder: Some(self.folder), range: None };
        let image = match NameOrFile::read(node, &context, "texture", &PATTERNS.map(|p| p.name))? {
            NameOrFile::Name(index) => PATTERNS[index].draw(self.ground),
            NameOrFile::File(path) => {
                let image = load_image(&path).map_err(|error| Fault { line: node.line, error })?;
                self.files.push(path);
                image
            }
        };
        let texture = Arc::new(Texture { image });
        self.made.push((node.text().unwrap_or_default().to_owned(), texture.clone()));
        Ok(texture)
    }
}

/// Reads a texture of any kind from a PNG or a JPEG.
pub(in crate::scene) fn load_image(path: &Path) -> Result<RgbaImage> {
    let decode = || {
        let mut limits = Limits::default();
        limits.max_image_width = Some(MAX_SIDE_PX);
        limits.max_image_height = Some(MAX_SIDE_PX);
        let mut reader = ImageReader::open(path)?.with_guessed_format()?;
        reader.limits(limits);
        let mut decoder = reader.into_decoder()?;
        // A photo may be stored on its side, and image viewers show it turned.
        let orientation = decoder.orientation()?;
        let mut image = DynamicImage::from_decoder(decoder)?;
        image.apply_orientation(orientation);
        Ok(image.into_rgba8())
    };
    decode().map_err(|error| match error {
        ImageError::Limits(_) => {
            Error::in_file(path, format!("a texture has at most {MAX_SIDE_PX} pixels a side"))
        }
        ImageError::Unsupported(cause) => {
            Error::in_file(path, format!("a texture must be a PNG or a JPEG: {cause}"))
        }
        error => Error::in_file(path, error),
    })
}

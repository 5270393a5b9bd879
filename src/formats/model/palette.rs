//! The materials that surfaces use, each once, and the images that they need.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use image::RgbaImage;

use super::Material;
use super::files::{Files, file_name};
use super::textures::{self, Encoded};
use crate::formats::warning::{Flaw, Warnings};

const MISSING_TEXTURE: Flaw = Flaw {
    kind: "missing-texture",
    meaning: "textures that are missing or unreadable were left out",
};

/// A material whose image is not yet loaded.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Paint {
    pub name: Arc<str>,
    pub color: Option<[u8; 3]>,
    pub texture: Option<Texture>,
    /// Whether the colour multiplies the image. If not, it only stands in for a missing one.
    pub is_tint: bool,
    pub is_double_sided: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Texture {
    /// As the model spells its path.
    File(Arc<str>),
    /// From [`Palette::embed`].
    Embedded(usize),
}

#[derive(Default)]
pub(super) struct Palette {
    paints: Numbering<Paint>,
    /// The name of each, and its bytes or why there are none.
    embedded: Vec<(String, Result<Vec<u8>, String>)>,
}

/// Numbers values in the order in which they first come.
struct Numbering<T> {
    values: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}

/// From three channels between 0 and 1 that are already in sRGB.
pub(super) fn color(channels: &[f64]) -> Option<[u8; 3]> {
    Some(channels.first_chunk()?.map(|channel| (channel * 255.0).round() as u8))
}

impl Palette {
    /// `None` for a paint that says nothing.
    pub fn material(&mut self, paint: Paint) -> Option<u32> {
        (paint != Paint::default()).then(|| self.paints.number(paint))
    }

    pub fn embed(&mut self, name: String, bytes: Result<Vec<u8>, String>) -> Texture {
        self.embedded.push((name, bytes));
        Texture::Embedded(self.embedded.len() - 1)
    }

    pub fn finish(
        self,
        files: &mut Files,
        warnings: &mut Warnings,
    ) -> (Vec<Material>, Vec<Arc<RgbaImage>>) {
        let name_of = |texture: &Texture| match texture {
            Texture::File(name) => name.to_string(),
            Texture::Embedded(index) => self.embedded[*index].0.clone(),
        };
        // Two spellings may lead to one file.
        let mut sources = Numbering::default();
        let mut source_of = HashMap::new();
        let mut names = Vec::new();
        for texture in self.paints.values.iter().filter_map(|paint| paint.texture.as_ref()) {
            source_of.entry(texture).or_insert_with(|| {
                let source = match texture {
                    Texture::File(name) => files.find(name).map(Encoded::File).ok_or("not found"),
                    Texture::Embedded(index) => {
                        self.embedded[*index].1.as_deref().map(Encoded::Bytes).map_err(|it| &**it)
                    }
                };
                let name = name_of(texture);
                let warn = |cause| warnings.add(MISSING_TEXTURE, format_args!("{name} ({cause})"));
                let number = sources.number(source.map_err(warn).ok()?);
                names.resize(sources.values.len(), name);
                Some(number as usize)
            });
        }
        let mut images = Vec::new();
        let mut image_of = Vec::new();
        for (image, name) in textures::decode(&sources.values, warnings).into_iter().zip(names) {
            image_of.push(image.is_ok().then_some(images.len() as u32));
            match image {
                Ok(image) => images.push(Arc::new(image)),
                Err(cause) => warnings.add(MISSING_TEXTURE, format_args!("{name} ({cause})")),
            }
        }
        let material = |paint: &Paint| {
            let texture = paint.texture.as_ref();
            let image = texture.and_then(|texture| image_of[source_of[texture]?]);
            Material {
                name: paint.name.to_string(),
                color: paint.color.filter(|_| paint.is_tint || image.is_none()),
                image,
                image_name: texture.map(|texture| file_name(&name_of(texture)).to_owned()),
                is_double_sided: paint.is_double_sided,
            }
        };
        (self.paints.values.iter().map(material).collect(), images)
    }
}

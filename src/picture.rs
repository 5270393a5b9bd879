//! Finished images.

use std::path::Path;

use image::ImageEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::gpu::{Format, ImageDesc};
use crate::output::write_atomically;
use crate::srgb::{linear_from_srgb, srgb_from_linear, to_byte};

/// 2 GiB of RGBA, which is held in memory whole.
pub(crate) const MAX_PIXELS: u64 = 1 << 29;

/// An image in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Four bytes a pixel, row by row from the top: sRGB, with straight alpha.
    pub rgba: Vec<u8>,
}

impl Picture {
    /// The picture as the bytes of a PNG file.
    pub fn encode_png(&self) -> Result<Vec<u8>> {
        puffin::profile_function!();
        if self.rgba.len() as u64 != 4 * u64::from(self.width) * u64::from(self.height) {
            return Err(Error::new("a picture's bytes do not match its size"));
        }
        let mut png = Vec::new();
        PngEncoder::new_with_quality(&mut png, CompressionType::Default, FilterType::Adaptive)
            .write_image(&self.rgba, self.width, self.height, image::ExtendedColorType::Rgba8)
            .map_err(|cause| Error::new(format!("cannot encode a PNG: {cause}")))?;
        Ok(png)
    }

    /// Writes a PNG file, atomically.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_atomically(path.as_ref(), &self.encode_png()?)
    }

    /// One picture for each layer of an image read back from the GPU. Colour is unpremultiplied,
    /// and any other format shows its first channel as grey, with 0 black and 1 white.
    pub(crate) fn from_layers(desc: ImageDesc, texels: &[u8]) -> Vec<Self> {
        let [width, height] = desc.size_px;
        let grey = |value: f32| [to_byte(value), to_byte(value), to_byte(value), u8::MAX];
        let pixel = |texel: &[u8]| match (desc.format, texel) {
            (Format::R8Unorm, &[value]) | (Format::R16Unorm, &[_, value]) => {
                grey(f32::from(value) / 255.0)
            }
            (Format::Depth32Float | Format::R32Float | Format::Rgba32Float, _) => {
                grey(bytemuck::pod_read_unaligned(&texel[..4]))
            }
            (Format::Rgba16Float, _) => {
                grey(bytemuck::pod_read_unaligned::<half::f16>(&texel[..2]).to_f32())
            }
            _ => grey(f32::from(texel[0]) / 255.0),
        };
        let picture = |layer: &[u8]| {
            let pixels: Vec<_> = if desc.format == Format::Rgba8Srgb {
                layer.as_chunks().0.par_iter().copied().map(unpremultiply).collect()
            } else {
                layer.chunks_exact(desc.format.texel_bytes() as usize).map(pixel).collect()
            };
            Self { width, height, rgba: pixels.into_flattened() }
        };
        texels.chunks_exact(texels.len() / desc.layers() as usize).map(picture).collect()
    }
}

fn unpremultiply(texel: [u8; 4]) -> [u8; 4] {
    match texel[3] {
        0 => [0; 4],
        u8::MAX => texel,
        _ => {
            let color = linear_from_srgb(texel);
            srgb_from_linear((color.truncate() / color.w).extend(color.w))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_transparent_white_comes_back_white() {
        let desc = ImageDesc::new([2, 1], Format::Rgba8Srgb);
        let pictures = Picture::from_layers(desc, &[188, 188, 188, 128, 9, 9, 9, 0]);
        assert_eq!(pictures[0].rgba, [255, 255, 255, 128, 0, 0, 0, 0]);
    }
}

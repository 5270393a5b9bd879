//! The base colour of glTF's materials, and its texture.

use glam::{DAffine2, DVec2, DVec3};
use serde::Deserialize;
use serde_json::Value;

use super::data::{Data, inline_bytes};
use super::schema::{Document, Resource};
use crate::formats::model::draft::Draft;
use crate::formats::model::palette::{Paint, Texture, color};
use crate::srgb;

#[derive(Default)]
pub(super) struct Look {
    pub paint: Paint,
    /// In linear light.
    factor: Option<DVec3>,
    /// The attribute with the texture coordinates.
    pub uv_attribute: String,
    pub uv_transform: DAffine2,
}

impl Look {
    /// One for each material of the file.
    pub fn all(document: &Document, data: &Data, draft: &mut Draft) -> Vec<Self> {
        let images = document.images.iter().enumerate();
        let images: Vec<_> = images.map(|(index, it)| image(index, it, data, draft)).collect();
        let texture = |info: &Value| {
            let texture = document.textures.get(member::<usize>(info, "index")?)?;
            // WebP and KTX2 images are named in extensions. They end as a warning.
            let others = texture["extensions"].as_object().into_iter().flat_map(|it| it.values());
            let index = [texture].into_iter().chain(others).find_map(|it| member(it, "source"))?;
            images.get::<usize>(index).cloned()
        };
        document.materials.iter().map(|material| Self::of(material, texture)).collect()
    }

    fn of(material: &Value, texture: impl Fn(&Value) -> Option<Texture>) -> Self {
        let (model, factor_key, texture_key) =
            match material["extensions"].get("KHR_materials_pbrSpecularGlossiness") {
                Some(model) => (model, "diffuseFactor", "diffuseTexture"),
                None => (&material["pbrMetallicRoughness"], "baseColorFactor", "baseColorTexture"),
            };
        let factor = member::<[f64; 4]>(model, factor_key).map(|it| DVec3::from_slice(&it));
        let info = &model[texture_key];
        let transform = &info["extensions"]["KHR_texture_transform"];
        let set = member(transform, "texCoord").or(member(info, "texCoord")).unwrap_or(0_u32);
        Self {
            paint: Paint {
                name: material["name"].as_str().unwrap_or_default().into(),
                color: factor.and_then(srgb_from_linear),
                texture: texture(info),
                is_tint: true,
                is_double_sided: material["doubleSided"] == true,
            },
            factor,
            uv_attribute: format!("TEXCOORD_{set}"),
            uv_transform: DAffine2::from_scale_angle_translation(
                member::<[f64; 2]>(transform, "scale").map_or(DVec2::ONE, DVec2::from),
                // It is counter-clockwise on the image, where v points down.
                -member::<f64>(transform, "rotation").unwrap_or(0.0),
                member::<[f64; 2]>(transform, "offset").map_or(DVec2::ZERO, DVec2::from),
            ),
        }
    }

    /// The colour where the vertices have one too, in linear light.
    pub fn tinted(&self, vertex_color: DVec3) -> Option<[u8; 3]> {
        srgb_from_linear(self.factor.unwrap_or(DVec3::ONE) * vertex_color)
    }
}

pub(super) fn member<'a, T: Deserialize<'a>>(object: &'a Value, key: &str) -> Option<T> {
    T::deserialize(object.get(key)?).ok()
}

fn image(index: usize, image: &Resource, data: &Data, draft: &mut Draft) -> Texture {
    let bytes = match (&image.uri, image.buffer_view) {
        (Some(uri), _) => match inline_bytes(uri) {
            Some(bytes) => bytes,
            None => return Texture::File(uri.as_str().into()),
        },
        (None, Some(view)) => data.view(view).map(<[u8]>::to_vec),
        (None, None) => Err("it has no data".into()),
    };
    draft.palette.embed(image.name.clone().unwrap_or_else(|| format!("image {index}")), bytes)
}

fn srgb_from_linear(linear: DVec3) -> Option<[u8; 3]> {
    color(&linear.to_array().map(|value| srgb::encode(value as f32).into()))
}

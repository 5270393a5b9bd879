//! CityGML's materials and textures, which name the surfaces that they are for.

use std::collections::{HashMap, HashSet};

use glam::{DMat2, DVec2, DVec3, DVec4, Vec2, Vec3Swizzles};

use super::points::{numbers, points};
use super::tree::{Element, Tree};
use crate::formats::companion::{self, MOST_SIDECAR_BYTES};
use crate::formats::model::draft::{DANGLING, Draft, uv_from_bottom};
use crate::formats::model::frame::Frame;
use crate::formats::model::palette::{Paint, Texture, color};
use crate::formats::model::textures::Encoded;
use crate::formats::text;

const DEFAULT_DIFFUSE: [f64; 3] = [0.8; 3];
/// Words in the names of themes that show a city as it looks, and not its heat loss or noise.
const VISUAL_THEMES: [&str; 3] = ["rgb", "visual", "photo"];

/// By the index of the element that each is for.
#[derive(Default)]
pub(super) struct Appearances<'a> {
    materials: HashMap<u32, Paint>,
    /// For rings: the image, and the text of the coordinates.
    listed: HashMap<u32, (&'a str, &'a str)>,
    projected: HashMap<u32, (&'a str, Projection)>,
    two_sided: HashSet<u32>,
}

#[derive(Clone, Copy)]
enum Projection {
    /// The rows of `worldToTexture`.
    Camera([DVec4; 3]),
    /// From above. `origin` is the middle of the first pixel.
    Plan { origin: DVec3, is_east_first: bool, pixel_from_offset: DMat2, size_px: DVec2 },
}

impl Projection {
    fn uv(self, point: DVec3, frame: &Frame) -> Vec2 {
        match self {
            Self::Camera(rows) => {
                let [s, t, q] = rows.map(|row| row.dot(point.extend(1.0)));
                uv_from_bottom(DVec2::new(s, t) / q)
            }
            Self::Plan { origin, is_east_first, pixel_from_offset, size_px } => {
                let origin = if is_east_first { origin } else { frame.swapped(origin) };
                let pixel = pixel_from_offset * (frame.swapped(point) - origin).xy();
                ((pixel + 0.5) / size_px).as_vec2()
            }
        }
    }
}

impl<'a> Appearances<'a> {
    /// Where several are for one surface, the first wins: front before back, visual themes first.
    pub fn gather(tree: &'a Tree, draft: &mut Draft) -> Self {
        let is_back = |data: Element| data.child("isFront").is_some_and(is_false);
        let mut all = Vec::new();
        for appearance in tree.elements().filter(|it| it.name() == "Appearance") {
            let theme = appearance.child("theme").map_or("", Element::text).to_lowercase();
            let is_visual = VISUAL_THEMES.iter().any(|word| theme.contains(word));
            let data = appearance.children().flat_map(Element::children);
            all.extend(data.map(|data| ((is_back(data), !is_visual), data)));
        }
        all.sort_by_key(|(rank, _)| *rank);
        let mut found = Self::default();
        for ((is_back, _), data) in all {
            let image = data.child("imageURI").map_or("", Element::text);
            let plan = (data.name() == "GeoreferencedTexture").then(|| plan(data, image, draft));
            let paint = (data.name() == "X3DMaterial").then(|| paint(data));
            for link in data.subtree().filter(|it| it.name() == "target") {
                let uri = link.attribute("uri").or(link.attribute("href")).unwrap_or(link.text());
                let Some(target) = link.resolve(uri) else {
                    draft.warn(DANGLING, uri);
                    continue;
                };
                if is_back {
                    found.two_sided.insert(target.index);
                }
                if let Some(paint) = &paint {
                    found.materials.entry(target.index).or_insert_with(|| paint.clone());
                } else if let Some(plan) = plan {
                    found.projected.entry(target.index).or_insert((image, plan));
                } else {
                    found.add_parameters(link, target, image);
                }
            }
        }
        found
    }

    /// Version 2 has the parameters inside the `link`, and version 3 beside it.
    fn add_parameters(&mut self, link: Element<'a>, target: Element, image: &'a str) {
        let association = link.lineage().nth(1).filter(|it| it.name() == "TextureAssociation");
        let parameters = association.unwrap_or(link).subtree();
        let named = |name: &'static str| parameters.clone().filter(move |it| it.name() == name);
        let mut ring_links = named("ring").map(Element::text);
        let mut own_rings = target.subtree().filter(|it| it.name() == "LinearRing");
        for list in named("textureCoordinates") {
            let ring = list.attribute("ring").or_else(|| ring_links.next());
            if let Some(ring) = ring.and_then(|ring| target.resolve(ring)).or(own_rings.next()) {
                self.listed.entry(ring.index).or_insert((image, list.text()));
            }
        }
        let matrix = named("worldToTexture").find_map(|it| numbers(it.text()).ok());
        if let Some(matrix) = matrix.filter(|matrix| matrix.len() == 12) {
            let rows = [0, 4, 8].map(|start| DVec4::from_slice(&matrix[start..]));
            self.projected.entry(target.index).or_insert((image, Projection::Camera(rows)));
        }
    }

    /// The paint and texture coordinates of a polygon, or the paint alone as the error if they do
    /// not fit. `owners` are the polygon and what it is part of, from the inside out.
    pub fn of(
        &self,
        owners: &[u32],
        rings: &[(u32, Vec<DVec3>)],
        frame: &Frame,
    ) -> Result<(Paint, Vec<Vec2>), Paint> {
        let mut paint = innermost(&self.materials, owners).cloned().unwrap_or_default();
        paint.is_double_sided = owners.iter().any(|owner| self.two_sided.contains(owner));
        let (image, uvs) = if let Some((image, _)) = self.listed.get(&rings[0].0) {
            let uvs = rings.iter().map(|(ring, points)| self.listed_uvs(*ring, points.len()));
            let Some(uvs) = uvs.collect::<Option<Vec<_>>>() else { return Err(paint) };
            (image, uvs.concat())
        } else if let Some((image, projection)) = innermost(&self.projected, owners) {
            let points = rings.iter().flat_map(|(_, points)| points);
            let uvs: Vec<_> = points.map(|point| projection.uv(*point, frame)).collect();
            if !uvs.iter().all(|uv| uv.is_finite()) {
                return Err(paint);
            }
            (image, uvs)
        } else {
            return Ok((paint, Vec::new()));
        };
        Ok((Paint { texture: Some(Texture::File((*image).into())), ..paint }, uvs))
    }

    /// Writers differ on whether the first pair is repeated at the end.
    fn listed_uvs(&self, ring: u32, count: usize) -> Option<Vec<Vec2>> {
        let numbers = numbers(self.listed.get(&ring)?.1).ok()?;
        let pairs = numbers.as_chunks().0;
        let uvs = pairs.iter().cycle().take(count).map(|&pair| uv_from_bottom(pair.into()));
        (!pairs.is_empty() && pairs.len().abs_diff(count) <= 1).then(|| uvs.collect())
    }
}

fn innermost<'a, T>(table: &'a HashMap<u32, T>, owners: &[u32]) -> Option<&'a T> {
    owners.iter().find_map(|owner| table.get(owner))
}

fn is_false(flag: Element) -> bool {
    matches!(flag.text(), "false" | "0")
}

fn paint(material: Element) -> Paint {
    let diffuse = material.child("diffuseColor").and_then(|it| numbers(it.text()).ok());
    Paint {
        name: material.child("name").map_or("", Element::text).into(),
        color: color(diffuse.as_deref().unwrap_or(&DEFAULT_DIFFUSE)),
        ..Paint::default()
    }
}

/// Without a place, the coordinates that it gives are not finite.
fn plan(texture: Element, image: &str, draft: &mut Draft) -> Projection {
    let inline = || {
        let origin = *points(texture.child("referencePoint")?).ok()?.first()?;
        let rows = numbers(texture.child("orientation")?.text()).ok()?;
        Some((origin, false, DMat2::from_cols_array(rows.first_chunk()?).transpose()))
    };
    let (stem, extension) = image.rsplit_once('.').unwrap_or((image, ""));
    let ends = extension.chars().take(1).chain(extension.chars().last());
    let extensions = [ends.chain(['w']).collect(), format!("{extension}w"), "wld".to_owned()];
    let world_file = extensions.iter().find_map(|extension| {
        let path = draft.files.find(&format!("{stem}.{extension}"))?;
        let text = text::lenient(&companion::read(&path, MOST_SIDECAR_BYTES).ok()?);
        let [a, d, b, e, x, y] = *numbers(&text).ok()?.first_chunk()?;
        Some((DVec3::new(x, y, 0.0), true, DMat2::from_cols_array(&[a, d, b, e])))
    });
    let place = match texture.child("preferWorldFile").is_some_and(is_false) {
        true => inline().or(world_file),
        false => world_file.or_else(inline),
    };
    let (origin, is_east_first, offset_from_pixel) =
        place.unwrap_or((DVec3::NAN, true, DMat2::IDENTITY));
    // A missing image is reported when the images are loaded.
    let size = draft.files.find(image).and_then(|path| Encoded::File(path).size_px());
    let size_px =
        size.map_or(DVec2::ONE, |(width, height)| DVec2::new(width.into(), height.into()));
    Projection::Plan {
        origin,
        is_east_first,
        pixel_from_offset: offset_from_pixel.inverse(),
        size_px,
    }
}

//! The nested lists of a CityJSON geometry become polygons.

use std::sync::Arc;

use glam::{DMat4, DVec3, Vec2};
use serde_json::Value;

use super::keywords::standard;
use super::schema::{Appearance, Geometry, Templates, parsed};
use crate::formats::json::scalar;
use crate::formats::model::draft::{BAD_UVS, Draft, Outcome, Polygon, uv_from_bottom};
use crate::formats::model::frame::Frame;
use crate::formats::model::level::{Level, Role};
use crate::formats::model::palette::{Paint, Texture, color};

/// What the indices of one document's geometries refer to.
pub(super) struct Scope<'a> {
    pub vertices: Vec<DVec3>,
    pub appearance: &'a Appearance,
    /// That of the first line of a sequence, where the templates are.
    pub shared_appearance: &'a Appearance,
    pub templates: Option<&'a Templates<'a>>,
    pub frame: &'a Frame,
}

/// The same place in the four lists that are nested alike.
#[derive(Clone, Copy)]
struct Place<'a> {
    boundaries: &'a Value,
    semantics: &'a Value,
    material: &'a Value,
    texture: &'a Value,
}

impl<'a> Place<'a> {
    fn items(self) -> Outcome<impl Iterator<Item = Self>> {
        Ok(list(self.boundaries)?.iter().enumerate().map(move |(index, boundaries)| Self {
            boundaries,
            semantics: &self.semantics[index],
            // One material may be given for the whole geometry.
            material: if self.material.is_number() { self.material } else { &self.material[index] },
            texture: &self.texture[index],
        }))
    }

    /// Collects the polygons that are `depth` lists down.
    fn polygons(self, depth: usize, polygons: &mut Vec<Self>) -> Outcome<()> {
        // A solid's shells after the first are cavities.
        const SOLID_DEPTH: usize = 2;
        if depth == 0 {
            polygons.push(self);
            return Ok(());
        }
        let count = if depth == SOLID_DEPTH { 1 } else { usize::MAX };
        self.items()?.take(count).try_for_each(|item| item.polygons(depth - 1, polygons))
    }
}

impl Scope<'_> {
    /// `None` for points and lines.
    pub fn level(&self, geometry: &Geometry) -> Option<Level> {
        let shape = self.template(geometry).map_or(geometry, |(template, _)| template);
        let level = scalar(&shape.lod).and_then(|text| Level::parse(&text)).unwrap_or_default();
        (!matches!(shape.kind.as_str(), "MultiPoint" | "MultiLineString")).then_some(level)
    }

    /// Adds a geometry of feature `id`. `kind` is for surfaces without semantics.
    pub fn add(
        &self,
        geometry: &Geometry,
        id: &str,
        kind: Option<&str>,
        draft: &mut Draft,
    ) -> Outcome<()> {
        if geometry.kind != "GeometryInstance" {
            let point = |index: &Value| item(&self.vertices, index).copied();
            let shape = Shape { geometry, appearance: self.appearance, is_reversed: false };
            return self.add_shape(shape, &point, id, kind, draft);
        }
        let (template, vertices) = self.template(geometry).ok_or("its template is missing")?;
        let anchor = item(&self.vertices, &parsed(geometry.boundaries)[0]);
        let anchor = *anchor.ok_or("its reference point is missing")?;
        let rows = geometry.transformation_matrix.as_deref();
        let matrix = rows.map_or(DMat4::IDENTITY, |rows| DMat4::from_cols_array(rows).transpose());
        let point = |index: &Value| {
            let offset = matrix * DVec3::from(*item(vertices, index)?).extend(1.0);
            Some(self.frame.beside(anchor, offset.truncate()))
        };
        let is_reversed = matrix.determinant() < 0.0;
        let shape = Shape { geometry: template, appearance: self.shared_appearance, is_reversed };
        self.add_shape(shape, &point, id, kind, draft)
    }

    fn template(&self, instance: &Geometry) -> Option<(&Geometry<'_>, &[[f64; 3]])> {
        let Templates { templates, vertices } = self.templates?;
        Some((item(templates, &instance.template)?, vertices))
    }

    fn add_shape(
        &self,
        Shape { geometry, appearance, is_reversed }: Shape,
        point: &dyn Fn(&Value) -> Option<DVec3>,
        id: &str,
        plain_kind: Option<&str>,
        draft: &mut Draft,
    ) -> Outcome<()> {
        let depth = match geometry.kind.as_str() {
            "MultiSurface" | "CompositeSurface" => 1,
            "Solid" => 2,
            "MultiSolid" | "CompositeSolid" => 3,
            other => return Err(format!("{other} is no type of geometry")),
        };
        let [boundaries, semantics, materials, textures] =
            [geometry.boundaries, geometry.semantics, geometry.material, geometry.texture]
                .map(parsed);
        let shared = self.shared_appearance;
        let material = theme(&materials, shared.default_theme_material.as_deref());
        let whole = Place {
            boundaries: &boundaries,
            semantics: &semantics["values"],
            material: material.get("value").unwrap_or(&material["values"]),
            texture: &theme(&textures, shared.default_theme_texture.as_deref())["values"],
        };
        let kinds = semantics["surfaces"].as_array().into_iter().flatten();
        let kinds: Vec<_> =
            kinds.map(|it| it["type"].as_str().map(standard).map(Arc::<str>::from)).collect();
        let plain_kind = plain_kind.map(Arc::from);
        let mut places = Vec::new();
        whole.polygons(depth, &mut places)?;
        for place in places {
            let kind = item(&kinds, place.semantics).cloned().flatten().or(plain_kind.clone());
            if kind.as_deref().is_some_and(|kind| Role::of_child(kind).is_none()) {
                continue;
            }
            let point = |index| point(index).ok_or_else(|| format!("there is no vertex {index}"));
            let ring = |ring| list(ring)?.iter().map(point).collect::<Outcome<Vec<_>>>();
            let rings = list(place.boundaries)?.iter().map(ring).collect::<Outcome<Vec<_>>>()?;
            let mut paint =
                item(&appearance.materials, place.material).map(paint).unwrap_or_default();
            let mut uvs = Vec::new();
            if !place.texture[0][0].is_null() {
                match texturing(place.texture, &rings, appearance) {
                    Some((texture, found)) => (paint.texture, uvs) = (Some(texture), found),
                    None => draft.warn(BAD_UVS, id),
                }
            }
            let material = draft.palette.material(paint);
            draft.add(Polygon { rings, uvs, material, kind, is_reversed })?;
        }
        Ok(())
    }
}

struct Shape<'a> {
    geometry: &'a Geometry<'a>,
    appearance: &'a Appearance,
    is_reversed: bool,
}

fn list(value: &Value) -> Outcome<&Vec<Value>> {
    value.as_array().ok_or_else(|| "its boundaries are not nested as its type says".into())
}

/// Writers that keep all numbers as floats write an index as `3.0`.
pub(super) fn item<'a, T>(items: &'a [T], index: &Value) -> Option<&'a T> {
    items.get(index.as_f64().filter(|it| *it >= 0.0 && it.fract() == 0.0)? as usize)
}

/// The default theme, or else the first.
fn theme<'a>(themes: &'a Value, default: Option<&str>) -> &'a Value {
    let named = default.and_then(|name| themes.get(name));
    named.or_else(|| themes.as_object()?.values().next()).unwrap_or(&Value::Null)
}

fn paint(material: &Value) -> Paint {
    let channels = material["diffuseColor"].as_array().into_iter().flatten();
    Paint {
        name: material["name"].as_str().unwrap_or_default().into(),
        color: color(&channels.filter_map(Value::as_f64).collect::<Vec<_>>()),
        ..Paint::default()
    }
}

/// `values` has a list for each ring: the index of the texture, then one for each point.
fn texturing(
    values: &Value,
    rings: &[Vec<DVec3>],
    appearance: &Appearance,
) -> Option<(Texture, Vec<Vec2>)> {
    let image = item(&appearance.textures, &values[0][0])?["image"].as_str()?;
    let mut uvs = Vec::new();
    for (number, ring) in rings.iter().enumerate() {
        for index in values[number].as_array()?.get(1..=ring.len())? {
            uvs.push(uv_from_bottom((*item(&appearance.vertices_texture, index)?).into()));
        }
    }
    Some((Texture::File(image.into()), uvs))
}

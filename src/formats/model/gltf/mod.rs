//! glTF 2.0, as JSON or as GLB.

mod data;
mod material;
mod nodes;
mod schema;

use std::path::Path;

use glam::{DMat4, DVec4, Vec4Swizzles};
use serde_json::Value;

use self::data::{Data, Values, item};
use self::material::{Look, member};
use self::nodes::{Placed, matrix};
use self::schema::{Document, Mesh, Node, Primitive};
use super::Feature;
use super::draft::{BAD_UVS, Draft, Outcome, Polygon};
use super::frame::{Frame, z_up_from_y_up};
use crate::error::{Error, Result};
use crate::formats::json::{as_plain_json, malformed, scalar, unplaced};
use crate::formats::source::{Source, read_whole};
use crate::formats::text;
use crate::formats::warning::excerpt;

const TRIANGLES: u32 = 4;
const STRIP: u32 = 5;
const FAN: u32 = 6;
const INSTANCING: &str = "EXT_mesh_gpu_instancing";
/// The starts of the names of extensions that are read, or that leave the shapes as they are.
const HARMLESS_EXTENSIONS: [&str; 6] = [
    "KHR_materials_",
    "KHR_texture_",
    "EXT_texture_",
    "KHR_lights_",
    "KHR_mesh_quantization",
    INSTANCING,
];

pub(super) fn read(source: Source, draft: &mut Draft) -> Result<()> {
    let path = draft.path;
    let file = read_whole(path, source)?;
    let (json, binary) = data::chunks(&file).map_err(|cause| Error::in_file(path, cause))?;
    let document = document(path, &as_plain_json(text::decode(path, json)?))?;
    let data = Data::load(&document, binary, draft)?;
    let reader = Reader { looks: Look::all(&document, &data, draft), data };
    let nodes = nodes::with_meshes(&document, draft);
    draft.expect_points(reader.points_of(&nodes, &document.meshes))?;
    for Placed { index, node, mesh, world_from_node } in nodes {
        let mesh = item(&document.meshes, mesh, "mesh");
        let feature = feature(index, node, mesh.as_deref().ok());
        let read =
            mesh.and_then(|it| reader.add_node(&feature.id, node, it, world_from_node, draft));
        draft.end_feature(feature, &Frame::default(), read)?;
    }
    draft.georeference_if_far();
    Ok(())
}

fn document(path: &Path, text: &str) -> Result<Document> {
    let mut json: Value = serde_json::from_str(text)
        .map_err(|cause| Error::at_line(path, cause.line(), malformed(&cause)))?;
    if json.get("geometricError").is_some() {
        return Err(Error::in_file(path, "this is a tileset of 3D Tiles, which is not read"));
    }
    if scalar(&json["asset"]["version"]).is_some_and(|version| version.starts_with('1')) {
        return Err(Error::in_file(path, "this is glTF 1; only version 2 is read"));
    }
    make_whole(&mut json);
    let document: Document = serde_json::from_value(json).map_err(|cause| {
        // Only the text knows where a value stands.
        let placed = serde_json::from_str::<Document>(text).err();
        let message = format!("not valid glTF: {}", unplaced(&cause));
        match placed.filter(|placed| unplaced(placed) == unplaced(&cause)) {
            Some(placed) => Error::at_line(path, placed.line(), message),
            None => Error::in_file(path, message),
        }
    })?;
    let is_harmless = |name: &str| HARMLESS_EXTENSIONS.iter().any(|start| name.starts_with(start));
    if let Some(name) = document.extensions_required.iter().find(|name| !is_harmless(name)) {
        let cause = format!("it requires {}, which is not read; export it without", excerpt(name));
        return Err(Error::in_file(path, cause));
    }
    Ok(document)
}

/// glTF allows an index or a count to be written as `3.0`.
fn make_whole(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(make_whole),
        Value::Object(members) => members.values_mut().for_each(make_whole),
        _ => {
            if let Some(number) = value.as_f64().filter(|it| f64::from(*it as u32) == *it) {
                *value = (number as u32).into();
            }
        }
    }
}

fn feature(index: usize, node: &Node, mesh: Option<&Mesh>) -> Feature {
    let name = node.name.clone().or_else(|| mesh?.name.clone()).filter(|name| !name.is_empty());
    let extras = node.extras.as_object().into_iter().flatten();
    Feature {
        id: name.clone().unwrap_or_else(|| format!("node {index}")),
        name,
        attributes: extras.filter_map(|(key, it)| Some((key.clone(), scalar(it)?))).collect(),
        ..Feature::default()
    }
}

struct Reader<'a> {
    data: Data<'a>,
    looks: Vec<Look>,
}

impl Reader<'_> {
    /// How many points the nodes stand for, from the accessors' counts alone.
    fn points_of(&self, nodes: &[Placed], meshes: &[Mesh]) -> usize {
        let in_primitive = |primitive: &Primitive| {
            let corners = primitive.indices.or(primitive.attributes.get("POSITION").copied());
            let count = corners.map_or(0, |index| self.data.count(index));
            let points =
                triangle_count(primitive.mode.unwrap_or(TRIANGLES), count).saturating_mul(3);
            // Each use of a sparse accessor reads its changes again.
            let accessors = primitive.attributes.values().chain(&primitive.indices);
            accessors.map(|&it| self.data.change_count(it)).fold(points.max(1), usize::max)
        };
        let in_mesh =
            |mesh: &Mesh| mesh.primitives.iter().map(in_primitive).fold(0, usize::saturating_add);
        let in_meshes: Vec<_> = meshes.iter().map(in_mesh).collect();
        let in_node = |placed: &Placed| {
            let columns = instance_accessors(placed.node).into_iter().flatten();
            let instances = columns.clone().map(|index| self.data.count(index)).min().unwrap_or(1);
            let points = in_meshes.get(placed.mesh).map_or(1, |&points| points.max(1));
            columns
                .map(|it| self.data.change_count(it))
                .fold(instances.saturating_mul(points), usize::max)
        };
        nodes.iter().map(in_node).fold(0, usize::saturating_add)
    }

    fn add_node(
        &self,
        id: &str,
        node: &Node,
        mesh: &Mesh,
        world_from_node: DMat4,
        draft: &mut Draft,
    ) -> Outcome<()> {
        let [scales, rotations, translations] = instance_accessors(node)
            .map(|index| index.map(|it| self.data.accessor(it)).transpose());
        let columns = [scales?, rotations?, translations?];
        let count = columns.iter().flatten().map(|values| values.count).min().unwrap_or(1);
        for instance in 0..count {
            let [scale, rotation, translation] =
                columns.each_ref().map(|values| values.as_ref()?.get(instance).ok());
            let translation = translation.unwrap_or_default().xyz();
            let world_from_mesh =
                world_from_node * matrix(scale.map(DVec4::xyz), rotation, translation);
            for primitive in &mesh.primitives {
                self.add_primitive(id, primitive, world_from_mesh, draft)?;
            }
        }
        Ok(())
    }

    fn add_primitive(
        &self,
        id: &str,
        primitive: &Primitive,
        world_from_mesh: DMat4,
        draft: &mut Draft,
    ) -> Outcome<()> {
        let accessor = |index: Option<usize>| index.map(|it| self.data.accessor(it)).transpose();
        let attribute = |name: &str| accessor(primitive.attributes.get(name).copied());
        let Some(positions) = attribute("POSITION")? else { return Ok(()) };
        let (indices, colors) = (accessor(primitive.indices)?, attribute("COLOR_0")?);
        let plain = Look::default();
        let look = primitive.material.and_then(|index| self.looks.get(index)).unwrap_or(&plain);
        let mut paint = look.paint.clone();
        let uvs = attribute(&look.uv_attribute)?.filter(|_| paint.texture.is_some());
        if uvs.is_none() && paint.texture.take().is_some() {
            draft.warn(BAD_UVS, id);
        }
        let mut material =
            colors.is_none().then(|| draft.palette.material(paint.clone())).flatten();
        let is_reversed = world_from_mesh.determinant() < 0.0;
        let count = indices.as_ref().unwrap_or(&positions).count;
        for mut corners in triangles(primitive.mode.unwrap_or(TRIANGLES), count) {
            if let Some(indices) = &indices {
                corners = at(indices, corners)?.map(|index| index.x as usize);
            }
            let place = |it: DVec4| z_up_from_y_up((world_from_mesh * it.with_w(1.0)).xyz());
            let rings = vec![at(&positions, corners)?.map(place).to_vec()];
            let uvs = uvs.as_ref().map(|uvs| at(uvs, corners)).transpose()?.into_iter().flatten();
            let uvs = uvs.map(|uv| look.uv_transform.transform_point2(uv.xy()).as_vec2()).collect();
            if let Some(colors) = &colors {
                paint.color = look.tinted(at(colors, corners)?.iter().sum::<DVec4>().xyz() / 3.0);
                material = draft.palette.material(paint.clone());
            }
            draft.add(Polygon { rings, uvs, material, kind: None, is_reversed })?;
        }
        Ok(())
    }
}

/// Those of the scales, rotations and translations of a node's instances.
fn instance_accessors(node: &Node) -> [Option<usize>; 3] {
    let attributes = &node.extensions[INSTANCING]["attributes"];
    ["SCALE", "ROTATION", "TRANSLATION"].map(|name| member(attributes, name))
}

fn at(values: &Values, [a, b, c]: [usize; 3]) -> Outcome<[DVec4; 3]> {
    Ok([values.get(a)?, values.get(b)?, values.get(c)?])
}

/// Points and lines make none.
fn triangle_count(mode: u32, vertex_count: usize) -> usize {
    match mode {
        TRIANGLES => vertex_count / 3,
        STRIP | FAN => vertex_count.saturating_sub(2),
        _ => 0,
    }
}

/// Which of `count` vertices make triangles.
fn triangles(mode: u32, count: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..triangle_count(mode, count)).map(move |number| match mode {
        STRIP => [number, number + 1 + number % 2, number + 2 - number % 2],
        FAN => [0, number + 1, number + 2],
        _ => [3 * number, 3 * number + 1, 3 * number + 2],
    })
}

//! CityJSON 1.0 to 2.0, and its sequence of one feature a line.

mod geometry;
mod keywords;
mod schema;
mod templates;

use std::collections::{BTreeMap, HashMap, HashSet};

use glam::DVec3;
use rayon::prelude::*;
use serde_json::Value;

use self::geometry::Scope;
use self::schema::{Appearance, Document, Object, Transform, parsed};
use super::Feature;
use super::draft::{DANGLING, Draft};
use super::frame::Frame;
use super::level::{Member, Role};
use crate::error::{Error, Result};
use crate::formats::json::{as_plain_json, malformed, scalar, unplaced};
use crate::formats::source::{Source, read_whole};
use crate::formats::text;

const GROUP: &str = "CityObjectGroup";

pub(super) fn read(source: Source, draft: &mut Draft) -> Result<()> {
    let path = draft.path;
    let text = as_plain_json(text::decode(path, &read_whole(path, source)?)?);
    let explain = |cause: serde_json::Error| {
        let invalid = format!("not valid CityJSON at column {}", cause.column());
        let message = match cause.is_data() {
            true => format!("{invalid}: {}", unplaced(&cause)),
            false => malformed(&cause),
        };
        Error::at_line(path, cause.line(), message)
    };
    let documents = serde_json::Deserializer::from_str(&text).into_iter::<Document>();
    let documents: Vec<_> = documents.map(|it| it.map_err(explain)).collect::<Result<_>>()?;
    // Sequences that were joined have several first lines.
    for sequence in documents.chunk_by(|_, next| next.kind != "CityJSON") {
        read_sequence(sequence, draft)?;
    }
    Ok(())
}

/// The first document has what holds for all of them.
fn read_sequence(documents: &[Document], draft: &mut Draft) -> Result<()> {
    let first = &documents[0];
    if first.kind == "CityJSONFeature" {
        let cause = "the sequence lacks its first line, of type CityJSON, which has the transform";
        return Err(Error::at_line(draft.path, 1, cause));
    }
    if let Some(version) = scalar(&first.version).filter(|it| it.starts_with("0.")) {
        let cause = format!("CityJSON {version} is too old; convert it with `cjio upgrade`");
        return Err(Error::in_file(draft.path, cause));
    }
    let Transform { scale, translate } =
        first.transform.unwrap_or(Transform { scale: [1.0; 3], translate: [0.0; 3] });
    let point =
        |vertex: &[f64; 3]| DVec3::from(*vertex) * DVec3::from(scale) + DVec3::from(translate);
    let points = documents.iter().flat_map(|document| &document.vertices).map(point);
    let crs = draft.crs(scalar(&first.metadata["referenceSystem"]).as_deref())?;
    let frame = crs.map(|crs| Frame::new(crs, false, points)).unwrap_or_default();
    draft.expect_points(templates::instanced_points(documents))?;
    let plain = Appearance::default();
    let shared_appearance = first.appearance.as_ref().unwrap_or(&plain);
    for document in documents {
        let scope = Scope {
            vertices: document.vertices.iter().map(point).collect(),
            appearance: document.appearance.as_ref().unwrap_or(shared_appearance),
            shared_appearance,
            templates: first.templates.as_ref(),
            frame: &frame,
        };
        read_objects(document, &scope, draft)?;
    }
    Ok(())
}

fn read_objects(document: &Document, scope: &Scope, draft: &mut Draft) -> Result<()> {
    let results: Vec<(&String, serde_json::Result<Object>)> = document
        .objects
        .par_iter()
        .map(|(id, raw)| (id, serde_json::from_str(raw.get())))
        .collect();
    let mut objects = BTreeMap::new();
    for (id, result) in results {
        match result {
            Ok(object) => drop(objects.insert(id.as_str(), object)),
            Err(cause) => {
                let feature = Feature { id: id.clone(), ..Feature::default() };
                draft.end_feature(feature, scope.frame, Err(unplaced(&cause)))?;
            }
        }
    }
    let children = children(&objects, document, draft);
    let is_child: HashSet<_> = children.values().flatten().collect();
    // Objects that are each other's parents have no root, and are left over at the end.
    let roots = objects.keys().filter(|id| !is_child.contains(id));
    let mut taken = HashSet::new();
    for &root in roots.chain(objects.keys()) {
        let mut family = Vec::new();
        let mut pending = vec![(root, Some(Role::Whole))];
        while let Some((id, role)) = pending.pop() {
            if taken.insert(id) {
                family.extend(role.map(|role| (role, &objects[id])));
                let with_role = |&id| (id, role.and(Role::of_child(&objects[id].kind)));
                pending.extend(children.get(id).into_iter().flatten().rev().map(with_role));
            }
        }
        match family[..] {
            [] => {}
            [(_, group)] if group.kind == GROUP && group.geometry.iter().all(Vec::is_empty) => {}
            _ => read_feature(root, &family, scope, draft)?,
        }
    }
    Ok(())
}

/// The parts of each object, whichever of the two names the other. A group has no parts.
fn children<'a>(
    objects: &'a BTreeMap<&'a str, Object>,
    document: &Document,
    draft: &mut Draft,
) -> HashMap<&'a str, Vec<&'a str>> {
    let mut children = HashMap::<_, Vec<_>>::new();
    for (&id, object) in objects {
        let down = object.children.iter().flatten().map(|child| (id, child.as_str()));
        let up = object.parents.iter().flatten().map(|parent| (parent.as_str(), id));
        for (parent, child) in down.chain(up) {
            match (objects.get(parent), objects.get(child)) {
                (Some(whole), _) if whole.kind == GROUP => {}
                (Some(_), Some(_)) => children.entry(parent).or_default().push(child),
                (Some(_), None) if !document.objects.contains_key(child) => {
                    draft.warn(DANGLING, format_args!("child {child} of {parent}"));
                }
                _ => {}
            }
        }
    }
    children
}

/// `family` starts with the object that `id` names.
fn read_feature(
    id: &str,
    family: &[(Role, &Object)],
    scope: &Scope,
    draft: &mut Draft,
) -> Result<()> {
    let mut members = Vec::new();
    let mut attributes = Vec::new();
    let mut keys = HashSet::new();
    for &(role, object) in family {
        let geometries = object.geometry.iter().flatten();
        let geometries = geometries.filter_map(|it| Some((scope.level(it)?, it))).collect();
        members.push(Member { role, geometries });
        if role != Role::Fitting
            && let Value::Object(table) = parsed(object.attributes)
        {
            let pairs = table.into_iter().filter_map(|(key, value)| Some((key, scalar(&value)?)));
            attributes.extend(pairs.filter(|(key, _)| keys.insert(key.clone())));
        }
    }
    draft.choose_level(id, &mut members);
    let read = members.iter().zip(family).try_for_each(|(member, (role, object))| {
        let kind = (*role == Role::Fitting).then_some(object.kind.as_str());
        member.geometries.iter().try_for_each(|(_, it)| scope.add(it, id, kind, draft))
    });
    let feature = Feature {
        id: id.to_owned(),
        name: attributes.iter().find(|(key, _)| key == "name").map(|(_, name)| name.clone()),
        kind: Some(family[0].1.kind.clone()),
        attributes,
        surfaces: Vec::new(),
    };
    draft.end_feature(feature, scope.frame, read)
}

//! Wavefront OBJ.

mod mtl;
mod syntax;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use glam::{DVec2, DVec3};

use self::mtl::{Look, Looks};
use self::syntax::{numbers, statements, words};
use super::Feature;
use super::draft::{BAD_UVS, Draft, Outcome, Polygon, uv_from_bottom};
use super::frame::{Extent, Frame, z_up_from_y_up};
use super::palette::color;
use crate::error::{Error, Result};
use crate::formats::has_extension;
use crate::formats::source::{Source, read_whole};
use crate::formats::warning::{Flaw, excerpt};

/// A model that is flat along z is only taken for a town if it is wider than one house.
const MIN_TOWN_WIDTH_M: f64 = 100.0;
const MIN_TOWN_FLATNESS: f64 = 3.0;

const KEYWORDS: [&str; 7] = ["v", "vt", "f", "o", "g", "usemtl", "mtllib"];

const BAD_FACE: Flaw =
    Flaw { kind: "bad-face", meaning: "faces that name missing or invalid vertices were skipped" };

/// `start` is the start of the text. It may be all comments, so the extension counts too.
pub(crate) fn is_obj(path: &Path, start: &str) -> bool {
    const OPENERS: [&str; 8] = ["v", "vt", "vn", "o", "g", "s", "mtllib", "usemtl"];
    let text = start.replace('\r', "\n").to_ascii_lowercase();
    let is_vertex =
        |(_, keyword, rest)| keyword == "v" && numbers(rest).is_some_and(|it| it.len() > 2);
    let is_named = has_extension(path, "obj");
    let opens_well = statements(&text).next().is_none_or(|(_, it, _)| OPENERS.contains(&it));
    let has_vertex = statements(&text).any(is_vertex);
    [is_named, opens_well, has_vertex].into_iter().filter(|&sign| sign).count() >= 2
}

#[derive(Default)]
struct Contents<'a> {
    points: Vec<DVec3>,
    /// By the index of the point.
    colors: HashMap<usize, DVec3>,
    uvs: Vec<DVec2>,
    faces: Vec<Face<'a>>,
    libraries: Vec<&'a str>,
}

#[derive(Clone, Copy, Default)]
struct Face<'a> {
    line: usize,
    corners: &'a str,
    /// How many there were before the face, which negative indices count back from.
    point_count: usize,
    uv_count: usize,
    object: &'a str,
    group: &'a str,
    material: &'a str,
}

pub(super) fn read(source: Source, draft: &mut Draft) -> Result<()> {
    let text = syntax::decode(&read_whole(draft.path, source)?);
    let mut contents = Contents::parse(draft.path, &text)?;
    if contents.faces.is_empty() {
        return Err(Error::in_file(draft.path, "there are no faces in this OBJ file"));
    }
    if !declares_z_up(&text).unwrap_or_else(|| is_plainly_z_up(&contents.points)) {
        contents.points.iter_mut().for_each(|point| *point = z_up_from_y_up(*point));
    }
    let mut looks = Looks::read(&contents.libraries, draft);
    for (name, faces) in contents.features() {
        let read = faces.iter().try_for_each(|face| {
            let look = looks.get(face.material, draft);
            contents.add(face, look, draft)
        });
        let name = Some(name.to_owned()).filter(|name| !name.is_empty());
        let stem = || draft.path.file_stem().unwrap_or_default().display().to_string();
        let feature = Feature { id: name.clone().unwrap_or_else(stem), name, ..Feature::default() };
        draft.end_feature(feature, &Frame::default(), read)?;
    }
    draft.georeference_if_far();
    Ok(())
}

/// What a comment such as `# z-up` at the top of the file says.
fn declares_z_up(text: &str) -> Option<bool> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map_while(|line| line.strip_prefix('#')).find_map(|comment| {
        let comment = comment.to_ascii_lowercase();
        let words: Vec<_> = comment.split(|c: char| !c.is_alphanumeric()).collect();
        words.windows(2).find_map(|pair| matches!(pair, ["y" | "z", "up"]).then(|| pair[0] == "z"))
    })
}

/// Either y is too large to be a height, or the model is a town that is flat along z.
fn is_plainly_z_up(points: &[DVec3]) -> bool {
    let extent = Extent::of(points.iter().copied());
    let width = extent.size.x.min(extent.size.y);
    let is_town = width > MIN_TOWN_WIDTH_M && width > MIN_TOWN_FLATNESS * extent.size.z;
    !extent.is_far().z && (extent.is_far().y || is_town)
}

impl<'a> Contents<'a> {
    fn parse(path: &Path, text: &'a str) -> Result<Self> {
        let mut contents = Self::default();
        let mut face = Face::default();
        let mut named_libraries = HashSet::new();
        for (line, keyword, rest) in statements(text) {
            let refuse = |expected: &str| {
                let cause =
                    format!("expected {expected} after `{keyword}`, but found `{}`", excerpt(rest));
                Error::at_line(path, line, cause)
            };
            match KEYWORDS.into_iter().find(|it| it.eq_ignore_ascii_case(keyword)).unwrap_or("") {
                "v" => {
                    let values = numbers(rest).filter(|values| values.len() >= 3);
                    let values = values.ok_or_else(|| refuse("three numbers"))?;
                    if let [_, _, _, red, green, blue, ..] = values[..] {
                        contents.colors.insert(contents.points.len(), DVec3::new(red, green, blue));
                    }
                    contents.points.push(DVec3::from_slice(&values));
                }
                "vt" => contents.uvs.push(match numbers(rest).as_deref() {
                    Some(&[u]) => DVec2::new(u, 0.0),
                    Some(&[u, v, ..]) => DVec2::new(u, v),
                    _ => return Err(refuse("two numbers")),
                }),
                "f" => {
                    let (point_count, uv_count) = (contents.points.len(), contents.uvs.len());
                    contents.faces.push(Face {
                        line,
                        corners: rest,
                        point_count,
                        uv_count,
                        ..face
                    });
                }
                "o" => face.object = rest,
                "g" => face.group = rest,
                "usemtl" => face.material = rest,
                "mtllib" if named_libraries.insert(rest) => contents.libraries.push(rest),
                _ => {}
            }
        }
        // Scanners write colours up to 255.
        if contents.colors.values().any(|color| color.max_element() > 2.0) {
            contents.colors.values_mut().for_each(|color| *color /= 255.0);
        }
        Ok(contents)
    }

    /// The faces by name. Groups count only where objects do not tell the faces apart.
    fn features(&self) -> Vec<(&'a str, Vec<&Face<'a>>)> {
        let count = |name: fn(&Face<'a>) -> &'a str| {
            self.faces.iter().map(name).collect::<HashSet<_>>().len()
        };
        let by_group = count(|it| it.object) == 1
            && (count(|it| it.group) > 1 || self.faces[0].object.is_empty());
        let mut features = Vec::new();
        let mut indices = HashMap::new();
        for face in &self.faces {
            let name = if by_group { face.group } else { face.object };
            let index = *indices.entry(name).or_insert_with(|| {
                features.push((name, Vec::new()));
                features.len() - 1
            });
            features[index].1.push(face);
        }
        features
    }

    fn add(&self, face: &Face, look: &Look, draft: &mut Draft) -> Outcome<()> {
        let indices = |slot: usize, count_before: usize| {
            words(face.corners).map(move |corner| {
                let index: isize = corner.split('/').nth(slot)?.parse().ok()?;
                match index {
                    ..0 => count_before.checked_add_signed(index),
                    _ => index.unsigned_abs().checked_sub(1),
                }
            })
        };
        let point =
            |index: Option<usize>| self.points.get(index?).copied().filter(|it| it.is_finite());
        let ring = indices(0, face.point_count).map(point).collect::<Option<Vec<_>>>();
        let Some(ring) = ring.filter(|ring| ring.len() >= 3) else {
            draft.warn(BAD_FACE, format_args!("line {}", face.line));
            return Ok(());
        };
        let mut paint = look.paint.clone();
        let mut uvs = Vec::new();
        if paint.texture.is_some() {
            let uv = |index: Option<usize>| {
                Some(uv_from_bottom(*self.uvs.get(index?)? * look.uv_scale + look.uv_offset))
            };
            uvs = indices(1, face.uv_count).map(uv).collect::<Option<_>>().unwrap_or_default();
        }
        if uvs.is_empty() && paint.texture.take().is_some() {
            draft.warn(BAD_UVS, format_args!("line {}", face.line));
        }
        let colors = indices(0, face.point_count).map(|index| self.colors.get(&index?));
        if let Some(sum) = colors.sum::<Option<DVec3>>().filter(|_| paint.texture.is_none()) {
            paint.color = color(&(sum / ring.len() as f64).to_array());
        }
        let material = draft.palette.material(paint);
        draft.add(Polygon { rings: vec![ring], uvs, material, ..Polygon::default() })
    }
}

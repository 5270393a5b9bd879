//! A model while it is read: what all the readers share.

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec2};
use rayon::prelude::*;

use super::files::Files;
use super::frame::{Extent, Frame};
use super::level::{self, Member, Wish};
use super::palette::Palette;
use super::{Feature, Model, Settings, Surface};
use crate::error::{Error, Result};
use crate::formats::crs::Crs;
use crate::formats::layer::BAD_GEOMETRY;
use crate::formats::warning::{Flaw, Warnings, excerpt};

/// Templates and instances let a small file stand for any number of points.
const MAX_POINTS: usize = 100_000_000;

const OTHER_LEVEL: Flaw = Flaw {
    kind: "other-level-of-detail",
    meaning: "features that lack the level of detail asked for are drawn at their nearest",
};
const NO_SURFACES: Flaw =
    Flaw { kind: "no-surfaces", meaning: "features without any surface are not drawn" };
pub(super) const DANGLING: Flaw = Flaw {
    kind: "dangling-reference",
    meaning: "references to things that are not in the file were passed over",
};
pub(super) const BAD_UVS: Flaw = Flaw {
    kind: "bad-texture-coordinates",
    meaning: "surfaces whose texture coordinates do not fit are drawn as untextured ones",
};

/// A result whose error is why one feature is skipped.
pub(super) type Outcome<T> = std::result::Result<T, String>;

/// A polygon in the file's coordinates. Its rings may repeat their first point.
#[derive(Clone, Default)]
pub(super) struct Polygon {
    pub rings: Vec<Vec<DVec3>>,
    /// One for each point of each ring, from the image's top left corner; or none.
    pub uvs: Vec<Vec2>,
    pub material: Option<u32>,
    pub kind: Option<Arc<str>>,
    /// Whether its front is where it runs clockwise.
    pub is_reversed: bool,
}

/// From texture coordinates that start at the bottom left, as all but glTF's do.
pub(super) fn uv_from_bottom(st: DVec2) -> Vec2 {
    DVec2::new(st.x, 1.0 - st.y).as_vec2()
}

pub(super) struct Draft<'a> {
    pub path: &'a Path,
    pub given_crs: Option<&'a Crs>,
    pub files: Files,
    pub palette: Palette,
    pub warnings: Warnings,
    wish: Option<Wish>,
    features: Vec<(Feature, Frame)>,
    /// Of the feature that is being read.
    surfaces: Vec<Surface>,
    point_count: usize,
}

impl<'a> Draft<'a> {
    pub fn new(path: &'a Path, settings: Settings<'a>) -> Result<Self> {
        let wish = |text| {
            Wish::parse(text).ok_or_else(|| {
                Error::usage(format!("`{text}` is no level of detail; expected one like 2 or 1.3"))
            })
        };
        Ok(Self {
            path,
            given_crs: settings.crs,
            files: Files::beside(path),
            palette: Palette::default(),
            warnings: Warnings::default(),
            wish: settings.lod.map(wish).transpose()?,
            features: Vec::new(),
            surfaces: Vec::new(),
            point_count: 0,
        })
    }

    pub fn warn(&mut self, flaw: Flaw, what: impl Display) {
        let file = self.path.file_name().unwrap_or_default().display();
        self.warnings.add(flaw, format_args!("{what} in {file}"));
    }

    /// The system that the file names, or else the scene's.
    pub fn crs(&mut self, name: Option<&str>) -> Result<Option<Crs>> {
        let Some(name) = name else { return Ok(self.given_crs.cloned()) };
        Crs::named_in(self.path, name, self.given_crs, &mut self.warnings).map(Some)
    }

    /// Leaves the members of feature `id` only the geometries to draw.
    pub fn choose_level<G>(&mut self, id: &str, members: &mut [Member<G>]) {
        if !level::choose(members, self.wish) {
            self.warn(OTHER_LEVEL, id);
        }
    }

    /// Counts points against the limit, before they are made.
    pub fn spend(&mut self, point_count: usize) -> Outcome<()> {
        self.point_count = self.point_count.saturating_add(point_count);
        self.check_room(0)
    }

    /// Refuses the file if so many more points would pass the limit. It comes before instances
    /// are made, which would fill the memory long before [`Self::spend`] fails.
    pub fn expect_points(&self, point_count: usize) -> Result<()> {
        self.check_room(point_count).map_err(|cause| Error::in_file(self.path, cause))
    }

    fn check_room(&self, point_count: usize) -> Outcome<()> {
        if self.point_count.saturating_add(point_count) > MAX_POINTS {
            return Err(format!(
                "the model has more than {MAX_POINTS} points, counting each copy of what it repeats; split it"
            ));
        }
        Ok(())
    }

    /// Adds a surface to the feature that is being read, unless it has fewer than three points.
    pub fn add(&mut self, polygon: Polygon) -> Outcome<()> {
        let Polygon { rings, uvs, material, kind, is_reversed } = polygon;
        self.spend(rings.iter().map(Vec::len).sum::<usize>().max(1))?;
        let mut surface = Surface { material, kind, ..Surface::default() };
        let mut uvs = uvs.into_iter().map(|uv| if uv.is_finite() { uv } else { Vec2::ZERO });
        for ring in rings {
            let mut corners: Vec<_> = ring.into_iter().map(|point| (point, uvs.next())).collect();
            corners.dedup_by_key(|(point, _)| *point);
            if corners.len() > 1 && corners[0].0 == corners[corners.len() - 1].0 {
                corners.pop();
            }
            if is_reversed {
                corners.reverse();
            }
            if corners.len() >= 3 {
                surface.rings.push(corners.iter().map(|(point, _)| *point).collect());
                surface.uvs.extend(corners.iter().filter_map(|(_, uv)| *uv));
            } else if surface.rings.is_empty() {
                return Ok(());
            }
        }
        if !surface.rings.is_empty() {
            self.surfaces.push(surface);
        }
        Ok(())
    }

    /// Gives `feature` the surfaces added since the last one, or skips it if reading them failed.
    pub fn end_feature(
        &mut self,
        feature: Feature,
        frame: &Frame,
        read: Outcome<()>,
    ) -> Result<()> {
        self.expect_points(0)?;
        let surfaces = std::mem::take(&mut self.surfaces);
        match read {
            Err(cause) => self.warn(BAD_GEOMETRY, format_args!("{} ({cause})", feature.id)),
            Ok(()) if surfaces.is_empty() => self.warn(NO_SURFACES, &feature.id),
            Ok(()) => self.features.push((Feature { surfaces, ..feature }, frame.clone())),
        }
        Ok(())
    }

    /// For formats that cannot name a system: the scene's applies if the model lies far out.
    pub fn georeference_if_far(&mut self) {
        let surfaces = self.features.iter().flat_map(|(feature, _)| &feature.surfaces);
        let extent = Extent::of(surfaces.flat_map(|it| &it.rings).flatten().copied());
        if let Some(crs) = self.given_crs.filter(|crs| !crs.is_geographic())
            && (extent.is_far().x || extent.is_far().y)
        {
            let frame = Frame::new(crs.clone(), false, [extent.min].into_iter());
            self.features.iter_mut().for_each(|(_, own)| *own = frame.clone());
        }
    }

    /// Places the features and loads their textures.
    ///
    /// A few features off the globe are their own fault. If most are, the system is wrong.
    pub fn finish(mut self) -> Result<Model> {
        let mut all = std::mem::take(&mut self.features);
        let crs = all.iter().find_map(|(_, frame)| frame.crs.clone());
        let strays: Vec<_> = all.par_iter_mut().map(|(it, frame)| place(it, frame)).collect();
        if let (Some(crs), Some(DVec3 { x, y, .. })) = (&crs, strays.iter().flatten().next())
            && strays.iter().flatten().count() * 2 > strays.len()
        {
            let point = excerpt(&format!("{x}, {y}"));
            let cause = format!("coordinates such as {point} are not on the Earth in {crs}");
            return Err(Error::in_file(self.path, cause));
        }
        let mut features = Vec::new();
        for ((feature, _), stray) in all.into_iter().zip(strays) {
            match stray {
                None => features.push(feature),
                Some(point) => self.warn(BAD_GEOMETRY, format_args!("{} at {point}", feature.id)),
            }
        }
        let Self { path, palette, mut files, mut warnings, .. } = self;
        if let Some(crs) = &crs {
            crs.warn_of_unknown_datum(path.display(), &mut warnings);
        }
        let (materials, images) = palette.finish(&mut files, &mut warnings);
        let is_geographic = crs.is_some();
        Ok(Model { path: path.to_owned(), is_geographic, features, materials, images, warnings })
    }
}

/// Moves every point to where the model has it, or gives the first that cannot be.
fn place(feature: &mut Feature, frame: &Frame) -> Option<DVec3> {
    for point in feature.surfaces.iter_mut().flat_map(|it| &mut it.rings).flatten() {
        let Some(placed) = frame.place(*point) else { return Some(*point) };
        *point = placed;
    }
    None
}

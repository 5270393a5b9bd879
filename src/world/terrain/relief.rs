//! Decides the area and the cell size of a world's terrain and imagery.

use std::sync::Arc;

use glam::{DVec2, UVec2};

use super::lattice::Lattice;
use super::mosaic::{self, Mosaic};
use super::{Imagery, Survey, Terrain, colors, heights, inscribed};
use crate::bounds::Bounds;
use crate::error::{Error, Result};
use crate::formats::raster::{Raster, Rasters};
use crate::formats::warning::{Flaw, Warnings};
use crate::world::crop::Crop;
use crate::world::rectangle::Rectangle;
use crate::world::{Projection, World};

/// Cells are made finer than the source's, down to half, while there are fewer than this.
const AMPLE_SAMPLES: f64 = 4e6;
const MOST_CELLS: f64 = Terrain::MOST_SAMPLES as f64 - 1.0;
/// The terrain reaches past the vector data by this share of its size, for the width of roads.
const DATA_MARGIN: f64 = 0.01;

const ASIDE: Flaw = Flaw {
    kind: "raster-aside",
    meaning: "a raster lies away from the other data and is left out",
};
const REDUCED: Flaw = Flaw {
    kind: "raster-reduced",
    meaning: "a raster has more detail than fits in 4096 samples a side and is averaged down",
};
const EXTENDED: Flaw = Flaw {
    kind: "terrain-extended",
    meaning: "the elevation does not cover the whole map, and the rest is filled in from its edge",
};

/// The box around what the rasters have of `bbox`.
pub(in crate::world) fn bounds(rasters: &Rasters, bbox: Option<Bounds>) -> Option<Bounds> {
    let elevation = rasters.elevation.iter().flat_map(mosaic::lon_lats);
    let points = elevation.chain(rasters.imagery.iter().flat_map(mosaic::lon_lats));
    Bounds::around(points.map(|point| bbox.map_or(point, |bbox| bbox.clamp(point))))
}

impl World {
    /// Gives the world its terrain and imagery. If it has nothing else, they place and frame it.
    pub(in crate::world) fn add_rasters(
        &mut self,
        rasters: &Rasters,
        bbox: Option<Bounds>,
    ) -> Result<()> {
        puffin::profile_function!();
        if rasters.is_empty() {
            return Ok(());
        }
        let elevation = rasters.elevation.iter().map(|it| (&it.path, &it.placement));
        for (path, it) in
            elevation.chain(rasters.imagery.iter().map(|it| (&it.path, &it.placement)))
        {
            it.crs().warn_of_unknown_datum(path.display(), &mut self.warnings);
        }
        if let Some(bbox) = bbox {
            check_overlap(rasters, bbox)?;
        }
        let data = Rectangle::around(self.bulk_outline.iter().copied());
        if data.is_none() {
            self.bounds = bounds(rasters, bbox);
            let center = self.bounds.map_or(DVec2::ZERO, Bounds::center);
            self.projection = Projection::centered_on(center);
        }
        let covered = bbox.and_then(|_| bounds(rasters, bbox));
        let window = covered
            .and_then(|it| Rectangle::around(Crop::new(it, self.projection).outline().outer));
        let mut site =
            Site { projection: &self.projection, data, window, warnings: &mut self.warnings };
        let elevation = site.terrain(&rasters.elevation)?;
        let area = elevation.as_ref().and_then(|it| Rectangle::around(it.0.corners_m()));
        let imagery = site.imagery(&rasters.imagery, area)?;
        let (terrain, survey) = match (elevation, &imagery) {
            (Some((terrain, survey)), _) => (terrain, Some(survey)),
            (None, Some(Imagery { corners_m: [min, max], .. })) => {
                let pictured = Rectangle { min: *min, max: *max };
                (flat(data.map_or(pictured, |it| pictured.union(with_margin(it)))), None)
            }
            (None, None) => return Ok(()),
        };
        if data.is_none() {
            let [min, max] = terrain.corners_m();
            self.bulk_outline = Rectangle { min, max }.corners().into();
        }
        self.survey = survey;
        (self.terrain, self.imagery) = (Some(Arc::new(terrain)), imagery.map(Arc::new));
        Ok(())
    }
}

fn check_overlap(rasters: &Rasters, bbox: Bounds) -> Result<()> {
    let elevation = rasters.elevation.iter().map(|it| (&it.path, bbox.meets(mosaic::lon_lats(it))));
    let imagery = rasters.imagery.iter().map(|it| (&it.path, bbox.meets(mosaic::lon_lats(it))));
    let all: Vec<_> = elevation.chain(imagery).collect();
    match all.first() {
        Some((path, _)) if all.iter().all(|(_, is_met)| !is_met) => Err(Error::in_file(
            path,
            format!("it lies outside the bbox {bbox} (west, south, east, north)"),
        )),
        _ => Ok(()),
    }
}

struct Site<'a> {
    projection: &'a Projection,
    /// Around the bulk of the vector data.
    data: Option<Rectangle>,
    /// Around what the rasters have of the scene's `bbox`.
    window: Option<Rectangle>,
    warnings: &'a mut Warnings,
}

impl Site<'_> {
    fn terrain(&mut self, rasters: &[Raster<f32>]) -> Result<Option<(Terrain, Survey)>> {
        let Some((mosaics, frame)) = self.choose(rasters, self.data.or(self.window))? else {
            return Ok(None);
        };
        let (path, frame) = (&mosaics[0].tiles[0].1.path, self.cropped(frame, &mosaics[0]));
        let covered = inscribed::rectangle(&mosaics, frame, self.projection).unwrap_or(frame);
        let mut area = covered;
        if let Some(data) = self.data {
            // Two cells, since the lattice may fall short of its area by half of one.
            let cell_m = cell_m(covered.union(data), &mosaics[0]);
            area = area.union(with_margin(data).grown(DVec2::splat(2.0 * cell_m)));
        }
        let beyond_m = self
            .data
            .map_or(0.0, |data| (frame.min - data.min).max(data.max - frame.max).max_element());
        if beyond_m > 0.0 {
            let example = format!("the data reaches {beyond_m:.0} m past {}", path.display());
            self.warnings.add(EXTENDED, example);
        } else if self.has_gaps(&mosaics, area) {
            self.warnings.add(EXTENDED, format!("beside {}", path.display()));
        }
        let lattice = self.lattice(area, &mosaics[0]);
        let terrain = heights::resample(&mosaics, &lattice, self.projection);
        let cause = "it has only voids where the map is";
        terrain.map(Some).ok_or_else(|| Error::in_file(path, cause))
    }

    /// Whether a good part of `area` is under no tile.
    fn has_gaps(&self, mosaics: &[Mosaic<f32>], area: Rectangle) -> bool {
        let tiles = || mosaics.iter().flat_map(|mosaic| &mosaic.tiles);
        let is_bare = |point_m: DVec2| {
            !tiles().any(|(_, tile)| {
                let pixel = super::warp::pixel_at(&tile.placement, self.projection, point_m);
                mosaic::extent(tile.size).holds(pixel)
            })
        };
        let inner = area.grown(-area.size() * 0.05);
        inner.scatter().step_by(7).any(is_bare)
    }

    fn imagery(
        &mut self,
        rasters: &[Raster<[u8; 4]>],
        terrain: Option<Rectangle>,
    ) -> Result<Option<Imagery>> {
        let Some((mosaics, frame)) = self.choose(rasters, self.data.or(terrain).or(self.window))?
        else {
            return Ok(None);
        };
        let frame = terrain.and_then(|terrain| terrain.intersection(frame)).unwrap_or(frame);
        let area = self.cropped(frame, &mosaics[0]);
        let rim_m = DVec2::splat(cell_m(area, &mosaics[0]) / 2.0).min(area.size() / 4.0);
        let lattice = self.lattice(area.grown(-rim_m), &mosaics[0]);
        Ok(Some(colors::resample(&mosaics, &lattice, self.projection)))
    }

    /// The rasters that overlap `subject`, or adjoin one that does, and the box around them.
    fn choose<'a, T: Copy>(
        &mut self,
        rasters: &'a [Raster<T>],
        subject: Option<Rectangle>,
    ) -> Result<Option<(Vec<Mosaic<'a, T>>, Rectangle)>> {
        let Some(first) = rasters.first() else { return Ok(None) };
        let mut rest: Vec<_> =
            rasters.iter().map(|it| (it, mosaic::footprint(it, self.projection))).collect();
        let mut take = |near: Option<Rectangle>| -> Vec<(&'a Raster<T>, Rectangle)> {
            let is_near = |it: Rectangle| near.is_none_or(|near| near.intersection(it).is_some());
            let taken = rest.extract_if(.., |(_, footprint)| footprint.is_some_and(is_near));
            taken.filter_map(|(raster, footprint)| Some((raster, footprint?))).collect()
        };
        let (mut chosen, mut next) = (take(subject), 0);
        while let Some(&(_, footprint)) = chosen.get(next) {
            chosen.extend(take(Some(footprint.grown(footprint.size() * 0.01))));
            next += 1;
        }
        let Some(frame) = chosen.iter().map(|it| it.1).reduce(Rectangle::union) else {
            let subject = subject.map_or(DVec2::ZERO, Rectangle::center);
            let own = first.placement.lon_lat((first.size - 1).as_dvec2() / 2.0);
            let (own, other) = (own.unwrap_or(DVec2::NAN), self.projection.unproject(subject));
            let cause = format!(
                "it does not overlap the other data: it lies around {}, and they lie around {}",
                place(own),
                place(other)
            );
            return Err(Error::in_file(&first.path, cause));
        };
        rest.iter().for_each(|(raster, _)| self.warnings.add(ASIDE, raster.path.display()));
        let chosen: Vec<_> = chosen.into_iter().map(|(raster, _)| raster).collect();
        Ok(Some((Mosaic::all(&chosen, self.projection), frame)))
    }

    /// `frame` within the window, or if that is too large for the mosaic's detail, its part around the data.
    fn cropped<T: Copy>(&self, frame: Rectangle, finest: &Mosaic<T>) -> Rectangle {
        let frame = self.window.and_then(|window| window.intersection(frame)).unwrap_or(frame);
        let most_m = MOST_CELLS * finest.cell_m.max_element();
        let Some(data) = self.data.filter(|_| frame.size().max_element() > most_m) else {
            return frame;
        };
        // The data three times over, as far as that costs no detail.
        let generous_m = (3.0 * data.size().max_element()).clamp(most_m / 2.0, most_m * 0.98);
        let margin_m = ((generous_m - data.size()) / 2.0).max(data.size() * 0.05);
        data.grown(margin_m).intersection(frame).unwrap_or(frame)
    }

    fn lattice<T: Copy>(&mut self, area: Rectangle, finest: &Mosaic<T>) -> Lattice {
        let lattice = Lattice::over(area, cell_m(area, finest));
        let (from_m, to_m) = (finest.cell_m.max_element(), lattice.cell_m.x);
        if to_m > from_m * 1.01 && lattice.size.max_element() == Terrain::MOST_SAMPLES {
            let path = finest.tiles[0].1.path.display();
            self.warnings
                .add(REDUCED, format!("{path}, from cells of {from_m:.2} m to {to_m:.2} m"));
        }
        lattice
    }
}

fn cell_m<T: Copy>(area: Rectangle, finest: &Mosaic<T>) -> f64 {
    let own_m = finest.mean_cell_m();
    let ample_m = (area.size().element_product() / AMPLE_SAMPLES).sqrt();
    ample_m.clamp(own_m / 2.0, own_m).max(area.size().max_element() / MOST_CELLS)
}

fn with_margin(data: Rectangle) -> Rectangle {
    data.grown(DVec2::splat(data.size().max_element() * DATA_MARGIN))
}

/// Level ground over all of `area`.
fn flat(area: Rectangle) -> Terrain {
    const CELLS: f64 = 256.0;
    let cell_m = area.size().max_element() / CELLS;
    let cells = (area.size() / cell_m).ceil().max(DVec2::ONE);
    let size: UVec2 = cells.as_uvec2() + 1;
    let heights_m = vec![0.0; size.element_product() as usize];
    Terrain { origin_m: area.center() - cells * cell_m / 2.0, cell_m, size, heights_m }
}

fn place(lon_lat: DVec2) -> String {
    format!("longitude {:.3}, latitude {:.3}", lon_lat.x, lon_lat.y)
}

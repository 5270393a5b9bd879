//! The terrain's levels of detail: a quadtree of square meshes, chosen by their error on screen.

use glam::{DVec2, DVec3, IVec2, UVec2};
use rayon::prelude::*;

use crate::camera::{Camera, Relief, Window};
use crate::world::Terrain;

/// The cells along a chunk's side, as in `chunk.glsl`.
pub(super) const CELLS: u32 = 16;
/// As many words as the smallest uniform buffer holds.
pub(super) const MOST_CHUNKS: usize = 4096;
/// West, east, south and north.
const SIDES: [IVec2; 4] = [IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y];

/// A mesh of every 2^`level`th sample. Its place counts chunks of its own size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Chunk {
    pub level: u32,
    pub place: UVec2,
}

#[derive(Clone, Copy, Debug, Default)]
struct Measure {
    low_m: f32,
    high_m: f32,
    /// How far the mesh is from the samples, and no less than its children's.
    error_m: f32,
}

/// The measures of all chunks, from the finest level up.
pub(super) struct Quadtree {
    last_sample: UVec2,
    levels: Vec<Vec<Measure>>,
}

/// The chunks of one frame. All its tiles share them, so that they meet without a seam.
pub(crate) struct Selection {
    /// Each with its word for `chunk.glsl`, and its box.
    chunks: Vec<(Chunk, u32, [DVec3; 2])>,
    last_sample: UVec2,
    /// What they span, above the camera's centre and in depth.
    pub heights_m: [f64; 2],
    pub depths_m: [f64; 2],
}

impl Chunk {
    fn first_sample(self) -> UVec2 {
        (self.place * CELLS) << self.level
    }

    fn children(self) -> [Self; 4] {
        [UVec2::ZERO, UVec2::X, UVec2::Y, UVec2::ONE]
            .map(|step| Self { level: self.level - 1, place: 2 * self.place + step })
    }

    fn word(self, rest: u32) -> u32 {
        self.place.x | self.place.y << 8 | self.level << 16 | rest << 20
    }
}

fn chunks_across(last_sample: UVec2, level: u32) -> UVec2 {
    last_sample.map(|cells| cells.div_ceil(CELLS << level))
}

impl Quadtree {
    pub fn new(terrain: &Terrain) -> Self {
        puffin::profile_function!();
        let mut tree = Self { last_sample: terrain.size - 1, levels: Vec::new() };
        while tree.levels.last().is_none_or(|top| top.len() > 1) {
            let level = tree.levels.len() as u32;
            let across = chunks_across(tree.last_sample, level);
            let measures = (0..across.element_product()).into_par_iter().map(|at| {
                let chunk = Chunk { level, place: UVec2::new(at % across.x, at / across.x) };
                let children = (level > 0).then(|| chunk.children()).into_iter().flatten();
                children.filter_map(|child| tree.measure(child)).fold(
                    measure(terrain, chunk),
                    |own, child| Measure {
                        low_m: own.low_m.min(child.low_m),
                        high_m: own.high_m.max(child.high_m),
                        error_m: own.error_m.max(child.error_m),
                    },
                )
            });
            tree.levels.push(measures.collect());
        }
        tree
    }

    pub fn range_m(&self) -> [f32; 2] {
        let whole = self.levels[self.levels.len() - 1][0];
        [whole.low_m, whole.high_m]
    }

    /// The coarsest chunks in view that keep to the tolerance, or to a larger one if they would be
    /// too many.
    pub fn select(&self, camera: &Camera, relief: &Relief, tolerance_px: f64) -> Selection {
        puffin::profile_function!();
        let mut judge = Judge { tree: self, camera, relief, tolerance_px };
        let chunks = loop {
            match judge.leaves() {
                Some(chunks) => break chunks,
                None => judge.tolerance_px = (1.25 * judge.tolerance_px).max(0.05),
            }
        };
        let described = |&chunk: &Chunk| {
            let steps =
                (0..4).map(|side| judge.steps_to_neighbour(chunk, SIDES[side]) << (3 * side));
            (chunk, chunk.word(steps.sum()), judge.bounds_m(chunk))
        };
        let chunks: Vec<_> = chunks.iter().map(described).collect();
        let span = |of: &dyn Fn(DVec3) -> f64| {
            let values =
                chunks.iter().flat_map(|chunk| corners(chunk.2)).chain([DVec3::ZERO]).map(of);
            values
                .fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)])
        };
        let forward = camera.forward();
        Selection {
            heights_m: span(&|point_m| point_m.z),
            depths_m: span(&|point_m| camera.distance_m + forward.dot(point_m)),
            last_sample: self.last_sample,
            chunks,
        }
    }

    fn root(&self) -> Chunk {
        Chunk { level: self.levels.len() as u32 - 1, place: UVec2::ZERO }
    }

    /// `None` for a chunk beyond the grid.
    fn measure(&self, chunk: Chunk) -> Option<Measure> {
        let across = chunks_across(self.last_sample, chunk.level);
        let at = chunk.place.y * across.x + chunk.place.x;
        chunk.place.cmplt(across).all().then(|| self.levels[chunk.level as usize][at as usize])
    }
}

/// Against the samples of two levels finer, which miss little that the children's errors do not hold.
fn measure(terrain: &Terrain, chunk: Chunk) -> Measure {
    let (stride, step, last) =
        (1 << chunk.level, 1 << chunk.level.saturating_sub(2), terrain.size - 1);
    let first = chunk.first_sample();
    let end = (first + CELLS * stride).min(last);
    let mut found = Measure { low_m: f32::MAX, high_m: f32::MIN, error_m: 0.0 };
    // The mesh's samples before and after a place, and how far it lies between them.
    let span = |place: u32, last: u32| {
        let before = place & !(stride - 1);
        let after = (before + stride).min(last);
        (before as usize, after as usize, (place - before) as f32 / (after - before).max(1) as f32)
    };
    let columns: Vec<_> =
        (first.x..=end.x).step_by(step).map(|x| (x as usize, span(x, last.x))).collect();
    let row = |y: usize| &terrain.heights_m[y * terrain.size.x as usize..];
    for y in (first.y..=end.y).step_by(step) {
        let (south, north, up) = span(y, last.y);
        let (own, south, north) = (row(y as usize), row(south), row(north));
        for &(x, (west, east, across)) in &columns {
            let corner_m = if across > up { south[east] } else { north[west] };
            let meshed_m = south[west]
                + (corner_m - south[west]) * across.max(up)
                + (north[east] - corner_m) * across.min(up);
            found.low_m = found.low_m.min(own[x]);
            found.high_m = found.high_m.max(own[x]);
            found.error_m = found.error_m.max((own[x] - meshed_m).abs());
        }
    }
    found
}

struct Judge<'a> {
    tree: &'a Quadtree,
    camera: &'a Camera,
    relief: &'a Relief,
    tolerance_px: f64,
}

impl Judge<'_> {
    fn leaves(&self) -> Option<Vec<Chunk>> {
        let (mut leaves, mut open) = (Vec::new(), vec![self.tree.root()]);
        let image_px = [DVec2::ZERO, self.camera.size()];
        while let Some(chunk) = open.pop().filter(|_| leaves.len() <= MOST_CHUNKS) {
            if self.tree.measure(chunk).is_none()
                || !is_seen(self.camera, image_px, self.bounds_m(chunk))
            {
                continue;
            }
            if self.splits(chunk) { open.extend(chunk.children()) } else { leaves.push(chunk) }
        }
        (leaves.len() <= MOST_CHUNKS).then_some(leaves)
    }

    /// In ground coordinates. On the rim it reaches down to the plinth's foot.
    fn bounds_m(&self, chunk: Chunk) -> [DVec3; 2] {
        let (terrain, measure) =
            (&self.relief.terrain, self.tree.measure(chunk).unwrap_or_default());
        let first = chunk.first_sample();
        let last = (first + (CELLS << chunk.level)).min(self.tree.last_sample);
        let [low_m, high_m] =
            [measure.low_m, measure.high_m].map(|z| f64::from(z) * self.relief.exaggeration);
        let is_on_rim = first.min_element() == 0 || last.cmpeq(self.tree.last_sample).any();
        let low_m = if is_on_rim { self.relief.foot_m() } else { low_m };
        [(first, low_m), (last, high_m)].map(|(sample, height_m)| {
            (terrain.origin_m + sample.as_dvec2() * terrain.cell_m).extend(height_m)
                - self.camera.center_m.extend(self.camera.center_height_m)
        })
    }

    fn splits(&self, chunk: Chunk) -> bool {
        let camera = self.camera;
        let error_m = f64::from(self.tree.measure(chunk).unwrap_or_default().error_m);
        let scale = corners(self.bounds_m(chunk)).map(|corner| camera.project(corner).z);
        let m_per_px =
            camera.center_m_per_px() * scale.into_iter().fold(f64::MAX, f64::min).max(1e-3);
        chunk.level > 0
            && error_m * self.relief.exaggeration * camera.px_per_rise()
                > self.tolerance_px * m_per_px
    }

    /// How many levels coarser the mesh beyond a side is.
    fn steps_to_neighbour(&self, chunk: Chunk, side: IVec2) -> u32 {
        let across = chunks_across(self.tree.last_sample, chunk.level);
        let Some(place) =
            chunk.place.checked_add_signed(side).filter(|place| place.cmplt(across).all())
        else {
            return 0;
        };
        let holder = |steps: u32| Chunk { level: chunk.level + steps, place: place >> steps };
        (1..=self.tree.root().level - chunk.level)
            .rev()
            .find(|&steps| !self.splits(holder(steps)))
            .unwrap_or(0)
    }
}

impl Selection {
    /// The words of the chunks that a window shows.
    pub(super) fn surface(&self, camera: &Camera, window: &Window) -> Vec<u32> {
        let window_px =
            [window.origin_px, window.origin_px + window.size_px].map(|px| px.as_dvec2());
        let seen = self.chunks.iter().filter(|chunk| is_seen(camera, window_px, chunk.2));
        seen.map(|chunk| chunk.1).collect()
    }

    /// A word for each side of a chunk that lies on the terrain's rim.
    pub(super) fn rim(&self) -> Vec<u32> {
        let sides = self.chunks.iter().flat_map(|chunk| (0..4).map(|side| (chunk.0, side)));
        let is_outer = |&(chunk, side): &(Chunk, u32)| {
            let beyond = chunk.place.checked_add_signed(SIDES[side as usize]);
            beyond
                .is_none_or(|place| place.cmpge(chunks_across(self.last_sample, chunk.level)).any())
        };
        sides.filter(is_outer).map(|(chunk, side)| chunk.word(side)).take(MOST_CHUNKS).collect()
    }
}

fn corners([low, high]: [DVec3; 2]) -> [DVec3; 8] {
    std::array::from_fn(|at| {
        DVec3::select(glam::BVec3::new(at & 1 != 0, at & 2 != 0, at & 4 != 0), high, low)
    })
}

fn is_seen(camera: &Camera, [low_px, high_px]: [DVec2; 2], bounds_m: [DVec3; 2]) -> bool {
    let inside = corners(bounds_m).map(|corner| {
        let projected = camera.project(corner);
        [projected.truncate() - low_px * projected.z, high_px * projected.z - projected.truncate()]
    });
    [0, 1].iter().all(|&end| {
        inside.iter().fold(DVec2::MIN, |most, at| most.max(at[end])).min_element() >= 0.0
    })
}

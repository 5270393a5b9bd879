//! A grid of quadtrees that tells the kind of cover at any point. `cover.glsl` describes its words.

use glam::{DVec2, IVec2, UVec2, UVec4};
use rayon::prelude::*;

use super::patch::{Patch, Shape};
use crate::techniques::fixed_point::FixedPoint;
use crate::techniques::palette::AREA_KINDS;
use crate::world::{Area, Polygon};

/// The kind of ground that nothing covers.
pub(super) const BARE: u32 = AREA_KINDS as u32;
pub(super) const IS_NODE: u32 = 1 << 4;
pub(super) const STEP_SHIFT: u32 = 5;
pub(super) const TAG_BITS: u32 = 8;

const MOST_CELLS_A_SIDE: u32 = 1024;
/// A leaf with more edges is split. Large maps have larger leaves, to stay within a buffer's size.
const LEAF_EDGES: [usize; 2] = [6, 32];
const MAP_EDGES_PER_LEAF_EDGE: usize = 100_000;
/// No split parts edges that coincide, so a cell's tree may only multiply its edges by this.
const MOST_GROWTH: f64 = 16.0;
/// A leaf that is left with more takes the kind at its middle, which bounds the shader's loop.
pub(super) const MOST_LEAF_EDGES: usize = 1000;

pub(super) struct Index {
    pub layout: Layout,
    /// Rows from south to north.
    pub cells: Vec<u32>,
    /// Nodes and edges.
    pub records: Vec<UVec4>,
}

/// Where the grid lies.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub fixed_point: FixedPoint,
    /// Places are counted from this corner.
    pub low: IVec2,
    pub cell_count: UVec2,
    /// A cell's side is two to this power.
    pub cell_bits: u32,
}

impl Layout {
    fn covering(corners_m: [DVec2; 2]) -> Self {
        let fixed_point = FixedPoint::covering(corners_m.into_iter());
        let [low, high] = corners_m.map(|corner_m| fixed_point.encode(corner_m));
        let size = (high - low).as_uvec2().max(UVec2::ONE);
        let side = size.max_element().div_ceil(MOST_CELLS_A_SIDE).next_power_of_two();
        let cell_count = size.map(|length| length.div_ceil(side));
        Self { fixed_point, low, cell_count, cell_bits: side.ilog2() }
    }

    pub fn size(&self) -> UVec2 {
        self.cell_count << self.cell_bits
    }

    pub fn place(&self, point_m: DVec2) -> DVec2 {
        point_m / self.fixed_point.unit_m - self.low.as_dvec2()
    }

    fn shape(&self, polygon: &Polygon, kind: u32) -> Shape {
        let sides = polygon.rings().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        Shape::new(kind, sides.map(|(&a, &b)| [self.place(a), self.place(b)]))
    }
}

impl Index {
    pub fn new(areas: &[Area], corners_m: [DVec2; 2]) -> Self {
        puffin::profile_function!();
        let layout = Layout::covering(corners_m);
        let shapes = areas.par_iter().flat_map_iter(|area| {
            area.polygons.iter().map(|polygon| layout.shape(polygon, area.kind as u32))
        });
        let patch = Patch::new([DVec2::ZERO, layout.size().as_dvec2()], BARE, shapes.collect());
        let leaf_edges =
            (patch.edge_count() / MAP_EDGES_PER_LEAF_EDGE).clamp(LEAF_EDGES[0], LEAF_EDGES[1]);
        let builder = Builder { side: f64::from(1 << layout.cell_bits), leaf_edges };

        // A step of nothing means a plain kind, so the first record is never used.
        let (mut cells, mut records) = (Vec::new(), vec![UVec4::ZERO]);
        for row in builder.rows(patch) {
            let step = (records.len() as u32 - 1) << STEP_SHIFT;
            let moved = |&word: &u32| if word >> STEP_SHIFT == 0 { word } else { word + step };
            cells.extend(row.cells.iter().map(moved));
            records.extend(&row.records[1..]);
        }
        Self { layout, cells, records }
    }
}

struct Row {
    cells: Vec<u32>,
    records: Vec<UVec4>,
}

struct Builder {
    /// Of a cell.
    side: f64,
    leaf_edges: usize,
}

impl Builder {
    /// The border between cells that is nearest the middle, if there is one.
    fn border(&self, low: f64, high: f64) -> Option<f64> {
        let half = ((high - low) / self.side / 2.0).floor();
        (half > 0.0).then_some(low + half * self.side)
    }

    fn rows(&self, patch: Patch) -> Vec<Row> {
        let Some(y) = self.border(patch.low.y, patch.high.y) else {
            let mut row = Row { cells: Vec::new(), records: vec![UVec4::ZERO] };
            self.add_cells(patch, &mut row);
            return vec![row];
        };
        let [south, north] = patch.cut_at_y(y);
        let (mut rows, more) = rayon::join(|| self.rows(south), || self.rows(north));
        rows.extend(more);
        rows
    }

    fn add_cells(&self, patch: Patch, row: &mut Row) {
        if patch.shapes.is_empty() {
            row.cells.resize((patch.high.x / self.side) as usize, patch.base);
        } else if let Some(x) = self.border(patch.low.x, patch.high.x) {
            patch.cut_at_x(x).into_iter().for_each(|half| self.add_cells(half, row));
        } else {
            row.cells.push(self.add_tree(&patch, MOST_GROWTH, 0, &mut row.records));
        }
    }

    /// The word that leads to the tree from the record `parent`.
    fn add_tree(&self, patch: &Patch, growth: f64, parent: usize, records: &mut Vec<UVec4>) -> u32 {
        let (at, count) = (records.len(), patch.edge_count());
        let step = ((at - parent) as u32) << STEP_SHIFT;
        if count > self.leaf_edges && patch.high.x - patch.low.x > 1.0 {
            let quarters = patch.quarters();
            let after: usize = quarters.iter().map(Patch::edge_count).sum();
            let growth = growth * count as f64 / after.max(1) as f64;
            if growth >= 1.0 {
                records.push(UVec4::ZERO);
                let words = quarters.map(|quarter| self.add_tree(&quarter, growth, at, records));
                records[at] = words.into();
                return step | IS_NODE;
            }
        }
        if count == 0 || count > MOST_LEAF_EDGES {
            return patch.kind_at(patch.low.midpoint(patch.high));
        }
        self.add_leaf(patch, records);
        step | patch.base
    }

    /// From the top down, so that a search ends at the first shape that holds its point.
    fn add_leaf(&self, patch: &Patch, records: &mut Vec<UVec4>) {
        let corner = (patch.low / self.side).floor() * self.side;
        for (below, shape) in patch.shapes.iter().enumerate().rev() {
            records.extend(patch.outline(shape).map(|edge| {
                let [a, b] = edge.map(|end| (end - corner).round().as_uvec2() << TAG_BITS);
                UVec4::from((a, b))
            }));
            let last = records.len() - 1;
            records[last] |= UVec4::new(shape.kind, 1, u32::from(below == 0), 0);
        }
    }
}

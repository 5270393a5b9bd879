//! Deferred lines with continuous simplification: Amiraghdam, Diehl and Pajarola, "LOCALIS:
//! Locally-adaptive Line Simplification for GPU-based Geographic Vector Data Visualization".
//! `docs/deferred-lines.md` says where we depart from it.
//!
//! This is the technique as the paper builds it: each pixel searches a grid of quadtrees for its
//! lines. The trees of section 3.1 are in `roads::network`, and the tuned variant is `roads::tiled`.

pub(crate) mod heat;
mod index;
#[cfg(test)]
mod tests;

use glam::{DVec2, IVec2, UVec2, Vec2};

use super::Canvas;
use super::cached::Cached;
use super::canvas::each_pixel;
use super::roads::Setup;
use crate::error::Result;
use crate::gpu::{Gpu, TypedBuffer, shader_struct};
use crate::graph::{Bindings, Outcome, ReadBack};
use crate::scene::{HeatMap, LineSearch};
use index::SearchIndex;

shader_struct! {
    /// See `search.glsl`.
    struct Search {
        center_cell: IVec2,
        center_cell_m: Vec2,
        size: IVec2,
        cell_m: f32,
        margin_m: f32,
        reach: Vec2,
    }
}

#[derive(Default)]
pub(crate) struct DeferredLines {
    /// Built when a frame first needs it.
    grid: Cached<(), Grid>,
    /// Whether the frame had a pixel with too much to search.
    pending: Vec<ReadBack>,
}

/// A search index on the GPU.
struct Grid {
    origin_m: DVec2,
    cell_m: f64,
    size: UVec2,
    margin_m: f32,
    roots: TypedBuffer<u32>,
    quads: TypedBuffer<UVec2>,
    references: TypedBuffer<u32>,
    attributed: TypedBuffer<UVec2>,
}

impl DeferredLines {
    /// Forgets a frame that was built but may never have run.
    pub fn begin_frame(&mut self) {
        self.pending.clear();
    }

    /// Algorithm 1.
    pub fn draw(&mut self, canvas: &mut Canvas<'_>, setup: &Setup<'_>) -> Result<()> {
        if setup.layers.stack.is_empty() {
            return Ok(());
        }
        let search = self.search(canvas, setup)?;
        let faults = canvas.graph.buffer::<u32>("roads.faults", 1);
        canvas.graph.zero("roads.clear", &[faults.id]);
        let program = (setup.program(&["deferred_lines/lines.comp"]))
            .define("SEARCHES_PEN", setup.options.search == LineSearch::Pen);
        let bindings =
            setup.outputs(canvas.color).and(&setup.bindings).and(&search).write("faults", faults);
        canvas
            .graph
            .compute("roads.search", program)
            .bind(&bindings)
            .dispatch(each_pixel(canvas.window.target_px()));
        self.pending.push(canvas.graph.read_back(faults.id));
        Ok(())
    }

    pub fn draw_heat_map(&mut self, canvas: &mut Canvas<'_>, setup: &Setup<'_>) -> Result<()> {
        let counts = match (setup.options.heat_map, setup.tested) {
            (HeatMap::Stored, _) => self.search(canvas, setup)?,
            (_, Some(tested)) => Bindings::default().fetch("tested", tested),
            _ => return Ok(()),
        };
        heat::draw(canvas, setup.options.heat_map, &counts);
        Ok(())
    }

    /// Looks at a finished frame.
    pub fn review(&mut self, outcome: &Outcome<'_>, warnings: &mut Vec<String>) {
        if self.pending.drain(..).any(|faults| outcome.bytes(faults)[0] != 0) {
            warnings.push(
                "some pixels have more segments to search than a shader may loop over, so roads are \
                 missing there; move closer, or use roads.variant = tuned"
                    .into(),
            );
        }
    }

    /// Bindings for `search.glsl`.
    fn search(&mut self, canvas: &Canvas<'_>, setup: &Setup<'_>) -> Result<Bindings> {
        let grid = self.grid.get(&(), || Grid::new(canvas.gpu, setup))?;
        let center_m = canvas.camera.center_m;
        let center_cell = ((center_m - grid.origin_m) / grid.cell_m).floor().as_ivec2();
        let search = Search {
            center_cell,
            center_cell_m: (grid.origin_m + center_cell.as_dvec2() * grid.cell_m - center_m)
                .as_vec2(),
            size: grid.size.as_ivec2(),
            cell_m: grid.cell_m as f32,
            margin_m: grid.margin_m,
            reach: setup.layers.widest_reach(setup.style.cap),
        };
        Ok(Bindings::default()
            .uniform("search", &search)
            .fetch("roots", &grid.roots)
            .fetch("quads", &grid.quads)
            .fetch("references", &grid.references)
            .fetch("attributed", &grid.attributed))
    }
}

impl Grid {
    fn new(gpu: &Gpu, setup: &Setup<'_>) -> Result<Self> {
        puffin::profile_function!();
        let index = SearchIndex::prepare(setup.network, gpu.cache());
        let unit_m = setup.network.index.fixed_point.unit_m;
        Ok(Self {
            origin_m: index.origin.as_dvec2() * unit_m,
            cell_m: f64::from(index.shift).exp2() * unit_m,
            size: index.size,
            margin_m: index.margin_m,
            roots: gpu.upload_buffer("roads.search-grid", &index.roots)?,
            quads: gpu.upload_buffer("roads.quadtrees", &index.quads)?,
            references: gpu.upload_buffer("roads.references", &index.references)?,
            attributed: gpu.upload_buffer("roads.attributed-segments", &index.attributed)?,
        })
    }
}

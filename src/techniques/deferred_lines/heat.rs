//! Heat maps of how many segments are stored at a place (Figure 12), or tested for a pixel.

use glam::Vec4;

use crate::error::Result;
use crate::graph::{Bindings, Target};
use crate::scene::HeatMap;
use crate::techniques::Canvas;
use crate::techniques::palette::linear;
use crate::techniques::plate::{INK, Plate};

/// Lightness rises evenly along these, so they read in grey too.
pub(super) const COLORS: [u32; 7] =
    [0x16123a, 0x4a1f73, 0x8a2a78, 0xc73f5c, 0xee7238, 0xf9b53c, 0xf8f3a8];

/// What is counted, and the least count of each colour. Those for stored segments are the paper's.
fn scale(kind: HeatMap) -> Option<(&'static str, [u32; 7])> {
    match kind {
        HeatMap::None => None,
        HeatMap::Stored => Some(("Segments stored", [0, 1, 6, 16, 26, 36, 46])),
        HeatMap::Tested => Some(("Segments tested", [0, 1, 4, 16, 64, 256, 1024])),
    }
}

/// `counts` has the search index or the image of tests, whichever is shown.
pub(super) fn draw(canvas: &mut Canvas<'_>, kind: HeatMap, counts: &Bindings) {
    let Some((_, starts)) = scale(kind) else { return };
    let bins: [Vec4; 7] = std::array::from_fn(|bin| linear(COLORS[bin]).with_w(starts[bin] as f32));
    let program = canvas
        .program(&["fullscreen.vert", "deferred_lines/heat.frag"])
        .define("STORED", kind == HeatMap::Stored);
    let bindings = canvas.ground_bindings().and(counts).uniform_array("bins", &bins);
    let pass = canvas.graph.raster("roads.heat-map", program).bind(&bindings);
    pass.target(Target::over(canvas.color)).draw_fullscreen();
}

pub(crate) fn draw_legend(canvas: &mut Canvas<'_>, plate: &mut Plate, kind: HeatMap) -> Result<()> {
    let Some((title, starts)) = scale(kind) else { return Ok(()) };
    let entries = (0..starts.len()).flat_map(|bin| {
        let label = match starts.get(bin + 1) {
            Some(1) => " 0".to_owned(),
            Some(next) => format!(" {}–{}", starts[bin], next - 1),
            None => format!(" over {}", starts[bin] - 1),
        };
        [("   ██".to_owned(), linear(COLORS[bin])), (label, INK)]
    });
    plate.draw_legend(canvas, [(title.to_owned(), INK)].into_iter().chain(entries).collect())
}

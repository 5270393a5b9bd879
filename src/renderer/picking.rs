//! What a pixel of a frame shows.

use glam::{DVec2, UVec2};

use super::Renderer;
use super::map::Occasion;
use crate::camera::{Camera, Relief};
use crate::error::Result;
use crate::graph::Outcome;
use crate::scene::Scene;
use crate::techniques::Canvas;

impl Renderer {
    /// The camera that a scene comes to, and the ground under it.
    pub(crate) fn view(
        &self,
        scene: &Scene,
        size_px: [u32; 2],
    ) -> Result<(Camera, Option<Relief>)> {
        Ok((
            self.map.plan(&self.gpu, scene, size_px, Occasion::Benchmark)?.camera,
            self.map.relief(scene),
        ))
    }

    /// The place among the world's buildings of the one that is drawn at a pixel, lowered or posed as it
    /// may be. The scene must have no supersampling.
    pub(crate) fn building_at(
        &mut self,
        scene: &Scene,
        size_px: [u32; 2],
        px: DVec2,
    ) -> Result<Option<usize>> {
        let (pixel, mut surface) = (px.as_uvec2(), 0);
        let ask =
            |canvas: &mut Canvas<'_>| Ok(canvas.surfaces.map(|it| canvas.graph.read_back(it.id)));
        let collect = |ticket: Option<_>, canvas: Canvas<'_>, outcome: &Outcome<'_>| {
            let [low, high] = canvas.window.kept_px;
            if let Some(ticket) =
                ticket.filter(|_| pixel.cmpge(low).all() && pixel.cmplt(high).all())
            {
                let UVec2 { x, y } = pixel - canvas.window.origin_px;
                let start = 4 * (y * canvas.window.size_px.x + x) as usize;
                surface = bytemuck::pod_read_unaligned(&outcome.bytes(ticket)[start..start + 4]);
            }
            Ok(())
        };
        self.run(scene, size_px, Occasion::Benchmark, ask, collect)?;
        Ok(self.map.objects().building_of(surface))
    }
}

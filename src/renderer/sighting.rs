//! Where the routes and what may hide them are in a frame, for measuring how much of them shows.

use glam::DVec3;

use super::Renderer;
use super::map::Occasion;
use crate::camera::Camera;
use crate::error::Result;
use crate::graph::Outcome;
use crate::scene::Scene;
use crate::techniques::Canvas;

pub(crate) struct Sighting {
    pub camera: Camera,
    /// Of the nearest building, tree or terrain at each pixel, row by row. Infinite if there is none.
    pub depths_m: Vec<f32>,
    /// Each piece of a route, with the route's index, in the camera's ground coordinates.
    pub pieces_m: Vec<(usize, [DVec3; 2])>,
    /// Nothing is higher.
    pub top_m: f64,
}

impl Renderer {
    /// The scene must have no supersampling.
    pub(crate) fn sight(&mut self, scene: &Scene, size_px: [u32; 2]) -> Result<Sighting> {
        let width = size_px[0] as usize;
        let mut depths_m = vec![f32::INFINITY; width * size_px[1] as usize];
        let ask =
            |canvas: &mut Canvas<'_>| Ok(canvas.depths.map(|it| canvas.graph.read_back(it.id)));
        let collect = |ticket: Option<_>, canvas: Canvas<'_>, outcome: &Outcome<'_>| {
            let bytes = ticket.map_or(&[][..], |ticket| outcome.bytes(ticket));
            let (window, row_bytes) = (canvas.window, 4 * canvas.window.size_px.x as usize);
            for (row, y) in bytes.chunks_exact(row_bytes).zip(window.origin_px.y as usize..) {
                for (&nearness, x) in row.as_chunks().0.iter().zip(window.origin_px.x as usize..) {
                    depths_m[y * width + x] = canvas.depth_m(f32::from_ne_bytes(nearness));
                }
            }
            Ok(())
        };
        self.run(scene, size_px, Occasion::Still, ask, collect)?;
        let shot = self.map.plan(&self.gpu, scene, size_px, Occasion::Still)?;
        let pieces_m = self.map.route_pieces_m(scene, &shot.camera);
        Ok(Sighting { camera: shot.camera, depths_m, pieces_m, top_m: shot.setting.tallest_m })
    }
}

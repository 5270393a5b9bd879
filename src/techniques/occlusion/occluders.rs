//! The occluder map (section 3.2), from the boxes of buildings and trees.

use super::Drawing;
use crate::gpu::shader_struct;
use crate::graph::BufferHandle;
use crate::techniques::queue;

/// One pass takes so many runs of pieces, which bounds its shader's loops.
const RUNS_PER_PASS: u32 = 1024;

shader_struct! {
    /// See `occluders.comp`.
    struct Search {
        boxes: u32,
        trees: u32,
        first_tree: u32,
        first_run: u32,
        end_run: u32,
        ease: f32,
    }
}

impl Drawing<'_, '_> {
    /// For each object, how far it is to give way: the bits of a float from 0 to 1.
    pub(super) fn find_occluders(&mut self) -> BufferHandle<u32> {
        let (objects, [boxes, trees]) = self.city.count_objects(self.scene);
        let (macros, bindings) = self.city.plain(self.canvas, self.scene);
        let bindings = bindings.and(&self.pieces.bindings(self.canvas));
        let graph = &mut self.canvas.graph;
        let occluders = graph.buffer("occlusion.occluders", objects.max(1).into());
        graph.zero("occlusion.clear", &[occluders.id]);
        let runs = self.pieces.count_runs();
        for first_run in (0..runs).step_by(RUNS_PER_PASS as usize) {
            let search = Search {
                boxes,
                trees,
                first_tree: self.city.objects().len(),
                first_run,
                end_run: runs.min(first_run + RUNS_PER_PASS),
                ease: self.scene.occlusion.ease_deg.to_radians().tan().max(1e-6),
            };
            let pass =
                graph.compute("occlusion.occluders", macros.with(&["occlusion/occluders.comp"]));
            pass.bind(&bindings.clone().uniform("search", &search).write("amounts", occluders))
                .dispatch(queue::threads(boxes + trees));
        }
        occluders
    }
}

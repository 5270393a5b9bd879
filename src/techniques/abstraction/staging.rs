//! What every drawing of the city shares in one frame: each object's interest, stature and pose.

use glam::Vec2;

use super::{Transition, landmarks};
use crate::gpu::shader_struct;
use crate::graph::Bindings;
use crate::scene::{Detail, FeatureType, TreeStyle};
use crate::techniques::expressive::{Expressive, Staging};
use crate::techniques::{Canvas, queue};

shader_struct! {
    /// See `objects.comp`.
    struct Troupe {
        landmark_range: Vec2,
        objects: u32,
        trees: u32,
        poses: u32,
        _padding: u32,
    }
}

impl Transition<'_> {
    /// Whether any building, landmark or generic object has a configuration that passes the test.
    fn has_solids_with(&self, test: impl Fn(Option<usize>, Detail) -> bool) -> bool {
        let all = FeatureType::SOLIDS.iter().flat_map(|&it| self.scenario.configurations(it));
        all.into_iter().any(|it| test(it.style, it.detail))
    }

    /// Comes after the ground, on which the objects stand.
    pub(super) fn stage(&self, canvas: &mut Canvas<'_>, city: &Expressive) -> Staging {
        let has_blocks = self.has_solids_with(|_, detail| detail == Detail::Blocks);
        let mut types = FeatureType::SOLIDS.iter().filter(|&&it| city.objects().has(it));
        let vanishes = types.any(|&feature| {
            let mut all = self.scenario.configurations(feature).iter();
            all.any(|it| it.style.is_none() || it.detail == Detail::Blocks)
        });
        let range = self.scene.landmarks.range;
        let shrinks =
            self.has_solids_with(|style, detail| style.is_none() || detail != Detail::Full);
        let macros = (self.interest.define(canvas.program(&[])))
            .define("TRANSITION", true)
            .define("SHRINKS", shrinks)
            .define("POSED", has_blocks || range.is_some())
            .define("BLOCKS_BY_INTEREST", has_blocks);

        let (objects, trees) = (city.objects().len(), city.tree_count());
        let troupe = Troupe {
            landmark_range: range
                .map_or(Vec2::new(-2.0, -1.0), |it| Vec2::new(it.min_element(), it.max_element())),
            objects,
            trees,
            poses: self.standing.len() as u32 + 2,
            _padding: 0,
        };
        let shared = (self.interest.bindings().fetch("blend_table", &self.tables.entries))
            .uniform_array("poses", &landmarks::poses(&canvas.camera, &self.standing));
        let (plain, bindings) = city.plain(canvas, &self.scene);
        let graph = &mut canvas.graph;
        let statures = graph.buffer::<u32>("abstraction.statures", u64::from(objects + trees) + 1);
        let blends = graph.buffer::<glam::UVec4>("abstraction.blends", 2 * u64::from(objects) + 2);
        let bindings = bindings.and(&shared).uniform("troupe", &troupe).write("statures", statures);
        let program =
            plain.with(&["abstraction/objects.comp"]).define("BLOCKS_BY_INTEREST", has_blocks);
        let pass = graph.compute("abstraction.objects", self.interest.define(program));
        pass.bind(&bindings.write("blends", blends)).dispatch(queue::threads(objects + trees + 1));

        let is_fading = |opacity: f64| opacity > 0.0 && opacity < 1.0;
        Staging {
            macros,
            bindings: Bindings::default()
                .fetch("statures", statures)
                .fetch("blends", blends)
                .and(&shared),
            tree_shapes: self.tree_shapes(),
            fades: vanishes || self.standing.iter().any(|it| is_fading(it.opacity())),
        }
    }

    /// Cards, sprites or both. Detailed trees are sprites with ragged rims.
    fn tree_shapes(&self) -> Vec<TreeStyle> {
        let used = self.styles_of(FeatureType::TREES);
        let looks: Vec<_> = used.map(|(_, style)| style.scene.tree_style()).collect();
        let first_of = |shapes: &[TreeStyle]| shapes.iter().copied().find(|it| looks.contains(it));
        let shapes = [&[TreeStyle::Drawn][..], &[TreeStyle::Detailed, TreeStyle::Sprites]];
        shapes.into_iter().filter_map(first_of).collect()
    }
}

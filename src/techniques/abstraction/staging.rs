//! What every drawing of the city shares in one frame: each object's interest, stature and pose.

use glam::Vec2;

use super::{Transition, landmarks, table};
use crate::gpu::shader_struct;
use crate::graph::Bindings;
use crate::scene::{Configuration, Detail, FeatureType, Interpolation, TreeStyle};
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
    /// The configurations of the types of building and generic object that the city has.
    fn of_solids<'a>(
        &'a self,
        city: &'a Expressive,
    ) -> impl Iterator<Item = (FeatureType, &'a Configuration)> {
        let types = FeatureType::SOLIDS.iter().filter(|&&it| city.objects().has(it));
        types.flat_map(|&feature| {
            self.scenario.configurations(feature).iter().map(move |it| (feature, it))
        })
    }

    /// Whether anything that has the style can be lowered, and whether it can be posed. A style for
    /// which neither holds is shaded as cheaply as outside a transition.
    pub(super) fn deformations(&self, city: &Expressive, style: usize) -> [bool; 2] {
        let mut found = [false; 2];
        for (feature, own) in self.of_solids(city).filter(|it| it.1.style == Some(style)) {
            let by_group = table::goes_by_group(self.scenario, feature);
            let meets = |range: [f64; 2]| {
                let is_by_own_focus = own.interpolation == Interpolation::Object && !by_group;
                !is_by_own_focus || (range[0] < own.range[1] && own.range[0] < range[1])
            };
            let all = self.scenario.configurations(feature).iter();
            found[0] |= all.filter(|it| is_low(it)).any(|it| meets(it.range));
            let range = self.scene.landmarks.range.filter(|_| feature == FeatureType::Landmark);
            found[1] |=
                own.detail == Detail::Blocks || range.is_some_and(|it| meets([0.0, it.y.into()]));
        }
        found
    }

    /// Comes after the ground, on which the objects stand.
    pub(super) fn stage(&self, canvas: &mut Canvas<'_>, city: &Expressive) -> Staging {
        let has = |test: &dyn Fn(&Configuration) -> bool| self.of_solids(city).any(|it| test(it.1));
        let has_blocks = has(&|it| it.detail == Detail::Blocks);
        let vanishes = has_blocks || has(&|it| it.style.is_none());
        let range = self.scene.landmarks.range;
        let macros = (self.interest.define(canvas.program(&[])))
            .define("TRANSITION", true)
            .define("SHRINKS", has(&is_low))
            .define(
                "BY_FRAGMENTS",
                has(&|it| it.style.is_some() && it.interpolation == Interpolation::Fragment),
            )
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

fn is_low(configuration: &Configuration) -> bool {
    configuration.style.is_none() || configuration.detail != Detail::Full
}

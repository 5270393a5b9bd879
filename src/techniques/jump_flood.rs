//! Rong and Tan, "Jump Flooding in GPU with Applications to Voronoi Diagram and Distance Transform".

use std::sync::Arc;

use super::canvas::each_pixel;
use crate::gpu::{Image, Program, shader_struct};
use crate::graph::{Bindings, Graph, ImageHandle};

shader_struct! {
    struct Jump {
        texels: i32,
    }
}

/// Gives each texel the nearest seed, if one is within `reach` texels.
///
/// The image is `Rgba32Float`, and is overwritten. A seed is a point in texels, any value, and 1;
/// other texels are zero. A last extra step of one texel mends most of the method's rare errors.
pub(super) fn flood(graph: &mut Graph, name: &str, seeds: ImageHandle, reach: u32) -> ImageHandle {
    let [mut source, mut target] = [seeds, graph.image(name, seeds.desc)];
    for texels in (0..=reach.max(1).ilog2()).rev().map(|level| 1 << level).chain([1]) {
        step(graph, name, Bindings::default().fetch("source", source), target, texels);
        std::mem::swap(&mut source, &mut target);
    }
    source
}

/// The same, for seeds that were laid on the CPU.
pub(super) fn flood_uploaded(
    graph: &mut Graph,
    name: &str,
    seeds: &Arc<Image>,
    reach: u32,
) -> ImageHandle {
    let copy = graph.image(format!("{name}.seeds"), seeds.desc);
    step(graph, name, Bindings::default().fetch("source", seeds), copy, 0);
    flood(graph, name, copy, reach)
}

fn step(graph: &mut Graph, name: &str, source: Bindings, target: ImageHandle, texels: i32) {
    let pass = graph.compute(format!("{name}.flood"), Program::new(&["jump_flood.comp"]));
    pass.bind(&source.uniform("jump", &Jump { texels }).write("target", target))
        .dispatch(each_pixel(target.desc.size_px));
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use glam::{Vec2, Vec4, vec2};

    use super::*;
    use crate::gpu::{Format, ImageDesc};
    use crate::graph::Executor;
    use crate::techniques::roads::tests::stage::GPU;

    const SIZE: [u32; 2] = [150, 90];

    fn centers() -> impl Iterator<Item = Vec2> {
        (0..SIZE[0] * SIZE[1]).map(|at| vec2((at % SIZE[0]) as f32, (at / SIZE[0]) as f32) + 0.5)
    }

    fn flooded(seeds: &[Vec2], reach: u32) -> Vec<Vec4> {
        let seed_at = |center: Vec2| {
            let found = seeds.iter().zip(0..).find(|(seed, _)| seed.floor() == center.floor());
            found.map_or(Vec4::ZERO, |(seed, number)| Vec4::new(seed.x, seed.y, number as f32, 1.0))
        };
        let (desc, texels) =
            (ImageDesc::new(SIZE, Format::Rgba32Float), Vec::from_iter(centers().map(seed_at)));
        let uploaded = GPU.upload_image("seeds", desc, bytemuck::cast_slice(&texels)).unwrap();
        let mut graph = Graph::default();
        let field = flood_uploaded(&mut graph, "field", &uploaded, reach);
        let ticket = graph.read_back(field.id);
        let mut executor = Executor::new(&GPU).unwrap();
        bytemuck::pod_collect_to_vec(executor.run(&graph, Instant::now()).unwrap().bytes(ticket))
    }

    #[test]
    fn distances_agree_with_the_exact_ones_as_far_as_the_reach() {
        let scattered =
            (1..40).map(|at| (vec2(0.754_877, 0.569_84) * at as f32).fract() * vec2(150.0, 90.0));
        let line = (0..100).map(|at| vec2(20.3 + at as f32, 10.2 + 0.37 * at as f32));
        for (seeds, reach) in
            [(Vec::from_iter(scattered), 40), (line.collect(), 63), (vec![vec2(0.2, 0.7)], 150)]
        {
            let mut inexact = 0;
            for (center, found) in centers().zip(flooded(&seeds, reach)) {
                let exact = seeds.iter().map(|seed| seed.distance(center)).fold(f32::MAX, f32::min);
                if exact <= reach as f32 {
                    assert_eq!(found.truncate().truncate(), seeds[found.z as usize], "at {center}");
                    let error = seeds[found.z as usize].distance(center) - exact;
                    assert!(found.w == 1.0 && error < 0.1, "off by {error} at {center}");
                    inexact += usize::from(error > 1e-4);
                }
            }
            assert!(inexact < 70, "{inexact} texels");
        }
    }
}

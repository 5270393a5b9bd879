//! Planning, with no device.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::gpu::{Access, Format, ImageDesc, Layout, Program, Requirements};
use crate::graph::plan::{Barrier, Plan, Sharing};
use crate::graph::{Bindings, Graph, ImageHandle, Target, Workgroups};

const SAMPLED: Access = Access::SAMPLED.union(Access::IN_GRAPHICS);

fn image(graph: &mut Graph, name: &str) -> ImageHandle {
    graph.image(name, ImageDesc::new([4, 4], Format::Rgba8Srgb))
}

fn filter(graph: &mut Graph, name: &str, from: ImageHandle, to: Target) {
    let inputs = Bindings::default().fetch("from", from);
    graph.raster(name, Program::new(&[])).bind(&inputs).target(to).draw_fullscreen();
}

fn names(graph: &Graph) -> Vec<&str> {
    Plan::new(graph)
        .unwrap()
        .steps
        .iter()
        .map(|step| graph.passes[step.pass].name.as_str())
        .collect()
}

fn share(plan: &Plan) -> Sharing {
    let needs = Requirements { bytes: 64, alignment: 16, memory_types: 1, is_buffer: false };
    plan.share_memory(&vec![Some(needs); plan.lives.len()])
}

fn barriers(graph: &Graph) -> Vec<Vec<Barrier>> {
    let plan = Plan::new(graph).unwrap();
    plan.barriers(graph, &share(&plan))
}

/// Each image is made from the one before.
fn chain() -> (Graph, [ImageHandle; 3]) {
    let mut graph = Graph::default();
    let [a, b, c] = ["a", "b", "c"].map(|name| image(&mut graph, name));
    graph.clear("make a", a, [0.0; 4]);
    filter(&mut graph, "make b", a, Target::replace(b));
    filter(&mut graph, "make c", b, Target::replace(c));
    (graph, [a, b, c])
}

#[test]
fn passes_that_feed_nothing_are_culled() {
    let (mut graph, [_, b, c]) = chain();
    graph.keep(b.id);
    assert_eq!(names(&graph), ["make a", "make b"]);
    assert_eq!(Plan::new(&graph).unwrap().lives[c.id.0], None);
    assert!(graph.to_graphviz().unwrap().contains("p2 [shape=box, style=dashed"));
}

#[test]
fn a_clear_culls_what_was_drawn_before_it_but_blending_does_not() {
    let (mut graph, [a, _, c]) = chain();
    graph.keep(c.id);
    filter(&mut graph, "blend", a, Target::over(c));
    assert_eq!(names(&graph), ["make a", "make b", "make c", "blend"]);
    graph.clear("clear", c, [0.0; 4]);
    assert_eq!(names(&graph), ["clear"]);
}

#[test]
fn reading_what_nothing_wrote_is_an_error() {
    let mut graph = Graph::default();
    let blank = image(&mut graph, "blank");
    graph.read_back(blank.id);
    let message = Plan::new(&graph).err().unwrap().to_string();
    assert_eq!(message, "blank.read-back reads blank, which nothing has written");
}

#[test]
fn a_read_waits_for_the_write_and_a_second_read_waits_for_nothing() {
    let (mut graph, [_, b, c]) = chain();
    filter(&mut graph, "again", b, Target::over(c));
    graph.keep(c.id);
    let barriers = barriers(&graph);
    let read = Barrier {
        resource: b.id,
        from: Access::COLOR_TARGET,
        to: SAMPLED,
        layout: Some(Layout::ColorTarget),
    };
    assert!(barriers[2].contains(&read));
    assert!(barriers[3].iter().map(|barrier| barrier.resource).eq([c.id]));
}

#[test]
fn reused_memory_waits_for_its_last_reader() {
    let (mut graph, [a, b, c]) = chain();
    graph.keep(c.id);
    let blocks = share(&Plan::new(&graph).unwrap()).block_of;
    assert!(blocks[a.id.0] == blocks[c.id.0] && blocks[a.id.0] != blocks[b.id.0]);
    let takeover = Barrier {
        resource: c.id,
        from: SAMPLED,
        to: Access::COLOR_TARGET,
        layout: Some(Layout::Undefined),
    };
    assert!(barriers(&graph)[2].contains(&takeover));
}

#[test]
fn a_kept_image_is_not_overwritten() {
    let (mut graph, [a, _, c]) = chain();
    graph.keep(a.id);
    graph.keep(c.id);
    assert_eq!(share(&Plan::new(&graph).unwrap()).blocks.len(), 3);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// Plays random compute passes against a plain model of hazards in shared memory.
    #[test]
    fn no_hazard_is_left(passes in prop::collection::vec((0..5usize, 0..5usize), 1..12)) {
        let mut graph = Graph::default();
        let buffers: Vec<_> = (0..5).map(|index| graph.buffer::<u32>(index.to_string(), 4)).collect();
        let mut written = Vec::new();
        for (from, to) in passes {
            let mut bindings = Bindings::default().write("to", buffers[to]);
            if written.contains(&from) && from != to {
                bindings = bindings.read("from", buffers[from]);
            }
            graph.compute("pass", Program::new(&[])).bind(&bindings).dispatch(Workgroups::Count([1; 3]));
            written.push(to);
        }
        graph.read_back(buffers[written[written.len() - 1]].id);
        let plan = Plan::new(&graph).unwrap();
        let sharing = share(&plan);
        let barriers = plan.barriers(&graph, &sharing);
        let uses: Vec<_> = (plan.steps.iter().enumerate())
            .flat_map(|(index, step)| step.uses.iter().map(move |used| (index, *used)))
            .collect();
        for (at, &(later, second)) in uses.iter().enumerate() {
            let block = sharing.block_of[second.resource.0];
            for &(earlier, first) in uses[..at].iter().rev() {
                if sharing.block_of[first.resource.0] != block {
                    continue;
                }
                let is_foreign = first.resource != second.resource;
                prop_assert!(!is_foreign || *plan.lives[first.resource.0].as_ref().unwrap().steps.end() < later);
                let is_ordered = barriers[earlier + 1..=later].iter().flatten().any(|barrier| {
                    barrier.resource == second.resource
                        && barrier.from.contains(first.access)
                        && barrier.to.contains(second.access)
                });
                prop_assert!(is_ordered || !(first.access.writes() || second.access.writes()));
                if first.access.writes() {
                    break;
                }
            }
        }
    }
}

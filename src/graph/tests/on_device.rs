//! Graphs on a real driver, under validation.

use std::time::Instant;

use crate::gpu::{Feature, Format, Gpu, ImageDesc, Program, Shader, shader_struct};
use crate::graph::{Bindings, Executor, Graph, Timings, Workgroups};

fn compute(body: &str) -> Program {
    let glsl = format!("#version 450\nlayout(local_size_x = 4) in;\n{body}");
    Program {
        shaders: vec![Shader::Text { name: "test.comp".into(), glsl: glsl.into() }],
        defines: Vec::new(),
    }
}

/// Squares 0 to 3 in a buffer, spreads them over an image's layers, and sums those in a copy.
fn sum_squares(gpu: Gpu) -> Timings {
    let mut graph = Graph::default();
    let one = Workgroups::Count([1; 3]);
    let (squares, sums) = (graph.buffer::<u32>("squares", 4), graph.buffer::<u32>("sums", 4));
    let layers = graph.image("layers", ImageDesc::new([1, 1], Format::R32Uint).layered(4));
    let square = "layout(std430) buffer B { uint at[]; } squares;
        void main() { uint i = gl_LocalInvocationIndex; squares.at[i] = i * i; }";
    graph
        .compute("square", compute(square))
        .bind(&Bindings::default().write("squares", squares))
        .dispatch(one);
    let spread = "#include <arrays.glsl>\nUINTS(squares); layout(r32ui) writeonly uniform uimage2DArray layers;
        void main() { int i = int(gl_LocalInvocationIndex); imageStore(layers, ivec3(0, 0, i), uvec4(FETCH(squares, i).r)); }";
    let bindings = Bindings::default().fetch("squares", squares).write("layers", layers);
    graph.compute("spread", compute(spread)).bind(&bindings).dispatch(one);
    let copy = graph.copy_image("twin", layers);
    graph.zero("zero", &[sums.id]);
    let sum = "uniform usampler2DArray layers; layout(std430) buffer B { uint at[]; } sums;
        void main() { atomicAdd(sums.at[1], texelFetch(layers, ivec3(0, 0, gl_LocalInvocationIndex), 0).r); }";
    let bindings = Bindings::default().fetch("layers", copy).write("sums", sums);
    graph.compute("sum", compute(sum)).bind(&bindings).dispatch(one);
    let result = graph.read_back(sums.id);

    let mut executor = Executor::new(&gpu).unwrap();
    executor.collects_statistics = true;
    executor.run(&graph, Instant::now()).unwrap();
    let outcome = executor.run(&graph, Instant::now()).unwrap();
    assert_eq!(bytemuck::pod_collect_to_vec::<u8, u32>(outcome.bytes(result)), [0, 14, 0, 0]);
    let timings = outcome.timings;
    drop(executor);
    gpu.close().unwrap();
    timings
}

#[test]
fn passes_see_each_other_through_shared_memory_and_are_measured() {
    let gpu = Gpu::for_tests(&[]);
    let counts = gpu.has(Feature::PipelineStatistics);
    let timings = sum_squares(gpu);
    assert!(timings.memory.iter().map(|(name, _)| name).eq(["squares", "layers", "twin"]));
    assert!(timings.passes.is_sorted_by_key(|pass| pass.start_ms) && timings.gpu_ms.is_some());
    assert_eq!(
        timings.passes[0].statistics.map(|counts| counts.compute_invocations),
        counts.then_some(4)
    );
}

#[test]
fn with_every_feature_masked_the_result_stands_and_the_measures_are_absent() {
    let timings = sum_squares(Gpu::for_tests(Feature::ALL));
    assert_eq!(timings.gpu_ms, None);
    assert!(timings.passes.iter().all(|pass| pass.gpu_ms.is_none() && pass.statistics.is_none()));
}

shader_struct! {
    struct Light {
        power: f32,
        direction: [f32; 3],
    }
}

fn failure(declarations: &str, statement: &str) -> String {
    let mut graph = Graph::default();
    let result = graph.buffer::<u32>("result", 1);
    let body = format!(
        "{declarations} layout(std430) buffer R {{ float at[]; }} result; void main() {{ {statement} }}"
    );
    let light = Light { power: 1.0, direction: [0.0; 3] };
    let bindings = Bindings::default().uniform("light", &light).write("result", result);
    graph.compute("test", compute(&body)).bind(&bindings).dispatch(Workgroups::Count([1; 3]));
    graph.keep(result.id);
    Executor::new(&Gpu::for_tests(&[]))
        .unwrap()
        .run(&graph, Instant::now())
        .err()
        .unwrap()
        .to_string()
}

#[test]
fn a_struct_laid_out_differently_fails_with_both_offsets() {
    let message =
        failure("uniform L { float power; vec3 direction; } light;", "result.at[0] = light.power;");
    assert_eq!(
        message,
        "pass test: `light`: Light.direction is at byte 4 in Rust and at 16 in the shader"
    );
}

#[test]
fn a_missing_or_mistaken_binding_fails_by_name() {
    let message = failure("uniform L { float power; } lamp;", "result.at[0] = lamp.power;");
    assert_eq!(message, "pass test: nothing is bound to `lamp`");
    let message =
        failure("uniform sampler2D light;", "result.at[0] = texelFetch(light, ivec2(0), 0).r;");
    assert!(message.contains("`light` is SampledImage in the shader"), "{message}");
}

//! Panes of known colour, drawn straight through the interface.

use std::time::Instant;

use glam::{DVec2, Vec4};

use crate::camera::{Camera, Window};
use crate::gpu::{Feature, Format, Gpu, ImageDesc, Program, Shader, Topology};
use crate::graph::{Executor, Timings, Vertices};
use crate::scene::CameraProjection;
use crate::srgb::srgb_from_linear;
use crate::techniques::roads::tests::stage::{GPU, Settings, with};
use crate::techniques::transparency::{Translucent, Transparency};
use crate::techniques::{Canvas, Setting};
use crate::{ErrorKind, Result, Scene};

const SIZE_PX: [u32; 2] = [48, 200];
const BEHIND: Vec4 = Vec4::new(0.1, 0.2, 0.3, 1.0);
const OPAQUE_NEARNESS: f32 = 0.1;
const EXACT: [&str; 3] = ["stencil-routed", "linked-list", "depth-peeling"];

const VERTEX: &str = r#"#version 450
#include "transparency/vertex.glsl"
#include "arrays.glsl"
#include "view.glsl"
VEC4S(panes);
layout(location = 0) flat out vec4 color;
void main() {
    vec4 place = FETCH(panes, gl_VertexIndex / 6 * 2);
    vec2 px = mix(vec2(place.x, 0.0), view.size_px, quad_corner(gl_VertexIndex));
    EMIT_VERTEX(vec4(clip_from_px(px).xy, place.y, 1.0), gl_InstanceIndex);
    color = FETCH(panes, gl_VertexIndex / 6 * 2 + 1);
}"#;
const FRAGMENT: &str = r#"#version 450
#include "transparency/fragment.glsl"
layout(location = 0) flat in vec4 color;
void main() { emit(color); }"#;

/// It reaches from a column to the right side.
#[derive(Clone, Copy, Debug)]
struct Pane {
    column: u32,
    nearness: f32,
    color: Vec4,
}

/// Column n is under n + 1 of them, at scattered depths.
fn staircase(count: u32) -> Vec<Pane> {
    let pane = |column: u32| {
        let random = (Vec4::new(0.618, 0.7549, 0.5698, 0.4142) * (column + 1) as f32).fract();
        let alpha = (20.0 + 60.0 * random.x).round() / 255.0;
        Pane { column, nearness: 0.2 + 0.6 * random.w, color: random.with_w(1.0) * alpha }
    };
    (0..count).map(pane).collect()
}

fn over(front: Vec4, back: Vec4) -> Vec4 {
    front + back * (1.0 - front.w)
}

fn mean(colors: &[Vec4]) -> Vec4 {
    let sum: Vec4 = colors.iter().sum();
    sum / sum.w.max(1e-9) * (1.0 - colors.iter().map(|color| 1.0 - color.w).product::<f32>())
}

/// With all but the `sorted` nearest blended as one.
fn expected(panes: &[Pane], column: u32, sorted: usize) -> Vec4 {
    let mut here = panes.to_vec();
    here.retain(|pane| pane.column <= column && pane.nearness > OPAQUE_NEARNESS);
    here.sort_by(|a, b| b.nearness.total_cmp(&a.nearness));
    let tail = here.split_off(sorted.min(here.len()));
    let layers = here.chunk_by(|a, b| a.nearness == b.nearness).chain([&tail[..]]);
    let layers = layers.map(|layer| mean(&Vec::from_iter(layer.iter().map(|pane| pane.color))));
    layers.rev().fold(BEHIND, |back, front| over(front, back))
}

struct Blended {
    row: Vec<[u8; 4]>,
    timings: Timings,
    warnings: Vec<String>,
}

/// The panes are split between two draws.
fn blend_on(gpu: &Gpu, panes: &[Pane], settings: Settings<'_>) -> Result<Blended> {
    let options = with(&Scene::default(), settings).transparency;
    let camera = Camera {
        center_m: DVec2::ZERO,
        center_height_m: 0.0,
        distance_m: 100.0,
        heading: DVec2::Y,
        bearing_deg: 0.0,
        pitch_deg: 0.0,
        fov_deg: 30.0,
        projection: CameraProjection::Orthographic,
        size_px: SIZE_PX,
    };
    let setting = Setting::new(&Scene::default(), 0.0, 100.0, None);
    let records =
        panes.iter().flat_map(|it| [Vec4::new(it.column as f32, it.nearness, 0.0, 0.0), it.color]);
    let records = gpu.upload_buffer("panes", &Vec::from_iter(records))?;
    let (mut transparency, mut executor) = (Transparency::default(), Executor::new(gpu)?);
    loop {
        let mut canvas = Canvas::new(gpu, camera, Window::tiles(SIZE_PX, 1, 4096, 0)[0], setting);
        canvas.graph.clear("behind", canvas.color, BEHIND.into());
        let opaque = canvas.graph.image("opaque", ImageDesc::new(SIZE_PX, Format::Depth32Float));
        canvas
            .graph
            .raster("opaque", Program::new(&["fullscreen.vert"]))
            .clear_depth(opaque, OPAQUE_NEARNESS);
        let shaders = [("pane.vert", VERTEX), ("pane.frag", FRAGMENT)]
            .map(|(name, glsl)| Shader::Text { name: name.into(), glsl: glsl.into() });
        let count = panes.len() as u32;
        let draws = [0..6 * (count / 2), 6 * (count / 2)..6 * count].map(|vertices| Translucent {
            name: "panes",
            program: Program { shaders: shaders.to_vec(), ..canvas.program(&[]) },
            bindings: canvas.bindings().fetch("panes", &records),
            topology: Topology::Triangles,
            vertices: Vertices::Range(vertices, 1),
        });
        transparency.draw(&mut canvas, &options, opaque, &draws)?;
        let ticket = canvas.graph.read_back(canvas.color.id);
        let mut outcome = executor.run(&canvas.graph, Instant::now())?;
        let (mut warnings, mut counters) = (Vec::new(), Vec::new());
        if transparency.accepts(&outcome, &mut warnings, &mut counters) {
            outcome.timings.count(counters);
            let rows: Vec<_> =
                outcome.bytes(ticket).as_chunks().0.chunks(SIZE_PX[0] as usize).collect();
            return Ok(Blended {
                row: rows[rows.len() - 1].to_vec(),
                timings: outcome.timings,
                warnings,
            });
        }
    }
}

fn blend(panes: &[Pane], method: &str) -> Blended {
    blend_on(&GPU, panes, &[("transparency.method", method)]).unwrap()
}

impl Blended {
    #[track_caller]
    fn assert_is(&self, label: &str, answer: impl Fn(u32) -> Vec4) {
        for (found, column) in self.row.iter().zip(0..) {
            let wanted = srgb_from_linear(answer(column));
            let is_right = found.iter().zip(wanted).all(|(a, b)| a.abs_diff(b) <= 1);
            assert!(is_right, "{found:?} in column {column}, not {wanted:?}: {label}");
        }
    }

    fn counter(&self, name: &str) -> u64 {
        self.timings.counter(&format!("transparency.{name}")).unwrap()
    }
}

#[test]
fn four_panes_give_the_computed_colour_in_every_drawing_order() {
    let panes = staircase(4);
    for code in 0..24 {
        let mut left = panes.clone();
        let order =
            [(6, 4), (2, 3), (1, 2), (1, 1)].map(|(step, of)| left.remove(code / step % of));
        for method in EXACT.into_iter().chain(["k-buffer"]) {
            blend(&order, method).assert_is(method, |column| expected(&panes, column, 4));
        }
    }
}

#[test]
fn exact_methods_make_room_for_forty_layers() {
    let mut panes = staircase(40);
    for (method, rounds) in EXACT.into_iter().zip([8, 1, 64]) {
        panes.rotate_left(13);
        let blended = blend(&panes, method);
        blended.assert_is(method, |column| expected(&panes, column, 40));
        assert_eq!(
            [blended.counter("overflowed_px"), blended.counter("rounds")],
            [0, rounds],
            "{method}"
        );
        assert!(blended.warnings.is_empty());
    }
}

#[test]
fn a_k_buffer_sorts_the_nearest_in_any_order_and_counts_the_pixels_with_a_tail() {
    let mut panes = staircase(20);
    for turn in 0..4 {
        panes.rotate_left(7);
        panes[..5 * turn].reverse();
        let settings = [("transparency.method", "k-buffer"), ("transparency.layers", "5")];
        let blended = blend_on(&GPU, &panes, &settings).unwrap();
        blended.assert_is("k-buffer", |column| expected(&panes, column, 5));
        assert_eq!(blended.counter("overflowed_px"), (48 - 5) * 200);
        assert_eq!(blended.counter("bytes"), 48 * 200 * (5 * 8 + 10));
    }
}

#[test]
fn one_round_of_routing_keeps_the_first_eight_and_says_so() {
    let panes = staircase(12);
    let settings = [("transparency.method", "stencil-routed"), ("transparency.repeat", "false")];
    let blended = blend_on(&GPU, &panes, &settings).unwrap();
    blended.assert_is("one round", |column| expected(&panes[..8], column, 8));
    assert_eq!(blended.counter("overflowed_px"), (48 - 8) * 200);
    assert!(blended.warnings[0].contains("not drawn"));
}

#[test]
fn coincident_hidden_clear_and_opaque_panes_are_alike_in_every_method() {
    let mut panes = staircase(7);
    panes[1].nearness = panes[0].nearness;
    panes[2] = Pane { column: 2, ..panes[0] };
    panes[3].nearness = OPAQUE_NEARNESS / 2.0;
    panes[4].color = Vec4::ZERO;
    panes[6].color = Vec4::new(0.9, 0.1, 0.1, 1.0);
    for method in EXACT.into_iter().chain(["k-buffer"]) {
        panes.reverse();
        blend(&panes, method).assert_is(method, |column| expected(&panes, column, 7));
    }
}

#[test]
fn weighted_blending_is_exact_for_one_colour_and_favours_the_nearer_of_two() {
    let red = Vec4::new(1.0, 0.0, 0.0, 1.0);
    let panes: Vec<_> =
        staircase(10).iter().map(|pane| Pane { color: red * pane.color.w, ..*pane }).collect();
    blend(&panes, "weighted").assert_is("weighted", |column| expected(&panes, column, 10));
    let pane = |nearness, color: Vec4| Pane { column: 0, nearness, color: color * 0.8 };
    let found =
        blend(&[pane(0.51, red), pane(0.49, Vec4::new(0.0, 1.0, 0.0, 1.0))], "weighted").row[0];
    assert!(found[0] > found[1] + 40, "{found:?}");
}

#[test]
fn a_method_runs_with_another_stencil_format_and_is_refused_without_what_it_needs() {
    let (panes, method) = (staircase(12), |name| [("transparency.method", name)]);
    let gpu = Gpu::for_tests(&[Feature::Depth32Stencil, Feature::FragmentStores]);
    for name in ["stencil-routed", "depth-peeling"] {
        blend_on(&gpu, &panes, &method(name))
            .unwrap()
            .assert_is(name, |column| expected(&panes, column, 12));
    }
    let layerless = Gpu::for_tests(&[Feature::VertexLayer]);
    for (gpu, name) in [(&gpu, "linked-list"), (&gpu, "k-buffer"), (&layerless, "stencil-routed")] {
        let error = blend_on(gpu, &panes, &method(name)).err().unwrap();
        assert!(
            error.kind() == ErrorKind::Unsupported && error.to_string().contains(name),
            "{error}"
        );
    }
}

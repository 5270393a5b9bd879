//! The styles of what lies on the ground. These surfaces all coincide, so each combination of styles
//! that occurs is drawn as one plate, and the plates are added up by their weights.

use glam::{UVec2, UVec4};

use super::Transition;
use super::table::{STEPS, interest_of};
use crate::camera::Window;
use crate::error::Result;
use crate::gpu::{Blend, Gpu, Topology, TypedBuffer, shader_struct};
use crate::graph::{ImageHandle, Target};
use crate::scene::{FeatureType, Part, Scenario, Scene};
use crate::techniques::Canvas;

const TYPES: [FeatureType; 5] = [
    FeatureType::Terrain,
    FeatureType::Water,
    FeatureType::Park,
    FeatureType::Wood,
    FeatureType::Street,
];
/// A plate is drawn in a box of whole squares of this side.
const SQUARE_PX: u32 = 32;

/// A style for each of `TYPES`.
type Combination = [Option<usize>; 5];

shader_struct! {
    /// See `plate.glsl`.
    struct Plate {
        box_px: UVec4,
        corner_px: UVec2,
        first_weight: u32,
        _padding: u32,
    }
}

pub(super) struct Plates {
    /// Each with the least and greatest interest at which it has any weight.
    all: Vec<(Combination, [f64; 2])>,
    /// `STEPS` floats for each.
    weights: TypedBuffer<u32>,
}

impl Plates {
    pub fn new(gpu: &Gpu, scenario: &Scenario) -> Result<Self> {
        let (mut all, mut weights) = (Vec::<(Combination, [f64; 2])>::new(), Vec::new());
        for step in 0..STEPS {
            let interest = interest_of(step);
            for (combination, weight) in combinations(scenario, interest) {
                let index = all.iter().position(|it| it.0 == combination).unwrap_or_else(|| {
                    all.push((combination, [interest - interest_of(1); 2]));
                    weights.resize(all.len() * STEPS, 0.0);
                    all.len() - 1
                });
                all[index].1[1] = interest + interest_of(1);
                weights[index * STEPS + step] += weight as f32;
            }
        }
        let weights = gpu.upload_buffer("abstraction.plates", bytemuck::cast_slice(&weights))?;
        Ok(Self { all, weights })
    }
}

/// Lays each type's blend values side by side from 0 to 1, and cuts all wherever one changes. So each
/// type has exactly its own blend, and types that change together need no plate of their own.
pub(super) fn combinations(scenario: &Scenario, interest: f64) -> Vec<(Combination, f64)> {
    let stacks = TYPES.map(|feature| {
        let mut values: Vec<_> = scenario.blend_values(feature, interest).collect();
        values
            .sort_by(|a, b| a.0.range.partial_cmp(&b.0.range).unwrap_or(std::cmp::Ordering::Equal));
        let tops = values.into_iter().scan(0.0, |top, (it, value)| {
            *top += value;
            Some((it.style, *top))
        });
        tops.collect::<Vec<_>>()
    });
    let mut cuts: Vec<_> = stacks.iter().flatten().map(|it| it.1).chain([0.0]).collect();
    cuts.sort_by(f64::total_cmp);
    let slices = cuts.windows(2).filter(|cuts| cuts[1] - cuts[0] > 1e-6).map(|cuts| {
        let middle = cuts[0].midpoint(cuts[1]);
        let styles = stacks.each_ref().map(|stack| stack.iter().find(|it| it.1 > middle)?.0);
        (styles, cuts[1] - cuts[0])
    });
    slices.collect()
}

impl Transition<'_> {
    /// Writes every pixel. `draw` is given a scene for the ground and its cover, and one for the streets.
    pub fn draw_ground(
        &self,
        canvas: &mut Canvas<'_>,
        mut draw: impl FnMut(&mut Canvas<'_>, &Scene, &Scene) -> Result<()>,
    ) -> Result<()> {
        puffin::profile_function!();
        let plates = &self.tables.plates;
        let squares = self.survey(canvas);
        let shown: Vec<_> = (plates.all.iter().zip(0..))
            .filter_map(|(&(styles, range), index)| {
                Some((styles, index, window_of(&squares, range, canvas.window)?))
            })
            .collect();
        let (whole, color, mut drawn) = (canvas.window, canvas.color, Vec::new());
        for &([terrain, water, park, wood, street], index, window) in &shown {
            let style = &self.styles[terrain.unwrap_or_default()];
            let [water, park, wood, street] = [water, park, wood, street].map(|it| match it {
                Some(index) => self.styles[index].scene.clone(),
                None => style.scene.without(&[Part::Areas, Part::Roads]),
            });
            let scene = style.scene.with_covers([water, park, wood]);
            self.enter(canvas, style);
            if shown.len() == 1 {
                draw(canvas, &scene, &street)?;
                break;
            }
            canvas.move_to_window("ground.plate", window);
            draw(canvas, &scene, &street)?;
            drawn.push((canvas.return_to(whole, color), index, window));
        }
        self.leave(canvas);
        self.add_up(canvas, &drawn);
        Ok(())
    }

    /// Each plate comes with its index and its window. Where only one lies, it is just copied.
    fn add_up(&self, canvas: &mut Canvas<'_>, plates: &[(ImageHandle, usize, Window)]) {
        let whole = canvas.window;
        let corners_px = |it: Window| {
            [it.origin_px, it.origin_px + it.size_px]
                .map(|px| (px - whole.origin_px) * whole.samples)
        };
        let mut mixed_px = [UVec2::MAX, UVec2::MIN];
        for (place, &(image, _, window)) in plates.iter().enumerate() {
            let [low, high] = corners_px(window);
            canvas.graph.paste("ground.paste", image, canvas.color, low.into());
            for other in plates[..place].iter().map(|it| corners_px(it.2)) {
                let [low, high] = [low.max(other[0]), high.min(other[1])];
                if low.cmplt(high).all() {
                    mixed_px = [mixed_px[0].min(low), mixed_px[1].max(high)];
                }
            }
        }
        if mixed_px[1] == UVec2::MIN {
            return;
        }
        for (place, &(image, index, window)) in plates.iter().enumerate() {
            let plate = Plate {
                box_px: UVec4::from((mixed_px[0], mixed_px[1])),
                corner_px: corners_px(window)[0],
                first_weight: (index * STEPS) as u32,
                _padding: 0,
            };
            let bindings = (canvas.ground_bindings().and(&self.interest.bindings()))
                .uniform("plate", &plate)
                .fetch("picture", image)
                .fetch("plate_weights", &self.tables.plates.weights);
            let program = canvas.program(&["abstraction/plate.vert", "abstraction/plate.frag"]);
            let blend = if place == 0 { Blend::Replace } else { Blend::Add };
            (canvas.graph.raster("ground.blend", self.interest.define(program)).bind(&bindings))
                .target(Target { blend, ..Target::over(canvas.color) })
                .draw(Topology::Triangles, 0..6);
        }
    }

    /// Squares that cover the window, each as its corners and the bounds of its ground's interest.
    fn survey(&self, canvas: &Canvas<'_>) -> Vec<([UVec2; 2], [f64; 2])> {
        let (low, high) =
            (canvas.window.origin_px, canvas.window.origin_px + canvas.window.size_px);
        let range = self.interest.range();
        if canvas.has_terrain() || range[0] == range[1] {
            return vec![([low, high], range)];
        }
        let ground_m = canvas.level_ground_m();
        let mut squares = Vec::new();
        for y in (low.y..high.y).step_by(SQUARE_PX as usize) {
            for x in (low.x..high.x).step_by(SQUARE_PX as usize) {
                let [from, to] = [UVec2::new(x, y), (UVec2::new(x, y) + SQUARE_PX).min(high)];
                let corners_m = [from, from.with_x(to.x), to.with_x(from.x), to].map(&ground_m);
                let center_m = corners_m[0].midpoint(corners_m[3]);
                let radius_m = corners_m.iter().map(|it| it.distance(center_m)).fold(0.0, f64::max);
                squares.push(([from, to], self.interest.bounds(center_m.extend(0.0), radius_m)));
            }
        }
        squares
    }
}

/// The box round the squares whose interest may be in the range.
fn window_of(squares: &[([UVec2; 2], [f64; 2])], range: [f64; 2], whole: Window) -> Option<Window> {
    let wanted = squares.iter().filter(|(_, bounds)| super::overlap(*bounds, range));
    let [low, high] = wanted.map(|it| it.0).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    Some(Window { origin_px: low, size_px: high - low, ..whole })
}

//! The distance from the regions of interest, as a map that is made by jump flooding.

use std::sync::Arc;
use std::time::Instant;

use glam::{DVec2, IVec2, UVec2, Vec4};
use half::f16;

use crate::error::Result;
use crate::gpu::{Format, Gpu, Image, ImageDesc};
use crate::graph::{Executor, Graph};
use crate::plane::nearest_on;
use crate::techniques::jump_flood;

/// Seeds are exact points of a region, and distances interpolate well, so a few texels are enough.
const TEXELS_PER_FALLOFF: f64 = 24.0;
const LARGEST_SIDE: f64 = 2048.0;

/// All within `radius_m` of a line through the points, and all that a closed one surrounds.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Shape {
    pub points_m: Vec<DVec2>,
    pub is_closed: bool,
    pub radius_m: f64,
}

pub(super) struct DistanceMap {
    /// In units of the falloff. Its rim, and so all beyond it, is at more than 1.
    pub image: Arc<Image>,
    distances: Vec<f16>,
    grid: Grid,
    falloff_m: f64,
}

#[derive(Clone, Copy)]
struct Grid {
    origin_m: DVec2,
    texel_m: f64,
    size: UVec2,
}

impl DistanceMap {
    /// There is at least one shape.
    pub fn new(gpu: &Gpu, shapes: &[Shape], falloff_m: f64) -> Result<Self> {
        puffin::profile_function!();
        let grid = Grid::round(shapes, falloff_m);
        let mut seeds = Seeds { grid, all: vec![Vec4::ZERO; grid.size.element_product() as usize] };
        shapes.iter().for_each(|shape| seeds.add(shape));
        let desc = ImageDesc::new(grid.size.into(), Format::Rgba32Float);
        let seeds = gpu.upload_image("region seeds", desc, bytemuck::cast_slice(&seeds.all))?;

        let (mut graph, reach) = (Graph::default(), (falloff_m / grid.texel_m) as u32 + 3);
        let nearest = jump_flood::flood_uploaded(&mut graph, "regions", &seeds, reach);
        let ticket = graph.read_back(nearest.id);
        let mut executor = Executor::new(gpu)?;
        let nearest: Vec<Vec4> =
            bytemuck::pod_collect_to_vec(executor.run(&graph, Instant::now())?.bytes(ticket));

        let distance = |(seed, at): (&Vec4, u32)| {
            let center = UVec2::new(at % grid.size.x, at / grid.size.x).as_vec2() + 0.5;
            let texels =
                if seed.w > 0.0 { center.distance(seed.truncate().truncate()) } else { f32::MAX };
            f16::from_f64(f64::from(texels.min(reach as f32 - 1.0)) * grid.texel_m / falloff_m)
        };
        let distances: Vec<_> = nearest.iter().zip(0..).map(distance).collect();
        let desc = ImageDesc { format: Format::R16Float, ..desc };
        let image = gpu.upload_image("saliency.regions", desc, bytemuck::cast_slice(&distances))?;
        Ok(Self { image, distances, grid, falloff_m })
    }

    pub fn warning(&self) -> Option<String> {
        let texel_m = self.grid.texel_m;
        (texel_m > self.falloff_m / 2.0).then(|| {
            format!(
                "the regions of interest span so much that their map has a texel for every \
                 {texel_m:.0} m, which blurs them; raise saliency.falloff_m"
            )
        })
    }

    /// As the image is sampled.
    pub fn distance_m(&self, point_m: DVec2) -> f64 {
        let last = self.grid.size.as_ivec2() - 1;
        let place = (self.grid.place(point_m) - 0.5).clamp(DVec2::ZERO, last.as_dvec2());
        let texel = |x, y| {
            let at = (place.as_ivec2() + IVec2::new(x, y)).min(last);
            self.distances[(at.y * (last.x + 1) + at.x) as usize].to_f64()
        };
        let rows = DVec2::new(texel(0, 0), texel(0, 1))
            .lerp(DVec2::new(texel(1, 0), texel(1, 1)), place.x.fract());
        self.falloff_m * (rows.x + (rows.y - rows.x) * place.y.fract())
    }

    /// From ground coordinates about a centre to those of the image: a factor and a shift.
    pub fn placement(&self, center_m: DVec2) -> Vec4 {
        let scale = 1.0 / (self.grid.size.as_dvec2() * self.grid.texel_m);
        Vec4::from((scale.as_vec2(), ((center_m - self.grid.origin_m) * scale).as_vec2()))
    }
}

impl Grid {
    fn round(shapes: &[Shape], falloff_m: f64) -> Self {
        let (mut low_m, mut high_m) = (DVec2::MAX, DVec2::MIN);
        for Shape { points_m, radius_m, .. } in shapes {
            for point_m in points_m {
                low_m = low_m.min(point_m - (radius_m + falloff_m));
                high_m = high_m.max(point_m + (radius_m + falloff_m));
            }
        }
        const RIM: f64 = 3.0;
        let texel_m = (falloff_m / TEXELS_PER_FALLOFF)
            .max((high_m - low_m).max_element() / (LARGEST_SIDE - 2.0 * RIM - 1.0));
        let size = ((high_m - low_m) / texel_m + 2.0 * RIM).ceil().as_uvec2();
        Self { origin_m: low_m - RIM * texel_m, texel_m, size }
    }

    fn place(&self, point_m: DVec2) -> DVec2 {
        (point_m - self.origin_m) / self.texel_m
    }
}

/// For each texel in or beside a shape, the nearest point of one; see `jump_flood`.
struct Seeds {
    grid: Grid,
    all: Vec<Vec4>,
}

impl Seeds {
    fn add(&mut self, shape: &Shape) {
        let points: Vec<_> = shape.points_m.iter().map(|&it| self.grid.place(it)).collect();
        let after_last = if shape.is_closed { points.first() } else { points.last() };
        let sides = points.iter().zip(points.iter().skip(1).chain(after_last));
        let sides: Vec<_> = sides.map(|(&a, &b)| [a, b]).collect();
        for &side in &sides {
            self.add_capsule(side, shape.radius_m / self.grid.texel_m);
        }
        if shape.is_closed {
            self.fill(&sides);
        }
    }

    fn add_capsule(&mut self, [a, b]: [DVec2; 2], radius: f64) {
        let reach = radius + 1.5;
        let [low, high] = [a.min(b) - reach, a.max(b) + reach].map(|it| it.as_uvec2());
        for y in low.y..=high.y {
            // The part of the line that is within reach of this row.
            let xs = [-reach, reach].map(|off| {
                let share = (f64::from(y) + 0.5 + off - a.y) / (b.y - a.y + 1e-12);
                a.x + share.clamp(0.0, 1.0) * (b.x - a.x)
            });
            for x in (xs[0].min(xs[1]) - reach) as u32..=(xs[0].max(xs[1]) + reach) as u32 {
                let center = UVec2::new(x, y).as_dvec2() + 0.5;
                let on_line = nearest_on([a, b], center);
                if center.distance(on_line) < reach {
                    self.offer(UVec2::new(x, y), on_line.move_towards(center, radius));
                }
            }
        }
    }

    /// By the even-odd rule.
    fn fill(&mut self, sides: &[[DVec2; 2]]) {
        for y in 0..self.grid.size.y {
            let row = f64::from(y) + 0.5;
            let crossing = sides.iter().filter(|[a, b]| (a.y < row) != (b.y < row));
            let mut xs: Vec<_> =
                crossing.map(|[a, b]| a.x + (row - a.y) / (b.y - a.y) * (b.x - a.x)).collect();
            xs.sort_by(f64::total_cmp);
            for x in xs.as_chunks().0.iter().flat_map(|&[a, b]| a.round() as u32..b.round() as u32)
            {
                self.offer(UVec2::new(x, y), DVec2::new(f64::from(x) + 0.5, row));
            }
        }
    }

    fn offer(&mut self, texel: UVec2, point: DVec2) {
        let (center, point) = (texel.as_vec2() + 0.5, point.as_vec2());
        let seed = &mut self.all[(texel.y * self.grid.size.x + texel.x) as usize];
        if seed.w == 0.0 || center.distance(point) < center.distance(seed.truncate().truncate()) {
            *seed = Vec4::new(point.x, point.y, 0.0, 1.0);
        }
    }
}

//! Routes cut into short straight pieces, which follow any ground.

use glam::{DVec2, UVec4};

use crate::error::Result;
use crate::gpu::{Gpu, TypedBuffer};
use crate::graph::Bindings;
use crate::techniques::Canvas;
use crate::techniques::fixed_point::FixedPoint;

const LONGEST_M: f64 = 8.0;
/// Pieces of very long routes grow, so that cutting adds no more than this many.
const MOST_ADDED: f64 = 50_000.0;
/// As in `pieces.glsl`.
const RUN_PIECES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Piece {
    pub ends_m: [DVec2; 2],
    /// How far along its route the ends are.
    pub along_m: [f64; 2],
    /// The index of its route.
    pub route: usize,
}

pub(crate) struct Pieces {
    /// Route by route, from start to end.
    pub all: Vec<Piece>,
    ends: TypedBuffer<UVec4>,
    runs: TypedBuffer<UVec4>,
    fixed_point: FixedPoint,
}

impl Pieces {
    /// From the lines of each route.
    pub fn new(gpu: &Gpu, routes: &[Vec<Vec<DVec2>>]) -> Result<Self> {
        let all = cut(routes);
        let fixed_point = FixedPoint::covering(all.iter().flat_map(|piece| piece.ends_m));
        let encode = |point_m| fixed_point.encode(point_m).as_uvec2();
        let ends = all.iter().map(|piece| UVec4::from(<(_, _)>::from(piece.ends_m.map(encode))));
        let runs = all.chunks(RUN_PIECES).map(|run| {
            let center_m = run[run.len() / 2].ends_m[0];
            let ends_m = run.iter().flat_map(|piece| piece.ends_m);
            let radius_m = ends_m.map(|end_m| end_m.distance(center_m)).fold(0.0, f64::max);
            UVec4::from((encode(center_m), (radius_m as f32).to_bits(), run.len() as u32))
        });
        Ok(Self {
            ends: gpu.upload_buffer("routes.pieces", &Vec::from_iter(ends))?,
            runs: gpu.upload_buffer("routes.runs", &Vec::from_iter(runs))?,
            all,
            fixed_point,
        })
    }

    pub fn count(&self) -> u32 {
        self.all.len() as u32
    }

    pub fn count_runs(&self) -> u32 {
        self.all.len().div_ceil(RUN_PIECES) as u32
    }

    /// For `routes/pieces.glsl`.
    pub fn bindings(&self, canvas: &Canvas<'_>) -> Bindings {
        (canvas.ground_bindings().fetch("pieces", &self.ends).fetch("runs", &self.runs))
            .uniform("route_anchor", &self.fixed_point.anchor(canvas.camera.center_m))
    }
}

fn cut(routes: &[Vec<Vec<DVec2>>]) -> Vec<Piece> {
    let segments = routes.iter().flatten().flat_map(|line| line.windows(2));
    let length_m: f64 = segments.map(|ends| ends[0].distance(ends[1])).sum();
    let longest_m = LONGEST_M.max(length_m / MOST_ADDED);
    let mut pieces = Vec::new();
    for (route, lines) in routes.iter().enumerate() {
        let mut start_m = 0.0;
        for ends in lines.iter().flat_map(|line| line.windows(2)) {
            let length_m = ends[0].distance(ends[1]);
            let count = (length_m / longest_m).ceil();
            for index in 0..count as u32 {
                let shares = [index, index + 1].map(|at| f64::from(at) / count);
                pieces.push(Piece {
                    ends_m: shares.map(|share| ends[0].lerp(ends[1], share)),
                    along_m: shares.map(|share| start_m + share * length_m),
                    route,
                });
            }
            start_m += length_m;
        }
    }
    pieces
}

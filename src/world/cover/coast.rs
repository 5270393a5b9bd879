//! The sea, from ways tagged `natural=coastline`.

use std::collections::HashSet;

use glam::DVec2;
use rstar::RTree;

use super::frame::{self, LooseEnd};
use super::land::{Land, patches_around};
use super::region::Lines;
use super::{cropped, shapes};
use crate::formats::osm::Document;
use crate::formats::warning::{Flaw, Warnings};
use crate::world::multipolygon::{Chain, join, stretches};
use crate::world::polygon::signed_area_m2;
use crate::world::rectangle::Rectangle;
use crate::world::{Polygon, Projection};

/// The open sea reaches this many times the data's size beyond it, within the limits below.
const REACH: f64 = 4.0;
const MIN_REACH_M: f64 = 3e3;
const MAX_REACH_M: f64 = 200e3;
/// Sea along less of the data's edge than this is a strait or an inlet, whose course is unknown.
const OPEN_SEA_SHARE: f64 = 0.1;
/// A loose end heads on as the coast did over this share of the data's size.
const TREND_SHARE: f64 = 0.2;
/// A gap this short is a slip of the mapper wherever it is.
const SLIP_M: f64 = 2.0;
/// A sea over more of the land's points than this share is on the wrong side of its coast.
const MAX_FLOODED_SHARE: f64 = 0.25;

const GAP: Flaw =
    Flaw { kind: "coast-gap", meaning: "gaps in the coastline were closed with a straight line" };
const STRAY: Flaw = Flaw {
    kind: "stray-coast",
    meaning: "pieces of coastline that contradict their neighbours were skipped",
};
const FLOOD: Flaw = Flaw {
    kind: "flooding-sea",
    meaning: "sea that would cover roads or buildings was cut back or left out",
};

/// The coastline ways, reversed so that the sea is on their left, like the inside of a polygon.
pub(super) fn pieces(documents: &[Document], projection: &Projection) -> Vec<Chain> {
    let mut seen = HashSet::new();
    let lines = documents.iter().flat_map(|document| {
        let ways = document.ways.iter().filter(|way| way.tags.get("natural") == Some("coastline"));
        ways.flat_map(|way| stretches(document, projection, way).0)
    });
    lines
        .filter(|line| seen.insert(Vec::from_iter(line.iter().map(bits))))
        .map(|line| Chain::new(line.into_iter().rev().collect(), false))
        .collect()
}

/// With a `window`, the sea is right only within it.
pub(super) fn sea(
    pieces: Vec<Chain>,
    window: Option<Rectangle>,
    land: &Land,
    projection: &Projection,
    warnings: &mut Warnings,
) -> Vec<Polygon> {
    puffin::profile_function!();
    let mut warn = |flaw, point: DVec2| {
        let [lon, lat] = projection.unproject(point).to_array();
        warnings.add(flaw, format_args!("near {lon:.5}, {lat:.5}"));
    };
    let bodies = match window.map(|window| (window, cropped::sea_rings(&pieces, window))) {
        Some((_, Some(rings))) => {
            bodies(&rings, land, &Lines::new(pieces.iter().map(|piece| piece.points.as_slice())))
        }
        Some((window, None)) => guessed(cropped::coast_within(&pieces, window), land, &mut warn),
        None => guessed(pieces, land, &mut warn),
    };
    let mut sea = Vec::new();
    for (flooded, polygons) in bodies {
        if flooded.len() as f64 > MAX_FLOODED_SHARE * land.point_count() as f64 {
            warn(FLOOD, flooded[0]);
            continue;
        }
        let patches = patches_around(&flooded);
        patches.iter().for_each(|patch| warn(FLOOD, patch.outer[0]));
        sea.extend(shapes::difference(&polygons, &patches));
    }
    sea
}

/// The land's points that a body of water floods, and its polygon.
type Body = (Vec<DVec2>, Vec<Polygon>);

fn bodies(rings: &[Vec<DVec2>], land: &Land, shore: &Lines) -> Vec<Body> {
    let with_flood = |polygon| {
        let polygons = vec![polygon];
        (land.flooded_by(&polygons, shore), polygons)
    };
    shapes::left_of(rings).into_iter().map(with_flood).collect()
}

/// The sea of a coast whose course beyond its loose ends is unknown.
fn guessed(pieces: Vec<Chain>, land: &Land, warn: &mut impl FnMut(Flaw, DVec2)) -> Vec<Body> {
    let points = pieces.iter().flat_map(|piece| piece.points.iter().copied());
    let Some(frame) =
        Rectangle::around(points.chain(land.frame.into_iter().flat_map(Rectangle::corners)))
    else {
        return Vec::new();
    };
    let coast = Coast::new(pieces, frame.grown(DVec2::ONE), warn);
    let candidate = |follows_trend| bodies(&coast.sea_rings(follows_trend), land, &coast.shore);
    let flooded_count = |bodies: &Vec<Body>| bodies.iter().map(|it| it.0.len()).sum::<usize>();
    let best = candidate(true);
    if flooded_count(&best) == 0 || coast.open.is_empty() {
        return best;
    }
    std::cmp::min_by_key(best, candidate(false), flooded_count)
}

struct Coast {
    /// Round the coast and the land.
    frame: Rectangle,
    /// Where the open sea stops.
    horizon: Rectangle,
    rings: Vec<Vec<DVec2>>,
    open: Vec<Vec<DVec2>>,
    /// Of `open`; first and last points take turns.
    ends: Vec<LooseEnd>,
    shore: Lines,
}

impl Coast {
    fn new(pieces: Vec<Chain>, frame: Rectangle, warn: &mut impl FnMut(Flaw, DVec2)) -> Self {
        let (rings, mut open) = join(pieces);
        let shore = Lines::new(rings.iter().chain(&open).map(|chain| chain.points.as_slice()));
        for gap in gaps(&open, frame) {
            warn(GAP, gap[0]);
            open.push(Chain::new(gap.to_vec(), false));
        }
        let (mended, open) = join(open);
        let rings = rings.into_iter().chain(mended).map(|ring| ring.points).collect();
        let mut open: Vec<_> = open.into_iter().map(|chain| chain.points).collect();
        let ends = loop {
            let ends = frame.loose_ends(&open);
            let neighbours = ends.iter().zip(ends.iter().cycle().skip(1));
            let clashing = neighbours.filter(|(a, b)| a.is_last == b.is_last);
            let lines = clashing.flat_map(|(a, b)| [a.line, b.line]);
            let Some(least) = lines.min_by_key(|&line| open[line].len()) else { break ends };
            warn(STRAY, open.remove(least)[0]);
        };
        let reach_m = (REACH * frame.size().max_element()).clamp(MIN_REACH_M, MAX_REACH_M);
        Self { frame, horizon: frame.grown(DVec2::splat(reach_m)), rings, open, ends, shore }
    }

    /// Counter-clockwise round sea and clockwise round islands.
    fn sea_rings(&self, follows_trend: bool) -> Vec<Vec<DVec2>> {
        let mut rings = self.rings.clone();
        let Some(first) = self.ends.first() else {
            // The largest ring lies in no other, so it tells what is outside them all.
            let areas_m2 = rings.iter().map(|ring| signed_area_m2(ring));
            if areas_m2.max_by(|a, b| a.abs().total_cmp(&b.abs())).is_some_and(|m2| m2 < 0.0) {
                rings.push(self.horizon.corners().to_vec());
            }
            return rings;
        };
        let courses = self.courses(follows_trend);
        let link = |from: usize, to: usize| match (&courses[from][..], &courses[to][..]) {
            (&[_, out, far_out], &[_, back, far_back]) => {
                [vec![out], self.horizon.walk(far_out, far_back), vec![back]].concat()
            }
            _ => self.frame.walk(self.ends[from].point, self.ends[to].point),
        };
        let parity = usize::from(!first.is_last);
        rings.extend(frame::close(&self.open, &self.ends, parity, link).into_iter().flatten());
        rings
    }

    /// How each end that borders open sea goes on: itself, a bend, and a point of the horizon.
    fn courses(&self, follows_trend: bool) -> Vec<Vec<DVec2>> {
        let course = |(index, end): (usize, &LooseEnd)| {
            if !self.borders_open_sea(index) {
                return Vec::new();
            }
            // Courses straight away from the centre, outside the frame, can cross nothing.
            let foot = self.frame.nearest_on_edge(end.point);
            let outward = (foot - self.frame.center()).normalize();
            let trend = self.trend(end).filter(|trend| follows_trend && trend.dot(outward) > 0.0);
            match trend.map(|trend| self.horizon.exit(end.point, trend)) {
                Some(far) if !self.shore.cross([end.point, far]) => vec![end.point, end.point, far],
                _ => vec![end.point, foot, self.horizon.exit(foot, outward)],
            }
        };
        let courses: Vec<_> = self.ends.iter().enumerate().map(course).collect();
        let lines = Lines::new(courses.iter().map(Vec::as_slice));
        let mut legs = courses.iter().flat_map(|course| course.windows(2));
        if follows_trend && legs.any(|leg| lines.cross([leg[0], leg[1]])) {
            return self.courses(false);
        }
        courses
    }

    fn borders_open_sea(&self, index: usize) -> bool {
        let count = self.ends.len();
        let from = if self.ends[index].is_last { index } else { index + count - 1 };
        let [from, to] = [from, from + 1].map(|index| self.ends[index % count].point);
        let nearly_a_side_m = 0.9 * self.frame.size().min_element();
        self.frame.walk_m(from, to) > nearly_a_side_m.min(OPEN_SEA_SHARE * self.frame.perimeter_m())
    }

    fn trend(&self, end: &LooseEnd) -> Option<DVec2> {
        let span_m = TREND_SHARE * self.frame.size().max_element();
        let mut points = self.open[end.line].iter();
        let is_far = |point: &&DVec2| point.distance(end.point) > span_m;
        let behind = if end.is_last { points.rfind(is_far) } else { points.find(is_far) };
        (end.point - behind?).try_normalize()
    }
}

/// From last points to first points that are nearer to each other than to the frame's edge.
fn gaps(open: &[Chain], frame: Rectangle) -> Vec<[DVec2; 2]> {
    let firsts = RTree::bulk_load(open.iter().map(|chain| chain.points[0].to_array()).collect());
    let gap = |chain: &Chain| {
        let last = *chain.points.last()?;
        let first = DVec2::from(*firsts.nearest_neighbor(last.to_array())?);
        let longest_m = frame.depth_m(last).min(frame.depth_m(first)).max(SLIP_M);
        (last.distance(first) < longest_m).then_some([last, first])
    };
    let mut gaps: Vec<_> = open.iter().filter_map(gap).collect();
    gaps.sort_by(|[a, b], [c, d]| a.distance(*b).total_cmp(&c.distance(*d)));
    let mut reached = HashSet::new();
    gaps.retain(|[_, first]| reached.insert(bits(first)));
    gaps
}

fn bits(point: &DVec2) -> [u64; 2] {
    point.to_array().map(f64::to_bits)
}

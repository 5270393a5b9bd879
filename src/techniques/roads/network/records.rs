//! Writing the roads' nodes, records and links, in parallel.

use glam::{IVec2, UVec4};
use rayon::prelude::*;

use super::Index;
use super::ends::End;
use super::junctions::Course;
use super::points::Points;
use super::tree::Trees;
use crate::progress::Progress;
use crate::world::Road;

/// How many roads one task writes.
const BATCH: usize = 512;

/// What is known of the roads, in the network's own order.
pub(super) struct Survey<'a> {
    pub roads: &'a [Road],
    pub points: Points,
    /// By the number of each segment's first point.
    pub ends: Vec<[End; 2]>,
    pub courses: Vec<Course>,
}

/// The part of the buffers that some consecutive roads fill.
pub(super) struct Buffers<'a> {
    pub nodes: &'a mut [IVec2],
    pub records: &'a mut [UVec4],
    pub links: &'a mut [u32],
}

impl Buffers<'_> {
    fn split_off(&mut self, roads: usize, segments: usize) -> Self {
        let fits = "the buffers were sized for these roads";
        Self {
            nodes: self.nodes.split_off_mut(..segments + roads).expect(fits),
            records: self.records.split_off_mut(..segments).expect(fits),
            links: self.links.split_off_mut(..segments).expect(fits),
        }
    }
}

impl Survey<'_> {
    /// Advances `progress` by one for each road.
    pub fn write(
        &self,
        order: &[u32],
        index: &Index,
        mut buffers: Buffers<'_>,
        progress: &Progress,
    ) {
        puffin::profile_function!();
        let batches: Vec<_> = (index.roads.chunks(BATCH))
            .map(|roads| {
                buffers.split_off(roads.len(), roads.iter().map(|road| road.segments.len()).sum())
            })
            .collect();
        batches.into_par_iter().enumerate().for_each(|(batch, mut buffers)| {
            let places = batch * BATCH..order.len().min((batch + 1) * BATCH);
            for place in places.clone() {
                let buffers = buffers.split_off(1, index.roads[place].segments.len());
                self.write_road(order[place] as usize, place, index, buffers);
            }
            progress.advance(places.len() as u64);
        });
    }

    fn write_road(&self, road: usize, place: usize, index: &Index, buffers: Buffers<'_>) {
        let Buffers { nodes, records, links } = buffers;
        let (points_m, course) = (&self.roads[road].points, self.courses[road]);
        let first_record = index.roads[place].segments.start;
        let category =
            index.categories.partition_point(|category| category.segments.end <= first_record);
        let last = points_m.len() - 1;
        let node = |step: usize| if course.is_reversed { last - step } else { step };

        for (step, encoded) in nodes.iter_mut().enumerate() {
            *encoded = index.fixed_point.encode(points_m[node(step)]);
        }
        let mut length_m = course.start_m;
        for (step, record) in records.iter_mut().enumerate() {
            let (from, to) = (node(step), node(step + 1));
            let [first, second] =
                self.ends[self.points.number(road, from.min(to))].map(|end| u32::from(end.0));
            let ends = if course.is_reversed { second | first << 16 } else { first | second << 16 };
            let first_node = first_record + (place + step) as u32;
            *record = UVec4::new(first_node, (length_m as f32).to_bits(), ends, category as u32);
            length_m += points_m[from].distance(points_m[to]);
        }

        let mut trees = Trees { points: nodes, unit_m: index.fixed_point.unit_m, records, links };
        let mut start = 0;
        for end in
            (1..=last).filter(|&step| step == last || self.points.is_shared(road, node(step)))
        {
            trees.build(start, end);
            start = end;
        }
    }
}

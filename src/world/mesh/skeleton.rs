//! The straight skeleton: the paths of a plan's corners as all its sides move inwards at one pace.
//!
//! Real plans are full of parallel sides and events that coincide. No such case is handled on its
//! own: the corners are shaken by a fraction of a millimetre, so that events come one at a time,
//! and the nodes that this has pulled apart are welded afterwards. The caller checks the result.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, DVec3};

use super::plan::Plan;
use crate::world::split_mix;

/// The work grows with the square of the corners.
const MAX_CORNERS: usize = 5000;
/// What rounding may do to a distance.
const SLACK_M: f64 = 1e-9;

#[derive(Clone)]
pub(super) struct Skeleton {
    /// The plan's corners come first. z is the distance that the sides have moved.
    pub nodes: Vec<DVec3>,
    /// For each side, the nodes round the area that it sweeps, starting with its own two.
    pub faces: Vec<Vec<u32>>,
}

impl Skeleton {
    pub fn of(plan: &Plan, shake_m: f64) -> Option<Self> {
        if plan.corners.len() > MAX_CORNERS {
            return None;
        }
        let mut front = Wavefront::new(plan, shake_m);
        front.run()?;
        let Wavefront { mut nodes, mut arcs, .. } = front;
        nodes.iter_mut().zip(&plan.corners).for_each(|(node, corner)| *node = corner.extend(0.0));
        arcs.sort_unstable();
        let face = |arcs: &[Arc]| {
            let side = arcs[0].side;
            let mut face = vec![side, plan.next(side as usize) as u32];
            for _ in arcs {
                let at = arcs.binary_search_by_key(face.last()?, |arc| arc.from).ok()?;
                face.push(arcs[at].to);
            }
            (face.pop() == Some(side)).then_some(face)
        };
        let faces = arcs.chunk_by(|a, b| a.side == b.side).map(face).collect::<Option<_>>()?;
        Some(Self { nodes, faces })
    }

    pub fn depth_m(&self) -> f64 {
        self.nodes.iter().map(|node| node.z).fold(0.0, f64::max)
    }
}

/// A piece of the boundary of a side's face, which lies on its left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arc {
    side: u32,
    from: u32,
    to: u32,
}

/// A corner of the shrinking plan, from the event that makes it to the one that ends it.
#[derive(Clone, Copy)]
struct Runner {
    node: usize,
    velocity: DVec2,
    /// The sides that end and start at it.
    sides: [usize; 2],
    previous: usize,
    next: usize,
    is_reflex: bool,
    is_running: bool,
}

/// The stretch between two runners shrinks to nothing, or is split by a third.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Event {
    /// The bits of a time that is not negative sort as the time does.
    time_bits: u64,
    stretch: [usize; 2],
    splitter: Option<usize>,
}

/// Time is measured in metres moved.
struct Wavefront {
    directions: Vec<DVec2>,
    runners: Vec<Runner>,
    events: BinaryHeap<Reverse<Event>>,
    now: f64,
    nodes: Vec<DVec3>,
    arcs: Vec<Arc>,
}

impl Wavefront {
    fn new(plan: &Plan, shake_m: f64) -> Self {
        let count = plan.corners.len();
        let shaken = |corner: usize| plan.corners[corner] + shake_m * noise(corner as u64);
        let direction = |side| (shaken(plan.next(side)) - shaken(side)).normalize_or_zero();
        let mut front = Self {
            directions: (0..count).map(direction).collect(),
            runners: Vec::with_capacity(3 * count),
            events: BinaryHeap::with_capacity(3 * count),
            now: 0.0,
            nodes: Vec::with_capacity(2 * count),
            arcs: Vec::with_capacity(4 * count),
        };
        for corner in 0..count {
            let previous = plan.previous(corner);
            front.nodes.push(shaken(corner).extend(0.0));
            front.start(corner, [previous, corner], previous, plan.next(corner));
        }
        for runner in 0..count {
            front.foresee_collapse(runner);
            front.foresee_splits_by(runner);
        }
        front
    }

    fn run(&mut self) -> Option<()> {
        // A skeleton has fewer inner nodes than twice its corners, holes included.
        let max_nodes = 3 * self.nodes.len();
        while let Some(Reverse(Event { time_bits, stretch, splitter })) = self.events.pop() {
            if !stretch.iter().chain(&splitter).all(|&runner| self.runners[runner].is_running) {
                continue;
            }
            if self.runners[stretch[0]].next != stretch[1] {
                continue;
            }
            self.now = f64::from_bits(time_bits);
            match splitter {
                Some(splitter) => self.split(stretch, splitter),
                None => self.collapse(stretch),
            }
            (self.nodes.len() <= max_nodes).then_some(())?;
        }
        self.runners.iter().all(|runner| !runner.is_running).then_some(())
    }

    fn collapse(&mut self, [a, b]: [usize; 2]) {
        let (first, second) = (self.runners[a], self.runners[b]);
        // Between sides that face each other a runner is so fast that its place is uncertain.
        let is_slower = first.velocity.length_squared() < second.velocity.length_squared();
        let node = self.add_node(if is_slower { a } else { b });
        self.stop(a, node);
        self.stop(b, node);
        if first.previous == second.next {
            return self.stop(second.next, node);
        }
        let sides = [first.sides[0], second.sides[1]];
        let runner = self.start(node, sides, first.previous, second.next);
        self.join(runner);
    }

    fn split(&mut self, [a, b]: [usize; 2], splitter: usize) {
        let Runner { sides: [before, after], previous, next, .. } = self.runners[splitter];
        let side = self.runners[a].sides[1];
        let node = self.add_node(splitter);
        self.stop(splitter, node);
        for (sides, previous, next) in [([before, side], previous, b), ([side, after], a, next)] {
            let runner = self.start(node, sides, previous, next);
            self.runners[previous].next = runner;
            self.runners[next].previous = runner;
        }
        (self.runners.len() - 2..self.runners.len()).for_each(|runner| self.join(runner));
    }

    fn add_node(&mut self, runner: usize) -> usize {
        self.nodes.push(self.place(runner, self.now).extend(self.now));
        self.nodes.len() - 1
    }

    fn start(&mut self, node: usize, sides: [usize; 2], previous: usize, next: usize) -> usize {
        let [before, after] = sides.map(|side| self.directions[side]);
        let turn = before.perp_dot(after);
        // One velocity in two forms, each free of cancellation where it is used.
        let velocity = if before.dot(after) > 0.0 {
            (before + after).perp() / (1.0 + before.dot(after))
        } else {
            (after - before) / turn
        };
        let is_reflex = turn < 0.0;
        self.runners.push(Runner {
            node,
            velocity,
            sides,
            previous,
            next,
            is_reflex,
            is_running: true,
        });
        self.runners.len() - 1
    }

    fn stop(&mut self, runner: usize, node: usize) {
        let runner = &mut self.runners[runner];
        runner.is_running = false;
        let (from, to) = (runner.node as u32, node as u32);
        self.arcs.push(Arc { side: runner.sides[0] as u32, from, to });
        self.arcs.push(Arc { side: runner.sides[1] as u32, from: to, to: from });
    }

    /// Links a new runner in, and queues every event that it takes part in.
    fn join(&mut self, runner: usize) {
        let Runner { previous, next, .. } = self.runners[runner];
        self.runners[previous].next = runner;
        self.runners[next].previous = runner;
        self.foresee_collapse(previous);
        self.foresee_collapse(runner);
        self.foresee_splits_by(runner);
        for other in 0..self.runners.len() {
            if self.runners[other].is_reflex && self.runners[other].is_running {
                self.foresee_split(previous, other);
                self.foresee_split(runner, other);
            }
        }
    }

    fn place(&self, runner: usize, time: f64) -> DVec2 {
        let Runner { node, velocity, .. } = self.runners[runner];
        self.nodes[node].truncate() + velocity * (time - self.nodes[node].z)
    }

    fn foresee_collapse(&mut self, a: usize) {
        let Runner { next: b, sides: [_, side], velocity, .. } = self.runners[a];
        let direction = self.directions[side];
        let shrinking = (velocity - self.runners[b].velocity).dot(direction);
        if shrinking > 0.0 {
            let length_m = (self.place(b, self.now) - self.place(a, self.now)).dot(direction);
            self.queue(self.now + length_m.max(0.0) / shrinking, [a, b], None);
        }
    }

    fn foresee_splits_by(&mut self, splitter: usize) {
        if self.runners[splitter].is_reflex {
            for a in 0..self.runners.len() {
                if self.runners[a].is_running {
                    self.foresee_split(a, splitter);
                }
            }
        }
    }

    fn foresee_split(&mut self, a: usize, splitter: usize) {
        let Runner { next: b, sides: [_, side], .. } = self.runners[a];
        let Runner { sides, velocity, previous, next, .. } = self.runners[splitter];
        let direction = self.directions[side];
        let nearing = 1.0 - direction.perp_dot(velocity);
        // To reach the stretch next to its own is a collapse.
        if nearing <= 0.0 || sides.contains(&side) || a == next || b == previous {
            return;
        }
        let gap_m = direction.perp_dot(self.place(splitter, self.now) - self.place(a, self.now));
        if gap_m < -SLACK_M {
            return;
        }
        let time = self.now + gap_m.max(0.0) / nearing;
        let past_m = |end| (self.place(splitter, time) - self.place(end, time)).dot(direction);
        if past_m(a) >= 0.0 && past_m(b) <= 0.0 {
            self.queue(time, [a, b], Some(splitter));
        }
    }

    fn queue(&mut self, time: f64, stretch: [usize; 2], splitter: Option<usize>) {
        if time.is_finite() {
            self.events.push(Reverse(Event { time_bits: time.to_bits(), stretch, splitter }));
        }
    }
}

/// A fixed point in the square from -1 to 1 for each seed.
pub(super) fn noise(seed: u64) -> DVec2 {
    let bits = split_mix::mixed(seed.wrapping_mul(split_mix::STEP));
    DVec2::new(f64::from(bits as i32), f64::from((bits >> 32) as i32)) / f64::from(i32::MAX)
}

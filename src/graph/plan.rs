//! What follows from a graph's declarations. Nothing here needs a device.

use std::ops::RangeInclusive;

use super::Graph;
use super::pass::{History, Use, Work};
use super::resource::{Desc, ResourceId};
use crate::error::{Error, Result};
use crate::gpu::{Access, Layout, Requirements};

/// A pass that survived culling.
pub(super) struct Step {
    pub pass: usize,
    pub uses: Vec<Use>,
}

impl Step {
    /// The layout that suits all of the pass's uses of an image.
    pub fn layout_of(&self, image: ResourceId) -> Layout {
        self.uses
            .iter()
            .find(|used| used.resource == image)
            .map_or(Layout::Undefined, |used| used.access.layout())
    }
}

/// When and how a resource is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Life {
    pub steps: RangeInclusive<usize>,
    pub access: Access,
}

pub(super) struct Plan {
    pub steps: Vec<Step>,
    /// By resource; `None` for one that no surviving pass touches.
    pub lives: Vec<Option<Life>>,
}

/// Which resources share memory.
#[derive(Default)]
pub(super) struct Sharing {
    pub blocks: Vec<Requirements>,
    /// By resource.
    pub block_of: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Barrier {
    pub resource: ResourceId,
    pub from: Access,
    pub to: Access,
    /// For an image, its layout before.
    pub layout: Option<Layout>,
}

/// What has happened to a block of memory since it was last written.
#[derive(Clone, Default)]
struct BlockState {
    occupant: Option<ResourceId>,
    layout: Layout,
    /// The last write, or the use that changed the layout, which counts as one.
    written: Access,
    /// Reads that already wait for `written`.
    reads: Vec<Access>,
}

impl Plan {
    pub fn new(graph: &Graph) -> Result<Self> {
        let steps = cull(graph);
        let mut lives: Vec<Option<Life>> = vec![None; graph.resources.len()];
        for (index, step) in steps.iter().enumerate() {
            for used in &step.uses {
                let life = &mut lives[used.resource.0];
                if life.is_none() && used.history == History::Needs {
                    let (pass, resource) =
                        (&graph.passes[step.pass], &graph.resources[used.resource.0]);
                    let message =
                        format!("{} reads {}, which nothing has written", pass.name, resource.name);
                    return Err(Error::new(message));
                }
                let life = life.get_or_insert(Life { steps: index..=index, access: used.access });
                life.steps = *life.steps.start()..=index;
                life.access |= used.access;
            }
        }
        for kept in &graph.kept {
            if let Some(life) = &mut lives[kept.0] {
                life.steps = *life.steps.start()..=steps.len();
            }
        }
        Ok(Self { steps, lives })
    }

    /// Puts resources whose lives do not overlap into common blocks, the largest first.
    pub fn share_memory(&self, needs: &[Option<Requirements>]) -> Sharing {
        let alive = needs.iter().zip(&self.lives).enumerate();
        let mut alive: Vec<_> = alive
            .filter_map(|(index, (needs, life))| Some((index, (*needs)?, &life.as_ref()?.steps)))
            .collect();
        alive.sort_by_key(|(_, needs, _)| std::cmp::Reverse(needs.bytes));

        let mut sharing = Sharing { blocks: Vec::new(), block_of: vec![None; needs.len()] };
        let mut busy: Vec<Vec<&RangeInclusive<usize>>> = Vec::new();
        for (resource, needs, steps) in alive {
            let is_apart = |other: &&RangeInclusive<usize>| {
                other.end() < steps.start() || steps.end() < other.start()
            };
            let mut free = (0..busy.len()).filter(|&block| busy[block].iter().all(is_apart));
            let found = free.find_map(|block| Some((block, sharing.blocks[block].merge(needs)?)));
            let (block, merged) = found.unwrap_or_else(|| {
                sharing.blocks.push(needs);
                busy.push(Vec::new());
                (busy.len() - 1, needs)
            });
            sharing.blocks[block] = merged;
            sharing.block_of[resource] = Some(block);
            busy[block].push(steps);
        }
        sharing
    }

    /// The barriers that go before each step.
    pub fn barriers(&self, graph: &Graph, sharing: &Sharing) -> Vec<Vec<Barrier>> {
        let mut blocks = vec![BlockState::default(); sharing.blocks.len()];
        let mut barrier_for = |used: &Use| {
            let is_image = matches!(graph.resources[used.resource.0].desc, Desc::Image(_));
            blocks[sharing.block_of[used.resource.0]?].advance(used, is_image)
        };
        self.steps
            .iter()
            .map(|step| step.uses.iter().filter_map(&mut barrier_for).collect())
            .collect()
    }
}

impl BlockState {
    fn advance(&mut self, used: &Use, is_image: bool) -> Option<Barrier> {
        if self.occupant.replace(used.resource) != Some(used.resource) {
            self.layout = Layout::Undefined;
        }
        let before = self.layout;
        if is_image {
            self.layout = used.access.layout();
        }
        let changes_layout = self.layout != before;
        let from = if used.access.writes() || changes_layout {
            let everything = self.reads.drain(..).fold(self.written, Access::union);
            self.written = used.access;
            self.reads.extend((!used.access.writes()).then_some(used.access));
            everything
        } else if self.reads.contains(&used.access) {
            Access::empty()
        } else {
            self.reads.push(used.access);
            self.written
        };
        let barrier = Barrier {
            resource: used.resource,
            from,
            to: used.access,
            layout: is_image.then_some(before),
        };
        (changes_layout || !from.is_empty()).then_some(barrier)
    }
}

/// Walks back from what leaves the frame, keeping the passes that it depends on.
fn cull(graph: &Graph) -> Vec<Step> {
    let mut is_needed = vec![false; graph.resources.len()];
    graph.kept.iter().for_each(|kept| is_needed[kept.0] = true);
    let mut steps = Vec::new();
    for (index, pass) in graph.passes.iter().enumerate().rev() {
        let uses = pass.uses();
        let feeds = uses.iter().any(|used| used.access.writes() && is_needed[used.resource.0]);
        if feeds || matches!(pass.work, Work::ReadBack { .. }) {
            for used in &uses {
                is_needed[used.resource.0] = used.history != History::Replaces;
            }
            steps.push(Step { pass: index, uses });
        }
    }
    steps.reverse();
    steps
}

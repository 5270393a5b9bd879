//! Passes, and how they are declared.

use std::ops::Range;

use super::Graph;
use super::bindings::{Bindings, Source};
use super::resource::{BufferHandle, ImageHandle, ReadBack, ResourceId};
use crate::gpu::{Access, Blend, Depth, Load, PipelineDesc, Program, Topology};

/// An image that a raster pass draws into.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub image: ImageHandle,
    pub load: Load,
    pub blend: Blend,
}

impl Target {
    /// Blends premultiplied colours over what the image holds.
    pub fn over(image: ImageHandle) -> Self {
        Self { image, load: Load::Keep, blend: Blend::Over }
    }

    /// For a pass that writes every pixel.
    pub fn replace(image: ImageHandle) -> Self {
        Self { image, load: Load::Discard, blend: Blend::Replace }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Workgroups {
    Count([u32; 3]),
    /// Three counts that an earlier pass wrote into a buffer, at an offset in bytes.
    Indirect(ResourceId, u64),
}

#[derive(Clone)]
pub(crate) enum Vertices {
    /// With the number of instances.
    Range(Range<u32>, u32),
    /// An earlier pass wrote the counts at the start of this buffer.
    Indirect(BufferHandle<u32>),
}

pub(super) enum Work {
    Raster {
        pipeline: PipelineDesc,
        bindings: Bindings,
        targets: Vec<Target>,
        depth: Option<(Target, Depth)>,
        vertices: Vertices,
    },
    Compute {
        pipeline: PipelineDesc,
        bindings: Bindings,
        workgroups: Workgroups,
    },
    Clear {
        image: ResourceId,
        color: [f32; 4],
    },
    Zero {
        buffers: Vec<ResourceId>,
        bytes: u64,
    },
    CopyImage {
        source: ResourceId,
        target: ResourceId,
        /// Where the source goes in a larger target.
        corner_px: Option<[u32; 2]>,
    },
    ReadBack {
        source: ResourceId,
        target: ReadBack,
    },
}

pub(super) struct Pass {
    pub name: String,
    pub work: Work,
}

/// All that one pass does to one resource.
#[derive(Clone, Copy, Debug)]
pub(super) struct Use {
    pub resource: ResourceId,
    pub access: Access,
    pub history: History,
}

/// What a use makes of the resource's earlier contents, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum History {
    Replaces,
    /// A storage write: it may change only a part, or be the first to write.
    MayKeep,
    Needs,
}

impl Pass {
    pub fn shaded(&self) -> Option<(&PipelineDesc, &Bindings)> {
        match &self.work {
            Work::Raster { pipeline, bindings, .. } | Work::Compute { pipeline, bindings, .. } => {
                Some((pipeline, bindings))
            }
            _ => None,
        }
    }

    /// One entry for each resource that the pass touches.
    pub fn uses(&self) -> Vec<Use> {
        let mut uses: Vec<Use> = Vec::new();
        let mut add = |resource, access, history: History| match uses
            .iter_mut()
            .find(|known| known.resource == resource)
        {
            Some(known) => {
                known.access |= access;
                known.history = known.history.max(history);
            }
            None => uses.push(Use { resource, access, history }),
        };
        let mut stage = Access::IN_GRAPHICS;
        match &self.work {
            Work::Raster { targets, depth, vertices, .. } => {
                let colors = targets.iter().map(|target| (target, Access::COLOR_TARGET));
                for (target, access) in colors.chain(depth.iter().map(|(target, depth)| {
                    (target, if depth.writes() { Access::DEPTH_TARGET } else { Access::DEPTH_TEST })
                })) {
                    let history =
                        if target.load == Load::Keep { History::Needs } else { History::Replaces };
                    add(target.image.id, access, history);
                }
                if let Vertices::Indirect(buffer) = *vertices {
                    add(buffer.id, Access::INDIRECT, History::Needs);
                }
            }
            Work::Compute { workgroups, .. } => {
                stage = Access::IN_COMPUTE;
                if let Workgroups::Indirect(buffer, _) = *workgroups {
                    add(buffer, Access::INDIRECT, History::Needs);
                }
            }
            Work::Clear { image, .. } => add(*image, Access::COLOR_TARGET, History::Replaces),
            Work::Zero { buffers, .. } => {
                buffers
                    .iter()
                    .for_each(|&buffer| add(buffer, Access::COPY_TARGET, History::Replaces));
            }
            Work::CopyImage { source, target, corner_px } => {
                add(*source, Access::COPY_SOURCE, History::Needs);
                add(
                    *target,
                    Access::COPY_TARGET,
                    corner_px.map_or(History::Replaces, |_| History::MayKeep),
                );
            }
            Work::ReadBack { source, .. } => add(*source, Access::COPY_SOURCE, History::Needs),
        }
        for binding in self.shaded().iter().flat_map(|(_, bindings)| &bindings.0) {
            if let Source::Image(resource) | Source::Buffer(resource) = binding.source {
                let history =
                    if binding.access.writes() { History::MayKeep } else { History::Needs };
                add(resource, binding.access | stage, history);
            }
        }
        uses
    }
}

#[must_use = "a pass joins the graph when it draws"]
pub(crate) struct RasterPass<'a> {
    graph: &'a mut Graph,
    name: String,
    program: Program,
    bindings: Bindings,
    targets: Vec<Target>,
    depth: Option<(Target, Depth)>,
}

impl<'a> RasterPass<'a> {
    pub(super) fn new(graph: &'a mut Graph, name: String, program: Program) -> Self {
        Self {
            graph,
            name,
            program,
            bindings: Bindings::default(),
            targets: Vec::new(),
            depth: None,
        }
    }

    pub fn bind(mut self, bindings: &Bindings) -> Self {
        self.bindings.0.extend_from_slice(&bindings.0);
        self
    }

    /// Adds the next colour output. All must have one size and one number of layers.
    pub fn target(mut self, target: Target) -> Self {
        let shape = |target: &Target| (target.image.desc.size_px, target.image.desc.layers());
        assert!(
            self.targets.iter().all(|other| shape(other) == shape(&target)),
            "in {}",
            self.name
        );
        self.targets.push(target);
        self
    }

    /// Tests against a depth image and writes to it. Greater depths are nearer.
    pub fn depth(self, image: ImageHandle, load: Load) -> Self {
        self.depth_or_stencil(image, load, Depth::TestAndWrite)
    }

    pub fn depth_or_stencil(self, image: ImageHandle, load: Load, usage: Depth) -> Self {
        Self { depth: Some((Target { image, load, blend: Blend::Replace }, usage)), ..self }
    }

    /// Only tests against it, so the shaders may also read it.
    pub fn depth_test(self, image: ImageHandle) -> Self {
        Self { depth: Some((Target::over(image), Depth::Test)), ..self }
    }

    pub fn draw(self, topology: Topology, vertices: Range<u32>) {
        self.draw_vertices(topology, Vertices::Range(vertices, 1));
    }

    /// Draws triangles, by the four counts at the start of a buffer.
    pub fn draw_indirect(self, counts: BufferHandle<u32>) {
        self.draw_vertices(Topology::Triangles, Vertices::Indirect(counts));
    }

    pub fn draw_vertices(self, topology: Topology, vertices: Vertices) {
        let Self { graph, name, program, bindings, targets, depth } = self;
        assert!(!targets.is_empty() || depth.is_some(), "{name} has no target");
        let outputs =
            targets.iter().map(|target| (target.image.desc.format, target.blend)).collect();
        let pipeline = PipelineDesc::Raster {
            program,
            topology,
            targets: outputs,
            depth: depth.map(|(target, depth)| (target.image.desc.format, depth)),
        };
        graph.add_pass(name, Work::Raster { pipeline, bindings, targets, depth, vertices });
    }

    /// Draws nothing, and leaves a depth image with one value.
    pub fn clear_depth(self, image: ImageHandle, depth: f32) {
        self.depth(image, Load::Clear([depth, 0.0, 0.0, 0.0])).draw(Topology::Triangles, 0..0);
    }

    /// Draws the one triangle of `fullscreen.vert`.
    pub fn draw_fullscreen(self) {
        self.draw(Topology::Triangles, 0..3);
    }
}

#[must_use = "a pass joins the graph when it dispatches"]
pub(crate) struct ComputePass<'a> {
    graph: &'a mut Graph,
    name: String,
    program: Program,
    bindings: Bindings,
}

impl<'a> ComputePass<'a> {
    pub(super) fn new(graph: &'a mut Graph, name: String, program: Program) -> Self {
        Self { graph, name, program, bindings: Bindings::default() }
    }

    pub fn bind(mut self, bindings: &Bindings) -> Self {
        self.bindings.0.extend_from_slice(&bindings.0);
        self
    }

    pub fn dispatch(self, workgroups: Workgroups) {
        let Self { graph, name, program, bindings } = self;
        let pipeline = PipelineDesc::Compute { program };
        graph.add_pass(name, Work::Compute { pipeline, bindings, workgroups });
    }
}

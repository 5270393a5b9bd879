//! The images and buffers behind a graph's handles, kept from frame to frame while they fit.

use std::sync::Arc;

use super::Graph;
use super::plan::{Life, Plan, Sharing};
use super::resource::{Desc, Resource, ResourceId};
use crate::error::Result;
use crate::gpu::{Buffer, Gpu, Image, Memory, Requirements};

pub(super) enum Physical {
    Image(Image),
    Buffer(Buffer),
}

#[derive(Default)]
pub(super) struct Transients {
    made_for: (Vec<Resource>, Vec<Option<Life>>),
    physical: Vec<Option<Physical>>,
    pub sharing: Sharing,
}

impl Transients {
    /// True if they had to be made anew.
    pub fn prepare(&mut self, gpu: &Gpu, graph: &Graph, plan: &Plan) -> Result<bool> {
        if self.made_for.0 == graph.resources && self.made_for.1 == plan.lives {
            return Ok(false);
        }
        puffin::profile_function!();
        // Freed first, so that two frames' memory is never held at once.
        *self = Self::default();
        let create = |(resource, life): (&Resource, &Option<Life>)| {
            life.as_ref().map(|life| Physical::unbound(gpu, resource, life)).transpose()
        };
        let mut physical: Vec<_> =
            graph.resources.iter().zip(&plan.lives).map(create).collect::<Result<_>>()?;
        let needs: Vec<_> =
            physical.iter().map(|made| made.as_ref().map(Physical::requirements)).collect();
        let sharing = plan.share_memory(&needs);
        let mut blocks: Vec<Option<Arc<Memory>>> = vec![None; sharing.blocks.len()];
        for ((made, block), resource) in
            physical.iter_mut().zip(&sharing.block_of).zip(&graph.resources)
        {
            let (Some(made), &Some(block)) = (made, block) else { continue };
            let memory = match blocks[block].take() {
                Some(memory) => memory,
                None => Memory::new(gpu, &resource.name, sharing.blocks[block])?,
            };
            made.bind(Arc::clone(blocks[block].insert(memory)))?;
        }
        *self = Self { made_for: (graph.resources.clone(), plan.lives.clone()), physical, sharing };
        Ok(true)
    }

    pub fn get(&self, id: ResourceId) -> &Physical {
        self.physical[id.0].as_ref().expect("the plan keeps what a pass uses")
    }

    pub fn image(&self, id: ResourceId) -> &Image {
        match self.get(id) {
            Physical::Image(image) => image,
            Physical::Buffer(buffer) => panic!("{} is no image", buffer.name),
        }
    }

    pub fn buffer(&self, id: ResourceId) -> &Buffer {
        match self.get(id) {
            Physical::Buffer(buffer) => buffer,
            Physical::Image(image) => panic!("{} is no buffer", image.name),
        }
    }

    /// The size of each block of memory, named after the first resource in it.
    pub fn memory(&self) -> Vec<(String, u64)> {
        let mut is_listed = vec![false; self.sharing.blocks.len()];
        let placed = self.made_for.0.iter().zip(&self.sharing.block_of);
        let first_in_block = |(resource, block): (&Resource, &Option<usize>)| {
            let block = (*block)?;
            let is_first = !std::mem::replace(&mut is_listed[block], true);
            is_first.then(|| (resource.name.clone(), self.sharing.blocks[block].bytes))
        };
        placed.filter_map(first_in_block).collect()
    }
}

impl Physical {
    fn unbound(gpu: &Gpu, resource: &Resource, life: &Life) -> Result<Self> {
        match resource.desc {
            Desc::Image(desc) => {
                Image::unbound(gpu, &resource.name, desc, life.access).map(Self::Image)
            }
            Desc::Buffer(desc) => {
                Buffer::unbound(gpu, &resource.name, desc, life.access).map(Self::Buffer)
            }
        }
    }

    fn requirements(&self) -> Requirements {
        match self {
            Self::Image(image) => image.requirements(),
            Self::Buffer(buffer) => buffer.requirements(),
        }
    }

    fn bind(&mut self, memory: Arc<Memory>) -> Result<()> {
        match self {
            Self::Image(image) => image.bind(memory),
            Self::Buffer(buffer) => buffer.bind(memory),
        }
    }
}

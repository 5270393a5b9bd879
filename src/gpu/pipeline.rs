//! Raster and compute pipelines, made from plain descriptions.

use std::sync::Arc;

use ash::vk;

use super::device::Device;
use super::{Feature, Format, Library, OrFail, Program, Slot, reflect, uniforms};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Topology {
    Points,
    Triangles,
    Strip,
}

/// How a fragment is combined with what the target holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Blend {
    Replace,
    /// Porter and Duff's over, on premultiplied colours.
    Over,
    Add,
    Min,
    Max,
}

/// What a raster pass does with a depth or stencil image. Greater depths are nearer, and pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Depth {
    Test,
    TestAndWrite,
    /// Passes only at the very depth that the image holds.
    Equal,
    /// Every fragment counts the stencil down, and passes if it finds [`Depth::ROUTED`] there.
    Route,
    /// Every fragment passes, and counts the stencil up to at most 255.
    Count,
}

impl Depth {
    pub const ROUTED: u32 = 2;

    pub fn writes(self) -> bool {
        !matches!(self, Self::Test | Self::Equal)
    }

    fn describe(self) -> vk::PipelineDepthStencilStateCreateInfo<'static> {
        let state = vk::PipelineDepthStencilStateCreateInfo::default();
        let depth = |test| state.depth_test_enable(true).depth_compare_op(test);
        let stencil = |test, step| {
            let face = vk::StencilOpState {
                fail_op: step,
                pass_op: step,
                depth_fail_op: step,
                compare_op: test,
                compare_mask: 0xff,
                write_mask: 0xff,
                reference: Self::ROUTED,
            };
            state.stencil_test_enable(true).front(face).back(face)
        };
        match self {
            Self::Test => depth(vk::CompareOp::GREATER),
            Self::TestAndWrite => depth(vk::CompareOp::GREATER).depth_write_enable(true),
            Self::Equal => depth(vk::CompareOp::EQUAL),
            Self::Route => stencil(vk::CompareOp::EQUAL, vk::StencilOp::DECREMENT_AND_CLAMP),
            Self::Count => stencil(vk::CompareOp::ALWAYS, vk::StencilOp::INCREMENT_AND_CLAMP),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PipelineDesc {
    Raster {
        program: Program,
        topology: Topology,
        targets: Vec<(Format, Blend)>,
        depth: Option<(Format, Depth)>,
    },
    Compute {
        program: Program,
    },
}

pub(crate) struct Pipeline {
    pub slots: Vec<Slot>,
    pub(super) raw: vk::Pipeline,
    pub(super) bind_point: vk::PipelineBindPoint,
    pub(super) layout: vk::PipelineLayout,
    pub(super) set_layout: vk::DescriptorSetLayout,
    modules: Vec<(vk::ShaderModule, vk::ShaderStageFlags)>,
    device: Arc<Device>,
}

impl PipelineDesc {
    pub(super) fn program(&self) -> &Program {
        let (Self::Raster { program, .. } | Self::Compute { program }) = self;
        program
    }
}

impl Pipeline {
    pub(super) fn new(
        device: &Arc<Device>,
        library: &Library,
        desc: &PipelineDesc,
    ) -> Result<Self> {
        puffin::profile_function!();
        let (program, bind_point) = match desc {
            PipelineDesc::Raster { program, .. } => (program, vk::PipelineBindPoint::GRAPHICS),
            PipelineDesc::Compute { program } => (program, vk::PipelineBindPoint::COMPUTE),
        };
        // Filled in step by step, so that `drop` frees whatever exists if a step fails.
        let mut pipeline = Self {
            slots: Vec::new(),
            raw: vk::Pipeline::null(),
            bind_point,
            layout: vk::PipelineLayout::null(),
            set_layout: vk::DescriptorSetLayout::null(),
            modules: Vec::new(),
            device: Arc::clone(device),
        };
        pipeline.add_modules(library, program)?;
        pipeline.add_layout()?;
        let made = match desc {
            PipelineDesc::Raster { topology, targets, depth, .. } => {
                check_blending(device, targets)?;
                pipeline.link_raster(*topology, targets, *depth)
            }
            PipelineDesc::Compute { .. } => pipeline.link_compute(),
        };
        pipeline.raw = made.map_err(|(_, status)| status).or_fail("create a pipeline")?[0];
        Ok(pipeline)
    }

    fn add_modules(&mut self, library: &Library, program: &Program) -> Result<()> {
        let mut next_binding = 0;
        let program = &program
            .clone()
            .define("LARGE_TEXEL_BUFFERS", self.device.has(Feature::LargeTexelBuffers));
        for shader in &program.shaders {
            let (_, stage) = shader.stage()?;
            let mut spirv = shader.compile(library, &program.defines, &self.device.disk_cache)?;
            reflect::number_bindings(&mut spirv, &mut next_binding);
            let mut slots =
                reflect::slots(&spirv, stage).map_err(|error| error.context(shader.name()))?;
            uniforms::pack(&mut spirv, &mut slots);
            self.device.limits.check_stage(&slots).map_err(|error| error.context(shader.name()))?;
            self.slots.extend(slots);
            let info = vk::ShaderModuleCreateInfo::default().code(&spirv);
            // SAFETY: the code is shaderc's output, with only binding numbers and offsets changed.
            let module = unsafe { self.device.raw.create_shader_module(&info, None) };
            let module = module.or_fail("load a shader")?;
            self.device.name(module, shader.name());
            self.modules.push((module, stage));
        }
        Ok(())
    }

    fn add_layout(&mut self) -> Result<()> {
        let binding = |slot: &Slot| {
            vk::DescriptorSetLayoutBinding::default()
                .binding(slot.binding)
                .descriptor_type(slot.kind.raw())
                .descriptor_count(1)
                .stage_flags(slot.stage)
        };
        let bindings: Vec<_> =
            self.slots.iter().filter(|slot| slot.offset == 0).map(binding).collect();
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        // SAFETY: binding numbers are distinct, by `number_bindings`.
        let set_layout = unsafe { self.device.raw.create_descriptor_set_layout(&info, None) };
        self.set_layout = set_layout.or_fail("lay out descriptors")?;
        let sets = [self.set_layout];
        let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&sets);
        // SAFETY: the set layout is live.
        let layout = unsafe { self.device.raw.create_pipeline_layout(&info, None) };
        self.layout = layout.or_fail("lay out a pipeline")?;
        Ok(())
    }

    fn stages(&self) -> Vec<vk::PipelineShaderStageCreateInfo<'static>> {
        let info = vk::PipelineShaderStageCreateInfo::default().name(c"main");
        self.modules.iter().map(|&(module, stage)| info.module(module).stage(stage)).collect()
    }

    fn link_compute(&self) -> Linked {
        let info =
            vk::ComputePipelineCreateInfo::default().stage(self.stages()[0]).layout(self.layout);
        // SAFETY: the layout was reflected from the module, and both are live.
        unsafe {
            self.device.raw.create_compute_pipelines(self.device.pipeline_cache, &[info], None)
        }
    }

    fn link_raster(
        &self,
        topology: Topology,
        targets: &[(Format, Blend)],
        depth: Option<(Format, Depth)>,
    ) -> Linked {
        let stages = self.stages();
        // Vertex shaders fetch their own data.
        let vertices = vk::PipelineVertexInputStateCreateInfo::default();
        let assembly =
            vk::PipelineInputAssemblyStateCreateInfo::default().topology(match topology {
                Topology::Points => vk::PrimitiveTopology::POINT_LIST,
                Topology::Triangles => vk::PrimitiveTopology::TRIANGLE_LIST,
                Topology::Strip => vk::PrimitiveTopology::TRIANGLE_STRIP,
            });
        let viewport =
            vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
        let samples = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(vk::SampleCountFlags::TYPE_1);
        let blends: Vec<_> = targets.iter().map(|(_, blend)| blend.describe()).collect();
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let formats: Vec<_> = targets.iter().map(|(format, _)| format.raw()).collect();
        let mut rendering =
            vk::PipelineRenderingCreateInfo::default().color_attachment_formats(&formats);
        if let Some((format, _)) = depth {
            rendering = rendering.depth_attachment_format(format.raw());
            if format.has_stencil() {
                rendering = rendering.stencil_attachment_format(format.raw());
            }
        }
        let depth = depth.map(|(_, depth)| depth.describe()).unwrap_or_default();
        let info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&vertices)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&raster)
            .multisample_state(&samples)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(self.layout)
            .push_next(&mut rendering);
        // SAFETY: the layout was reflected from the modules, and all that `info` points to is live.
        unsafe {
            self.device.raw.create_graphics_pipelines(self.device.pipeline_cache, &[info], None)
        }
    }
}

/// Blending is optional for some formats, and so is blending each target in its own way.
fn check_blending(device: &Device, targets: &[(Format, Blend)]) -> Result<()> {
    assert!(targets.iter().all(|it| it.1 == targets[0].1), "all targets are blended alike");
    let blended = targets.iter().filter(|(_, blend)| *blend != Blend::Replace);
    match blended.filter_map(|(format, _)| format.feature_to_blend()).find(|&it| !device.has(it)) {
        Some(feature) => Err(Error::unsupported(format!("the device lacks {feature}"))),
        None => Ok(()),
    }
}

type Linked = std::result::Result<Vec<vk::Pipeline>, (Vec<vk::Pipeline>, vk::Result)>;

impl Blend {
    fn describe(self) -> vk::PipelineColorBlendAttachmentState {
        let (operation, kept) = match self {
            Self::Replace => (vk::BlendOp::ADD, vk::BlendFactor::ZERO),
            Self::Over => (vk::BlendOp::ADD, vk::BlendFactor::ONE_MINUS_SRC_ALPHA),
            Self::Add => (vk::BlendOp::ADD, vk::BlendFactor::ONE),
            Self::Max => (vk::BlendOp::MAX, vk::BlendFactor::ONE),
            Self::Min => (vk::BlendOp::MIN, vk::BlendFactor::ONE),
        };
        vk::PipelineColorBlendAttachmentState::default()
            .blend_enable(self != Self::Replace)
            .color_blend_op(operation)
            .alpha_blend_op(operation)
            .src_color_blend_factor(vk::BlendFactor::ONE)
            .src_alpha_blend_factor(vk::BlendFactor::ONE)
            .dst_color_blend_factor(kept)
            .dst_alpha_blend_factor(kept)
            .color_write_mask(vk::ColorComponentFlags::RGBA)
    }
}

impl Drop for Pipeline {
    fn drop(&mut self) {
        let device = &self.device.raw;
        // SAFETY: submissions borrow what they use until they finish. Null handles are allowed.
        unsafe {
            device.destroy_pipeline(self.raw, None);
            device.destroy_pipeline_layout(self.layout, None);
            device.destroy_descriptor_set_layout(self.set_layout, None);
            for &(module, _) in &self.modules {
                device.destroy_shader_module(module, None);
            }
        }
    }
}

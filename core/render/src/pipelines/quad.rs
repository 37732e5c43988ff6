//! Variants of the 2D shader, built when first needed and shared by all players.

use std::collections::HashMap;

use parking_lot::Mutex;
use wgpu::{BindingType, ShaderStages};

use super::layouts::{TEXTURE, group_layout, uniform};
use crate::blend::BlendMethod;
use crate::quad::Quad;

/// How much of the shader a batch needs. The numbers are those of `quad.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Shading {
    /// Every pixel lies well inside a picture that has its own texture.
    Inside = 0,
    /// Edges are anti-aliased.
    Edges = 1,
    /// A quad may cross the edge of its clip too.
    Clipped = 2,
}

/// What a batch needs of the shader. What it doesn't need is compiled out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct QuadVariant {
    pub method: BlendMethod,
    pub format: wgpu::TextureFormat,
    pub two_levels: bool,
    pub masked: bool,
    pub from_layer: bool,
    pub shading: Shading,
}

pub(crate) struct QuadPipelines {
    /// The target's area, the sampler and the backdrop.
    pub pass_layout: wgpu::BindGroupLayout,
    pub texture_layout: wgpu::BindGroupLayout,
    pub sampler: wgpu::Sampler,
    layout: wgpu::PipelineLayout,
    shader: wgpu::ShaderModule,
    built: Mutex<HashMap<QuadVariant, wgpu::RenderPipeline>>,
}

impl QuadPipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let sampler = BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let [sampler, texture] = [sampler, TEXTURE].map(|binding| (ShaderStages::FRAGMENT, binding));
        let pass_layout = group_layout(device, [uniform(ShaderStages::VERTEX), sampler, texture]);
        let texture_layout = group_layout(device, [texture]);
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: None,
            bind_group_layouts: &[&pass_layout, &texture_layout, &texture_layout, &texture_layout].map(Some),
            immediate_size: 0,
        });
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        let shader = device.create_shader_module(wgpu::include_wgsl!("quad.wgsl"));
        Self { pass_layout, texture_layout, sampler, layout, shader, built: Mutex::default() }
    }

    pub fn get(&self, device: &wgpu::Device, variant: QuadVariant) -> wgpu::RenderPipeline {
        let mut built = self.built.lock();
        built.entry(variant).or_insert_with(|| self.build(device, variant)).clone()
    }

    /// Forgets what was built, since a pipeline that was made while memory was short may be invalid.
    pub fn clear(&self) {
        self.built.lock().clear();
    }

    fn build(&self, device: &wgpu::Device, variant: QuadVariant) -> wgpu::RenderPipeline {
        let constants = [
            ("OUTPUT", f64::from(variant.method.output as u8)),
            ("SHADING", f64::from(variant.shading as u8)),
            ("TWO_LEVELS", variant.two_levels.into()),
            ("MASKED", variant.masked.into()),
            ("FROM_LAYER", variant.from_layer.into()),
        ];
        let options = wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("quad"),
            layout: Some(&self.layout),
            vertex: wgpu::VertexState {
                module: &self.shader,
                entry_point: Some("vertex"),
                compilation_options: options.clone(),
                buffers: &[Some(Quad::LAYOUT)],
            },
            primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &self.shader,
                entry_point: Some("fragment"),
                compilation_options: options,
                targets: &[Some(wgpu::ColorTargetState {
                    format: variant.format,
                    blend: (variant.method != BlendMethod::REPLACE).then_some(variant.method.state),
                    write_mask: wgpu::ColorWrites::ALL,
                })],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

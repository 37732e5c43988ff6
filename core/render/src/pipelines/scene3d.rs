//! The pipelines for meshes and splats, built when first needed and shared by all players.

use std::collections::HashMap;
use std::sync::OnceLock;

use macf_draw::scene3d::MAX_STAGES;
use parking_lot::Mutex;
use wgpu::{BindingType, BlendState, Face, RenderPipeline, ShaderModule, ShaderStages, TextureFormat};

use super::formats::{COLOUR, DEPTH, SAMPLES};
use super::layouts::{TEXTURE, group_layout, uniform};
use super::vertex_layout::VertexLayout;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variant3d {
    Mesh(MeshVariant),
    Splats(SplatPass),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MeshVariant {
    pub layout: VertexLayout,
    pub stages: usize,
    pub is_multi: bool,
    pub fragments: Fragments,
    /// Whether the transform is a mirror, which reverses the winding of each triangle.
    pub is_mirrored: bool,
    pub cull: Option<Face>,
}

/// Which fragments of a part are drawn. The numbers are those of `mesh.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fragments {
    All = 0,
    Opaque = 1,
    /// They are blended, and hide nothing.
    Translucent = 2,
}

/// Splats take three passes, so that those of one surface blend and those behind it don't.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SplatPass {
    Depth,
    Sum,
    Surface,
}

pub(crate) struct Pipelines3d {
    /// The uniforms of a part, and its bones.
    pub uniforms: wgpu::BindGroupLayout,
    /// A texture and a sampler for each stage.
    pub stages: wgpu::BindGroupLayout,
    /// By whether S repeats, and then T.
    pub samplers: [[wgpu::Sampler; 2]; 2],
    /// What splats are summed in. Half floats are an extension of GLES 3.0.
    pub sum_format: TextureFormat,
    /// That of the 2D pipelines, by which the sums of splats are bound.
    texture_layout: wgpu::BindGroupLayout,
    mesh_shader: OnceLock<ShaderModule>,
    splat_shader: OnceLock<ShaderModule>,
    built: Mutex<HashMap<Variant3d, RenderPipeline>>,
}

/// What differs between the pipelines.
struct PipelineParts<'a> {
    shader: &'a ShaderModule,
    fragment: &'a str,
    constants: &'a [(&'a str, f64)],
    groups: &'a [Option<&'a wgpu::BindGroupLayout>],
    vertices: wgpu::VertexBufferLayout<'a>,
    primitive: wgpu::PrimitiveState,
    target: Option<(TextureFormat, Option<BlendState>)>,
    writes_depth: bool,
    samples: u32,
}

impl Pipelines3d {
    pub fn new(device: &wgpu::Device, adapter: &wgpu::Adapter, texture_layout: &wgpu::BindGroupLayout) -> Self {
        let sampler = |repeats: [bool; 2]| {
            let [u, v] = repeats.map(|on| if on { wgpu::AddressMode::Repeat } else { wgpu::AddressMode::ClampToEdge });
            device.create_sampler(&wgpu::SamplerDescriptor {
                address_mode_u: u,
                address_mode_v: v,
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                mipmap_filter: wgpu::MipmapFilterMode::Linear,
                ..Default::default()
            })
        };
        let stage = [TEXTURE, BindingType::Sampler(wgpu::SamplerBindingType::Filtering)];
        let stages = stage.repeat(MAX_STAGES).into_iter().map(|binding| (ShaderStages::FRAGMENT, binding));
        let halves = adapter.get_texture_format_features(TextureFormat::Rgba16Float);
        let has_halves = halves.allowed_usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
            && halves.flags.contains(wgpu::TextureFormatFeatureFlags::BLENDABLE);
        Self {
            uniforms: group_layout(device, [ShaderStages::VERTEX_FRAGMENT, ShaderStages::VERTEX].map(uniform)),
            stages: group_layout(device, stages),
            samplers: [false, true].map(|s| [false, true].map(|t| sampler([s, t]))),
            sum_format: if has_halves { TextureFormat::Rgba16Float } else { COLOUR },
            texture_layout: texture_layout.clone(),
            mesh_shader: OnceLock::new(),
            splat_shader: OnceLock::new(),
            built: Mutex::default(),
        }
    }

    pub fn get(&self, device: &wgpu::Device, variant: Variant3d) -> RenderPipeline {
        let mut built = self.built.lock();
        let build = || match variant {
            Variant3d::Mesh(variant) => self.mesh(device, variant),
            Variant3d::Splats(pass) => self.splats(device, pass),
        };
        built.entry(variant).or_insert_with(build).clone()
    }

    /// Forgets what was built, since a pipeline that was made while memory was short may be invalid.
    pub fn clear(&self) {
        self.built.lock().clear();
    }

    fn mesh(&self, device: &wgpu::Device, variant: MeshVariant) -> RenderPipeline {
        let (layout, is_blended) = (variant.layout, variant.fragments == Fragments::Translucent);
        let (array_stride, attributes) = layout.attributes();
        let front_face = if variant.is_mirrored { wgpu::FrontFace::Cw } else { wgpu::FrontFace::Ccw };
        let parts = PipelineParts {
            shader: self.mesh_shader.get_or_init(|| device.create_shader_module(wgpu::include_wgsl!("mesh.wgsl"))),
            fragment: "fragment",
            constants: &[
                ("HAS_NORMALS", layout.has_normals.into()),
                ("HAS_COLOURS", layout.has_colours.into()),
                ("HAS_SKIN", layout.has_skin.into()),
                ("STAGES", variant.stages as f64),
                ("IS_MULTI", variant.is_multi.into()),
                ("FRAGMENTS", (variant.fragments as u8).into()),
            ],
            groups: &[Some(&self.uniforms), Some(&self.stages)],
            vertices: wgpu::VertexBufferLayout { array_stride, step_mode: Default::default(), attributes: &attributes },
            primitive: wgpu::PrimitiveState { front_face, cull_mode: variant.cull, ..Default::default() },
            target: Some((COLOUR, is_blended.then_some(BlendState::PREMULTIPLIED_ALPHA_BLENDING))),
            writes_depth: !is_blended,
            samples: SAMPLES,
        };
        parts.build(device)
    }

    fn splats(&self, device: &wgpu::Device, pass: SplatPass) -> RenderPipeline {
        let one = wgpu::BlendFactor::One;
        let add = wgpu::BlendComponent { src_factor: one, dst_factor: one, operation: wgpu::BlendOperation::Add };
        let (fragment, target) = match pass {
            SplatPass::Depth => ("nothing", None),
            SplatPass::Sum => ("weigh", Some((self.sum_format, Some(BlendState { color: add, alpha: add })))),
            SplatPass::Surface => ("surface", Some((COLOUR, None))),
        };
        let groups = [Some(&self.uniforms), Some(&self.texture_layout)];
        let parts = PipelineParts {
            shader: self.splat_shader.get_or_init(|| device.create_shader_module(wgpu::include_wgsl!("splats.wgsl"))),
            fragment,
            constants: &[("IS_PUSHED_BACK", (pass == SplatPass::Depth).into())],
            groups: if pass == SplatPass::Surface { &groups } else { &groups[..1] },
            vertices: wgpu::VertexBufferLayout {
                array_stride: 40,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x3, 3 => Unorm8x4],
            },
            primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
            target,
            writes_depth: pass != SplatPass::Sum,
            samples: if pass == SplatPass::Surface { SAMPLES } else { 1 },
        };
        parts.build(device)
    }
}

impl PipelineParts<'_> {
    fn build(self, device: &wgpu::Device) -> RenderPipeline {
        let layout = wgpu::PipelineLayoutDescriptor { bind_group_layouts: self.groups, ..Default::default() };
        let options = wgpu::PipelineCompilationOptions { constants: self.constants, ..Default::default() };
        let write_mask = wgpu::ColorWrites::ALL;
        let targets = Vec::from_iter(
            self.target.map(|(format, blend)| Some(wgpu::ColorTargetState { format, blend, write_mask })),
        );
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(self.fragment),
            layout: Some(&device.create_pipeline_layout(&layout)),
            vertex: wgpu::VertexState {
                module: self.shader,
                entry_point: Some("vertex"),
                compilation_options: options.clone(),
                buffers: &[Some(self.vertices)],
            },
            primitive: self.primitive,
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(self.writes_depth),
                depth_compare: Some(wgpu::CompareFunction::LessEqual),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: wgpu::MultisampleState { count: self.samples, ..Default::default() },
            fragment: Some(wgpu::FragmentState {
                module: self.shader,
                entry_point: Some(self.fragment),
                compilation_options: options,
                targets: &targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

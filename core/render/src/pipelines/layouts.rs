//! Bind group layouts that the 2D and the 3D pipelines share.

use wgpu::{BindGroupLayoutEntry, BindingType, ShaderStages};

pub(super) const TEXTURE: BindingType = BindingType::Texture {
    sample_type: wgpu::TextureSampleType::Float { filterable: true },
    view_dimension: wgpu::TextureViewDimension::D2,
    multisampled: false,
};

/// A uniform block at a dynamic offset.
pub(super) fn uniform(visibility: ShaderStages) -> (ShaderStages, BindingType) {
    let ty = wgpu::BufferBindingType::Uniform;
    (visibility, BindingType::Buffer { ty, has_dynamic_offset: true, min_binding_size: None })
}

/// A layout whose bindings are numbered from 0.
pub(super) fn group_layout(
    device: &wgpu::Device,
    bindings: impl IntoIterator<Item = (ShaderStages, BindingType)>,
) -> wgpu::BindGroupLayout {
    let entry = |(binding, (visibility, ty))| BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<BindGroupLayoutEntry> = (0..).zip(bindings).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

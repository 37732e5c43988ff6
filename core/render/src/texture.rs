//! Textures, each with the view and the bind group that sample it.

use std::sync::Arc;

use wgpu::{TextureFormat, TextureUsages};

use crate::device::Device;
use crate::pipelines::COLOUR;

/// A texture that is ready to be bound. It has one level: smaller copies are textures of their own.
pub(crate) struct Texture {
    pub raw: wgpu::Texture,
    pub view: wgpu::TextureView,
    pub binding: wgpu::BindGroup,
    pub size: [u32; 2],
}

impl Texture {
    /// One that is written from the CPU or by a copy.
    pub fn sampled(device: &Device, size: [u32; 2], format: TextureFormat) -> Arc<Self> {
        Self::new(device, size, format, TextureUsages::COPY_DST)
    }

    /// One that is drawn to.
    pub fn target(device: &Device, size: [u32; 2]) -> Arc<Self> {
        Self::target_of(device, size, COLOUR)
    }

    pub fn target_of(device: &Device, size: [u32; 2], format: TextureFormat) -> Arc<Self> {
        Self::new(device, size, format, TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC)
    }

    fn new(device: &Device, size: [u32; 2], format: TextureFormat, usage: TextureUsages) -> Arc<Self> {
        let raw = device.raw.create_texture(&descriptor(size, format, usage | TextureUsages::TEXTURE_BINDING));
        let view = raw.create_view(&Default::default());
        let binding = device.bind(&device.pipelines.texture_layout, [wgpu::BindingResource::TextureView(&view)]);
        Arc::new(Self { raw, view, binding, size })
    }
}

/// A texture with one level and one sample.
pub(crate) fn descriptor(
    size: [u32; 2],
    format: TextureFormat,
    usage: TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: extent(size),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }
}

pub(crate) fn extent([width, height]: [u32; 2]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

pub(crate) fn corner(texture: &wgpu::Texture, [x, y]: [u32; 2]) -> wgpu::TexelCopyTextureInfo<'_> {
    wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..texture.as_image_copy() }
}

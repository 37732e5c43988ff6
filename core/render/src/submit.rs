//! From a plan to GPU commands.

use std::sync::Arc;

use wgpu::BufferUsages;

use crate::buffer::write_growing;
use crate::device::Device;
use crate::pipelines::{COLOUR, QuadVariant};
use crate::plan::{Batch, Pass, Plan};
use crate::texture::{Texture, corner, extent};

/// The alignment of dynamic uniform offsets that every device accepts.
const AREA_STRIDE: usize = 256;

/// What frames are uploaded to. It grows to the largest frame so far.
#[derive(Default)]
pub(crate) struct Buffers {
    quads: Option<wgpu::Buffer>,
    areas: Option<wgpu::Buffer>,
    area_bytes: Vec<u8>,
    backdrop: Option<Arc<Texture>>,
    binding: Option<wgpu::BindGroup>,
}

fn texture_of<'a>(pass: &'a Pass, target: &'a wgpu::Texture) -> &'a wgpu::Texture {
    pass.layer.as_ref().map_or(target, |layer| &layer.raw)
}

impl Buffers {
    fn fill(&mut self, device: &Device, plan: &Plan, target: &wgpu::Texture) {
        self.area_bytes.clear();
        let mut backdrop_size = self.backdrop.as_ref().map_or([1, 1], |backdrop| backdrop.size);
        for pass in &plan.passes {
            let size = texture_of(pass, target).size();
            let area = [pass.corner.x, pass.corner.y, size.width as f32, size.height as f32];
            self.area_bytes.extend_from_slice(bytemuck::bytes_of(&area));
            self.area_bytes.resize(self.area_bytes.len().next_multiple_of(AREA_STRIDE), 0);
            if pass.backdrop.is_some() {
                backdrop_size = [backdrop_size[0].max(size.width), backdrop_size[1].max(size.height)];
            }
        }
        write_growing(device, &mut self.quads, BufferUsages::VERTEX, bytemuck::cast_slice(&plan.quads));
        let areas_moved = write_growing(device, &mut self.areas, BufferUsages::UNIFORM, &self.area_bytes);
        let backdrop_grew = self.backdrop.as_ref().is_some_and(|backdrop| backdrop.size != backdrop_size);
        if backdrop_grew {
            self.backdrop = None;
        }
        let backdrop = self.backdrop.get_or_insert_with(|| Texture::sampled(device, backdrop_size, COLOUR));

        if (areas_moved || backdrop_grew)
            && let Some(areas) = &self.areas
        {
            let resources = [
                wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                    buffer: areas,
                    offset: 0,
                    size: wgpu::BufferSize::new(16),
                }),
                wgpu::BindingResource::Sampler(&device.pipelines.sampler),
                wgpu::BindingResource::TextureView(&backdrop.view),
            ];
            self.binding = Some(device.bind(&device.pipelines.pass_layout, resources));
        }
    }

    pub fn record(&mut self, device: &Device, plan: &Plan, target: &wgpu::Texture) -> wgpu::CommandBuffer {
        self.fill(device, plan, target);
        let target_view = target.create_view(&Default::default());
        let mut encoder = device.raw.create_command_encoder(&Default::default());
        for (index, pass) in plan.passes.iter().enumerate() {
            let texture = texture_of(pass, target);
            if let Some((area, backdrop)) = pass.backdrop.zip(self.backdrop.as_ref()) {
                let (start, size) = ((area.min - pass.corner).as_uvec2().to_array(), area.size().as_uvec2().to_array());
                encoder.copy_texture_to_texture(corner(texture, start), corner(&backdrop.raw, start), extent(size));
            }
            let mut render = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                    view: pass.layer.as_ref().map_or(&target_view, |layer| &layer.view),
                    depth_slice: None,
                    resolve_target: None,
                    ops: wgpu::Operations {
                        load: pass.clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                        store: wgpu::StoreOp::Store,
                    },
                })],
                ..Default::default()
            });
            render.set_bind_group(0, self.binding.as_ref(), &[(index * AREA_STRIDE) as u32]);
            if !pass.batches.is_empty() {
                let (start, size) = ((pass.area.min - pass.corner).as_uvec2(), pass.area.size().as_uvec2());
                render.set_scissor_rect(start.x, start.y, size.x, size.y);
            }
            if let Some(quads) = &self.quads {
                render.set_vertex_buffer(0, quads.slice(..));
            }
            draw_batches(device, &mut render, plan, pass, texture.format());
        }
        encoder.finish()
    }
}

fn draw_batches(
    device: &Device,
    render: &mut wgpu::RenderPass<'_>,
    plan: &Plan,
    pass: &Pass,
    format: wgpu::TextureFormat,
) {
    let mut current = None;
    for batch in &plan.batches[pass.batches.clone()] {
        let (two_levels, masked) = (batch.smaller_picture.is_some(), batch.mask.is_some());
        let Batch { method, from_layer, shading, .. } = *batch;
        let variant = QuadVariant { method, format, two_levels, masked, from_layer, shading };
        if current != Some(variant) {
            current = Some(variant);
            render.set_pipeline(&device.pipelines.get(&device.raw, variant));
        }
        // A slot that the variant doesn't read must still have something in it.
        for (slot, texture) in (1..).zip([Some(&batch.picture), batch.smaller_picture.as_ref(), batch.mask.as_ref()]) {
            render.set_bind_group(slot, &texture.unwrap_or(&batch.picture).binding, &[]);
        }
        render.draw(0..4, batch.quads.clone());
    }
}

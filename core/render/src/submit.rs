//! From a plan to GPU commands.

use std::sync::Arc;
use std::time::Instant;

use macf_draw::Rect;
use wgpu::BufferUsages;

use crate::pipeline::Variant;
use crate::plan::{Batch, Pass, Plan};
use crate::texture::{COLOUR, corner, extent};
use crate::{Device, Error, Frame, Renderer, Texture};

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

impl Renderer {
    /// Draws the part of a frame that starts at `window.min` onto a target of the window's size.
    pub(crate) fn draw(&mut self, frame: &Frame<'_>, window: Rect, target: &wgpu::Texture) -> Result<(), Error> {
        let device = self.device.clone();
        let drawn = device.guard(|| {
            self.plan(frame, window, target.usage().contains(wgpu::TextureUsages::COPY_SRC));
            self.stats.planned_at = Some(Instant::now());
            self.stats.draw_calls += self.plan.batches.len() as u32;
            let commands = self.buffers.record(&device, &self.plan, target);
            device.queue.submit([commands]);
        });
        // The plan would keep the textures of evicted pictures alive.
        self.plan.batches.clear();
        self.plan.passes.clear();
        self.masks.end_frame();
        self.layers.end_frame();
        self.space.end_frame();
        drawn.inspect_err(|_| device.pipelines.clear())
    }
}

/// Writes to a buffer, which is replaced if it is too small. Gives whether it was.
pub(crate) fn upload(device: &Device, buffer: &mut Option<wgpu::Buffer>, usage: BufferUsages, bytes: &[u8]) -> bool {
    let is_new = buffer.take_if(|buffer| buffer.size() < bytes.len() as u64).is_some() || buffer.is_none();
    let buffer = buffer.get_or_insert_with(|| {
        device.raw.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: (bytes.len() as u64 * 3 / 2).max(1).next_multiple_of(4096),
            usage: usage | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    });
    device.queue.write_buffer(buffer, 0, bytes);
    is_new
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
        upload(device, &mut self.quads, BufferUsages::VERTEX, bytemuck::cast_slice(&plan.quads));
        let areas_moved = upload(device, &mut self.areas, BufferUsages::UNIFORM, &self.area_bytes);
        let backdrop_grew = self.backdrop.take_if(|backdrop| backdrop.size != backdrop_size).is_some();
        let backdrop = self.backdrop.get_or_insert_with(|| Texture::sampled(device, backdrop_size, COLOUR));

        if let Some(areas) = self.areas.as_ref().filter(|_| areas_moved || backdrop_grew) {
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

    fn record(&mut self, device: &Device, plan: &Plan, target: &wgpu::Texture) -> wgpu::CommandBuffer {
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
        let variant = Variant { method, format, two_levels, masked, from_layer, shading };
        if current.replace(variant) != Some(variant) {
            render.set_pipeline(&device.pipelines.get(&device.raw, variant));
        }
        // A slot that the variant doesn't read must still have something in it.
        for (slot, texture) in (1..).zip([Some(&batch.picture), batch.smaller_picture.as_ref(), batch.mask.as_ref()]) {
            render.set_bind_group(slot, &texture.unwrap_or(&batch.picture).binding, &[]);
        }
        render.draw(0..4, batch.quads.clone());
    }
}

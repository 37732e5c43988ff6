//! GPU buffers that grow with their content.

use wgpu::BufferUsages;

use crate::device::Device;

/// Writes to a buffer, which is first replaced if it is missing or too small. Returns whether it was.
pub(crate) fn write_growing(
    device: &Device,
    buffer: &mut Option<wgpu::Buffer>,
    usage: BufferUsages,
    bytes: &[u8],
) -> bool {
    let must_grow = buffer.as_ref().is_none_or(|buffer| buffer.size() < bytes.len() as u64);
    if must_grow {
        *buffer = None;
    }
    let buffer = buffer.get_or_insert_with(|| {
        device.raw.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: (bytes.len() as u64 * 3 / 2).max(1).next_multiple_of(4096),
            usage: usage | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    });
    device.queue.write_buffer(buffer, 0, bytes);
    must_grow
}

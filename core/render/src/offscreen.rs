//! Drawing without a window. A frame larger than a texture is drawn in tiles.

use macf_draw::{Bitmap, Rect, Vec2};

use crate::platform::wait_for_callback;
use crate::texture::{Texture, extent};
use crate::{Error, Frame, Renderer, Stats};

/// Keeps the copy of one tile far below the largest buffer that a device must allow.
const MAX_TILE_SIDE: u32 = 4096;

impl Renderer {
    /// Draws a frame and waits until the GPU is done, without reading it back.
    pub fn draw_offscreen(&mut self, frame: &Frame<'_>, size: [u32; 2]) -> Result<(), Error> {
        self.for_each_tile(frame, size, |_, _, _| Ok(()))?;
        self.device.wait()
    }

    /// Draws a frame and returns its pixels.
    pub fn snapshot(&mut self, frame: &Frame<'_>, [width, height]: [u32; 2]) -> Result<Bitmap, Error> {
        let mut bitmap = Bitmap::transparent(width, height);
        self.for_each_tile(frame, [width, height], |renderer, tile, corner| renderer.read(tile, corner, &mut bitmap))?;
        Ok(bitmap)
    }

    fn for_each_tile(
        &mut self,
        frame: &Frame<'_>,
        size: [u32; 2],
        mut drawn: impl FnMut(&Self, &Texture, [u32; 2]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.stats = Stats::default();
        let tile_size = size.map(|side| side.clamp(1, MAX_TILE_SIDE.min(self.device.max_texture_side)));
        let previous = self.offscreen.take();
        let tile = match previous {
            Some(tile) if tile.size == tile_size => tile,
            _ => self.device.guard(|| Texture::target(&self.device, tile_size))?,
        };
        let vector = |sides: [u32; 2]| Vec2::from(sides.map(|side| side as f32));
        for y in (0..size[1]).step_by(tile_size[1] as usize) {
            for x in (0..size[0]).step_by(tile_size[0] as usize) {
                self.draw(frame, Rect::new(vector([x, y]), vector(tile_size)), &tile.raw)?;
                drawn(self, &tile, [x, y])?;
            }
        }
        self.offscreen = Some(tile);
        Ok(())
    }

    fn read(&self, tile: &Texture, [left, top]: [u32; 2], into: &mut Bitmap) -> Result<(), Error> {
        let device = &self.device;
        let stride = (tile.size[0] * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let (sender, mapped) = std::sync::mpsc::channel();
        let buffer = device.guard(|| {
            let buffer = device.raw.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size: u64::from(stride) * u64::from(tile.size[1]),
                usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
                mapped_at_creation: false,
            });
            let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
            let mut encoder = device.raw.create_command_encoder(&Default::default());
            let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
            encoder.copy_texture_to_buffer(tile.raw.as_image_copy(), destination, extent(tile.size));
            device.queue.submit([encoder.finish()]);
            buffer.map_async(wgpu::MapMode::Read, .., move |result| {
                // Nobody listens if the wait has failed.
                let _ = sender.send(result);
            });
            buffer
        })?;
        device.wait()?;
        wait_for_callback(&mapped)?.map_err(|_| Error::DeviceLost)?;
        let bytes = buffer.get_mapped_range(..).map_err(|error| Error::Refused(error.to_string()))?;

        let (start, length) = (left as usize * 4, tile.size[0].min(into.width - left) as usize * 4);
        let rows = into.pixels.chunks_exact_mut(into.width as usize * 4).skip(top as usize);
        for (row, source) in rows.zip(bytes.chunks_exact(stride as usize)) {
            row[start..start + length].copy_from_slice(&source[..length]);
        }
        Ok(())
    }
}

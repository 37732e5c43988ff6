//! A pool of the textures that groups are drawn on.

use std::sync::Arc;

use crate::device::Device;
use crate::texture::Texture;

/// How many frames an unused layer is kept.
const MAX_IDLE_FRAMES: u32 = 60;

#[derive(Default)]
pub(crate) struct Layers {
    /// Each free layer, with how many frames ago it was used.
    free: Vec<(Arc<Texture>, u32)>,
}

/// The size of a target that holds that many pixels. It grows in steps, so that what moves keeps its texture.
pub(crate) fn coarse_size(device: &Device, size: [u32; 2]) -> [u32; 2] {
    size.map(|side| side.next_multiple_of((side.next_power_of_two() / 4).max(64)).min(device.max_texture_side))
}

impl Layers {
    /// A layer at least that large.
    pub fn take(&mut self, device: &Device, size: [u32; 2]) -> Arc<Texture> {
        let size = coarse_size(device, size);
        match self.free.iter().position(|(layer, _)| layer.size == size) {
            Some(index) => self.free.swap_remove(index).0,
            None => Texture::target(device, size),
        }
    }

    /// Passes run in order, so a later group of the same frame may have it at once.
    pub fn release(&mut self, layer: Arc<Texture>) {
        self.free.push((layer, 0));
    }

    pub fn end_frame(&mut self) {
        for (_, idle_frames) in &mut self.free {
            *idle_frames += 1;
        }
        self.free.retain(|(_, idle_frames)| *idle_frames <= MAX_IDLE_FRAMES);
    }
}

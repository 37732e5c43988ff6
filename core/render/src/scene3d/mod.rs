//! Rendering a [`DrawList3d`] into a texture, with depth and four samples for each pixel.

mod attachments;
mod passes;
mod uniforms;
mod uploads;

use attachments::Attachments;
use macf_draw::scene3d::DrawList3d;
use passes::Draws;
use uniforms::Uniforms;
use uploads::Uploads;

use crate::device::Device;
use crate::texture::Texture;

/// What a renderer keeps from one 3D draw list to the next.
#[derive(Default)]
pub(crate) struct Renderer3d {
    uploads: Uploads,
    uniforms: Uniforms,
    /// One set for each size of target.
    attachments: Vec<Attachments>,
}

impl Renderer3d {
    /// Renders into the top left `size` pixels of `target`.
    pub fn draw(&mut self, device: &Device, list: &DrawList3d, target: &Texture, size: [u32; 2]) {
        let existing = self.attachments.iter().position(|attachments| attachments.size == target.size);
        if existing.is_none() {
            self.attachments.push(Attachments::new(device, target.size));
        }
        let index = existing.unwrap_or(self.attachments.len() - 1);
        let attachments = &mut self.attachments[index];
        attachments.is_used = true;
        if !list.clouds.is_empty() {
            attachments.prepare_for_splats(device);
        }
        let draws = Draws::of(device, list, size, &mut self.uploads, &mut self.uniforms);
        device.queue.submit([draws.record(attachments, target)]);
    }

    /// Frees the copies of meshes and textures whose originals are gone.
    pub fn release_unused(&mut self) {
        self.uploads.release_unused();
    }

    /// Frees the attachments that this frame didn't use.
    pub fn end_frame(&mut self) {
        self.attachments.retain(|attachments| attachments.is_used);
        for attachments in &mut self.attachments {
            attachments.is_used = false;
        }
        self.release_unused();
    }
}

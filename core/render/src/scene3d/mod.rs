//! Drawing a [`DrawList3d`] of a 3D asset into a picture, with depth and four samples for each pixel.

mod passes;
mod pipelines;
mod resident;
mod uniforms;

use std::sync::Arc;

use macf_draw::PictureId;
use macf_draw::scene3d::DrawList3d;
pub(crate) use pipelines::Pipelines;
use resident::Resident;
use uniforms::Uniforms;
use wgpu::{TextureFormat, TextureUsages, TextureView};

use crate::layers::coarse_size;
use crate::texture::{COLOUR, descriptor};
use crate::{Device, Error, Renderer, Texture};

/// Every GLES 3.0 device has as many.
const SAMPLES: u32 = 4;
const DEPTH: TextureFormat = TextureFormat::Depth24Plus;

/// What a renderer keeps from one shot to the next.
#[derive(Default)]
pub(crate) struct Space {
    resident: Resident,
    uniforms: Uniforms,
    /// One for each size of picture, with whether a shot of this frame has used it.
    scratches: Vec<(Scratch, bool)>,
}

/// The attachments that only live during a shot.
struct Scratch {
    size: [u32; 2],
    samples: TextureView,
    depth: TextureView,
    splats: Option<SplatScratch>,
}

struct SplatScratch {
    /// The depth of the nearest surface, and a little more.
    depth: TextureView,
    /// Weighted colours, with the sum of the weights.
    sums: Arc<Texture>,
}

impl Renderer {
    /// Draws a shot as the picture with that id, in place of any other. It has `size` pixels, if a texture can.
    pub fn shoot(&mut self, id: PictureId, shot: &DrawList3d, size: [u32; 2]) -> Result<(), Error> {
        let Self { device, pictures, space, .. } = self;
        let size = size.map(|side| side.clamp(1, device.max_texture_side));
        let drawn = device.guard(|| {
            let target = pictures.target(device, id, size, coarse_size(device, size));
            space.draw(device, shot, &target, size);
        });
        drawn.inspect_err(|_| device.space_pipelines().clear())
    }
}

impl Space {
    fn draw(&mut self, device: &Device, shot: &DrawList3d, target: &Texture, size: [u32; 2]) {
        let known = self.scratches.iter().position(|(scratch, _)| scratch.size == target.size);
        let index = known.unwrap_or_else(|| {
            self.scratches.push((Scratch::new(device, target.size), true));
            self.scratches.len() - 1
        });
        let (scratch, is_used) = &mut self.scratches[index];
        *is_used = true;
        if !shot.clouds.is_empty() {
            scratch.splats.get_or_insert_with(|| SplatScratch {
                depth: attachment(device, target.size, DEPTH, 1, TextureUsages::empty()),
                sums: Texture::target_of(device, target.size, device.space_pipelines().sum_format),
            });
        }
        let draws = passes::Draws::of(device, shot, size, &mut self.resident, &mut self.uniforms);
        device.queue.submit([draws.record(scratch, target)]);
    }

    /// Frees the copies of meshes and textures that are gone.
    pub fn let_go(&mut self) {
        self.resident.let_go();
    }

    /// Frees the attachments that this frame had no use for.
    pub fn end_frame(&mut self) {
        self.scratches.retain_mut(|(_, is_used)| std::mem::take(is_used));
        self.let_go();
    }
}

impl Scratch {
    fn new(device: &Device, size: [u32; 2]) -> Self {
        // On a tiled GPU these never leave the chip, and take no memory.
        let transient = |format| attachment(device, size, format, SAMPLES, TextureUsages::TRANSIENT_ATTACHMENT);
        Self { size, samples: transient(COLOUR), depth: transient(DEPTH), splats: None }
    }
}

fn attachment(
    device: &Device,
    size: [u32; 2],
    format: TextureFormat,
    samples: u32,
    more: TextureUsages,
) -> TextureView {
    let plain = descriptor(size, format, TextureUsages::RENDER_ATTACHMENT | more);
    let texture = device.raw.create_texture(&wgpu::TextureDescriptor { sample_count: samples, ..plain });
    texture.create_view(&Default::default())
}

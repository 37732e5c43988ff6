//! The textures that only hold data while a 3D draw list is being rendered.

use std::sync::Arc;

use wgpu::{TextureFormat, TextureUsages, TextureView};

use crate::device::Device;
use crate::pipelines::{COLOUR, DEPTH, SAMPLES};
use crate::texture::{Texture, descriptor};

pub(super) struct Attachments {
    pub size: [u32; 2],
    pub samples: TextureView,
    pub depth: TextureView,
    pub splats: Option<SplatAttachments>,
    /// Whether the current frame has rendered with them.
    pub is_used: bool,
}

pub(super) struct SplatAttachments {
    /// The depth of the nearest surface, and a little more.
    pub depth: TextureView,
    /// Weighted colours, with the sum of the weights.
    pub sums: Arc<Texture>,
}

impl Attachments {
    pub fn new(device: &Device, size: [u32; 2]) -> Self {
        // On a tiled GPU these never leave the chip, and take no memory.
        let transient = |format| attachment(device, size, format, SAMPLES, TextureUsages::TRANSIENT_ATTACHMENT);
        Self { size, samples: transient(COLOUR), depth: transient(DEPTH), splats: None, is_used: false }
    }

    /// Adds those for splats, unless they exist.
    pub fn prepare_for_splats(&mut self, device: &Device) {
        self.splats.get_or_insert_with(|| SplatAttachments {
            depth: attachment(device, self.size, DEPTH, 1, TextureUsages::empty()),
            sums: Texture::target_of(device, self.size, device.pipelines_3d().sum_format),
        });
    }
}

fn attachment(
    device: &Device,
    size: [u32; 2],
    format: TextureFormat,
    samples: u32,
    usage: TextureUsages,
) -> TextureView {
    let plain = descriptor(size, format, TextureUsages::RENDER_ATTACHMENT | usage);
    let texture = device.raw.create_texture(&wgpu::TextureDescriptor { sample_count: samples, ..plain });
    texture.create_view(&Default::default())
}

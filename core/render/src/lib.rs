//! Draws a list of [`Command`]s with wgpu, as instanced quads in few batches.
//!
//! It keeps within GLES 3.0: no compute shaders and no storage buffers. Colours are premultiplied
//! and stay sRGB-encoded. This crate is a part of `macf`, which has the stable API.

mod atlas;
mod blend;
mod coverage;
mod device;
mod gpu;
mod ink;
mod layers;
mod masks;
#[cfg(target_vendor = "apple")]
mod metal_layer;
mod offscreen;
mod pictures;
mod pipeline;
mod plan;
mod scene3d;
mod submit;
mod texture;
mod window;

use std::sync::Arc;
use std::time::Instant;

use device::Device;
pub use gpu::{Backend, Gpu, GpuOptions};
use layers::Layers;
use macf_draw::{Bitmap, Command, PictureId, Rect};
use masks::Masks;
#[cfg(target_vendor = "apple")]
pub use metal_layer::MetalLayer;
use pictures::Pictures;
use plan::Plan;
use scene3d::Space;
use submit::Buffers;
use texture::Texture;
pub use wgpu::rwh;
pub use window::{Presented, Window, WindowTarget};

/// Why nothing was drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// No adapter or device could be had.
    #[error("no usable GPU: {0}")]
    NoGpu(String),
    /// The window can't be drawn to.
    #[error("the surface can't be drawn to: {0}")]
    Surface(String),
    /// The GPU has no memory left. A new renderer, with less in it, may work.
    #[error("the GPU is out of memory")]
    OutOfMemory,
    /// The device is gone. A new renderer gets a new one.
    #[error("the GPU device was lost")]
    DeviceLost,
    /// The driver refused something.
    #[error("the GPU refused to draw: {0}")]
    Refused(String),
}

/// What to draw.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    /// The drawing, in target pixels. A picture that hasn't been stored is left out.
    pub commands: &'a [Command],
    /// Where the stage lies. The rest of the target is transparent.
    pub stage: Rect,
    /// The colour of the stage, if it isn't transparent.
    pub background: Option<[u8; 3]>,
}

/// What the last frame took.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    /// Draw calls.
    pub draw_calls: u32,
    /// When its instance data was ready to upload.
    pub planned_at: Option<Instant>,
}

/// The pictures of one comic on the GPU, and the buffers for its frames.
pub struct Renderer {
    device: Arc<Device>,
    pictures: Pictures,
    masks: Masks,
    layers: Layers,
    plan: Plan,
    buffers: Buffers,
    space: Space,
    offscreen: Option<Arc<Texture>>,
    stats: Stats,
}

impl Renderer {
    /// An empty renderer on the GPU's current device.
    pub fn new(gpu: &Gpu) -> Result<Self, Error> {
        Ok(Self {
            device: gpu.device()?,
            pictures: Pictures::default(),
            masks: Masks::default(),
            layers: Layers::default(),
            plan: Plan::default(),
            buffers: Buffers::default(),
            space: Space::default(),
            offscreen: None,
            stats: Stats::default(),
        })
    }

    /// Uploads a picture, in place of any with that id. Each level is half the one before.
    pub fn store(&mut self, id: PictureId, levels: &[Bitmap]) -> Result<(), Error> {
        self.device.guard(|| self.pictures.store(&self.device, id, levels))
    }

    /// Frees a picture.
    pub fn remove(&mut self, id: PictureId) {
        self.pictures.remove(id);
        self.space.let_go();
    }

    /// Sends off the uploads, and lets go of what was removed. A frame does both too.
    pub fn flush(&self) {
        self.device.collect();
    }

    /// Frees the layers, masks, buffers and meshes, which the next frame makes again.
    pub fn trim(&mut self) {
        (self.masks, self.layers, self.plan, self.buffers, self.space, self.offscreen) = Default::default();
        self.flush();
    }

    /// What the last frame took.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}
